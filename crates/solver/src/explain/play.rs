//! A run in which the plant wins.
//!
//! From each losing layer the plant either keeps the run inside it for ever, or sees it fall to an
//! earlier one. Where the supervisor has the choice, it falls as little as it can.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::counterstrategy::Counterstrategy;
use super::layers::{Cause, Layer, peel};
use crate::steps::{Game, Kind, Objective};
use crate::verify::closed_loop::ClosedLoop;
use crate::verify::dynamics::Dynamics;
use crate::verify::fairness::FairRuns;
use crate::verify::minimal::Behaviour;
use crate::verify::paths::Path;
use crate::verify::{Counterexample, Fault, Property};
use crate::{Failure, Mode};

type Ending = Option<(Fault, Path)>;

/// The run that shows a failure. `supremal` is the supremal solution.
pub(super) fn winning_run<'a>(
    game: &'a Game<'a>,
    failure: &Failure,
    supremal: &Set,
    mode: Mode,
) -> Result<Option<Counterexample>, Interrupted> {
    let closed = ClosedLoop::new(game.model, game.encoding, true, game.arena.monitor())?;
    let ending = match failure {
        Failure::Empty(_) => Play::new(game, &closed, &closed.initial, mode)?.opening()?,
        Failure::Minimal { automaton, .. } => {
            let supremal = closed.arena.import(&supremal.to_bdd())?;
            match Behaviour::each(&closed)?.into_iter().find(|it| it.name == automaton) {
                Some(behaviour) => along_minimal(game, &closed, &behaviour, &supremal, mode)?,
                None => None,
            }
        }
    };
    Ok(ending.map(|(fault, path)| closed.counterexample(fault, &path)))
}

/// A run of the minimal behaviour that is forbidden, leaves `supremal`, or circles without a goal.
fn along_minimal<'a>(
    game: &'a Game<'a>,
    closed: &ClosedLoop<'_>,
    behaviour: &Behaviour<'_>,
    supremal: &Set,
    mode: Mode,
) -> Result<Ending, Interrupted> {
    if let Some(forbidden) = behaviour.first_loss()? {
        return Ok(Some(forbidden));
    }
    let (moves, prefixes) = (&behaviour.moves, behaviour.prefixes()?);
    let starts = behaviour.starts.and(&prefixes)?;
    if let Some(path) = moves.path(&starts, &prefixes.minus(supremal)?, &prefixes)? {
        return Play::new(game, closed, &moves.at_end(&path)?, mode)?.finish(path);
    }
    for (fault, goal) in closed.recurring_in(mode) {
        let circling = moves.on_cycles(&prefixes.minus(goal)?, &closed.assumed())?;
        if let Some(lasso) = moves.lasso(&starts, &circling, &closed.assumed(), &prefixes)? {
            return Ok(Some((fault, lasso)));
        }
    }
    Ok(None)
}

struct Play<'a> {
    closed: &'a ClosedLoop<'a>,
    uncontrollable: Dynamics<'a>,
    layers: Vec<Layer<Set>>,
    /// For each objective, the fault of a state that cannot reach it.
    cut_off: Vec<Fault>,
}

/// How a run goes on from a state.
enum Move {
    Falls(Path),
    Ends(Ending),
}

impl<'a> Play<'a> {
    /// With the layers that a run from `doomed` can meet.
    fn new<'g>(
        game: &'g Game<'g>,
        closed: &'a ClosedLoop<'a>,
        doomed: &Set,
        mode: Mode,
    ) -> Result<Self, Interrupted> {
        let import =
            |Layer { states, cause }| Ok(Layer { states: closed.arena.import(&states)?, cause });
        let layers =
            peel(game, &game.arena.import(&doomed.to_bdd())?, mode)?.into_iter().map(import);
        let uncontrollable = closed.moves.only(|event| !closed.model.events[event].controllable);
        let cut_off = |set: &Objective| match set.kind {
            Kind::Markers => Fault::Blocking,
            _ => Fault::Unreachable { set: set.name.clone() },
        };
        let cut_off = game.objectives()?.iter().map(cut_off).collect();
        Ok(Self { closed, uncontrollable, cut_off, layers: layers.collect::<Result<_, _>>()? })
    }

    /// The run from the initial state that lasts longest.
    fn opening(&self) -> Result<Ending, Interrupted> {
        let start = latest(&self.layers, &self.closed.initial)?.pick();
        start.map_or(Ok(None), |start| self.finish(Path::at(start)))
    }

    fn finish(&self, mut path: Path) -> Result<Ending, Interrupted> {
        while let Some(depth) = self.layers.iter().position(|it| it.states.contains(path.end())) {
            match self.next_move(depth, &self.closed.moves.at_end(&path)?)? {
                Move::Falls(leg) => path.append(leg),
                Move::Ends(ending) => {
                    return Ok(ending.map(|(fault, leg)| (fault, path.followed_by(leg))));
                }
            }
        }
        Ok(None)
    }

    fn next_move(&self, depth: usize, here: &Set) -> Result<Move, Interrupted> {
        let (closed, Layer { states, cause }) = (self.closed, &self.layers[depth]);
        let ends = |witnesses| closed.moves.path_to_fault(here, witnesses).map(Move::Ends);
        let falls_or = |fault| match self.fall(&closed.moves, depth, here)? {
            Some(leg) => Ok(Move::Falls(leg)),
            None => ends(vec![(fault, here.clone())]),
        };
        match *cause {
            Cause::Bad => ends(closed.witnesses(&Property::Safe, here)?),
            Cause::Forced => {
                let earlier = self.before(depth)?;
                let leg = self.uncontrollable.path(here, &earlier, &earlier.or(states)?)?;
                Ok(leg.map_or(Move::Ends(None), Move::Falls))
            }
            Cause::Blocking(set) => falls_or(self.cut_off[set].clone()),
            Cause::Stuck => falls_or(Fault::Deadlock),
            Cause::Goal(goal) => self.keep_from_goal(goal, depth, here),
        }
    }

    /// Under assumptions the plant may need moves of the supervisor where it has some of its own.
    fn keep_from_goal(&self, goal: usize, depth: usize, here: &Set) -> Result<Move, Interrupted> {
        let (closed, layer, assumed) =
            (self.closed, &self.layers[depth].states, self.closed.assumed());
        let missed = closed.recurring().nth(goal);
        let led_by_plant = self.led_by_plant(depth)?;
        let fair_runs = |moves| FairRuns::new(moves, assumed.clone(), false);
        // The counterstrategy's loop is not made to be fair.
        if let Some((fault, _)) =
            missed.as_ref().filter(|_| !fair_runs(&closed.moves).has_fair_events())
        {
            let (all, uncontrollable) = (&closed.moves, &self.uncontrollable);
            let strategy = Counterstrategy { all, uncontrollable, assumptions: &assumed, layer };
            if let Some(lasso) = strategy.lasso(here, &self.before(depth + 1)?.not()?)? {
                return Ok(Move::Ends(Some((fault.clone(), lasso))));
            }
        }
        for moves in [&led_by_plant, &closed.moves] {
            if let Some((fault, states)) = &missed {
                let runs = fair_runs(moves);
                let circling = runs.circling(&moves.reached(here, layer)?.minus(states)?)?;
                if let Some(lasso) = runs.lasso(here, &circling, layer)? {
                    return Ok(Move::Ends(Some((fault.clone(), lasso))));
                }
            }
            if let Some(leg) = self.fall(moves, depth, here)? {
                return Ok(Move::Falls(leg));
            }
        }
        self.dead_end(here, layer).map(Move::Ends)
    }

    /// The supervisor moves only where the plant has no step of its own that stays out of the goal's
    /// attractor.
    fn led_by_plant(&self, depth: usize) -> Result<Dynamics<'a>, Interrupted> {
        let layer = &self.layers[depth].states;
        let idle = layer
            .minus(&self.uncontrollable.system()?.preimage(&self.before(depth + 1)?, layer)?)?;
        self.closed.moves.narrowed(|event, relation| {
            let controllable = self.closed.model.events[event].controllable;
            if controllable { relation.starting_in(&idle) } else { Ok(relation.clone()) }
        })
    }

    /// A way inside a layer to a deadlock, or to where an assumption is impossible.
    fn dead_end(&self, here: &Set, layer: &Set) -> Result<Ending, Interrupted> {
        let closed = self.closed;
        let (inside, all) = (closed.moves.reached(here, layer)?, closed.reachable_from(here)?);
        let assumptions =
            closed.assumptions.iter().map(|(name, _)| Property::Assumption(name.clone()));
        let mut witnesses = Vec::new();
        for property in [Property::DeadlockFree].into_iter().chain(assumptions) {
            for (fault, states) in closed.witnesses(&property, &all)? {
                witnesses.push((fault, states.and(&inside)?));
            }
        }
        closed.moves.path_to_fault(here, witnesses)
    }

    /// A way through the layer at `depth` into the latest of the earlier ones that it leads to.
    fn fall(
        &self,
        moves: &Dynamics<'_>,
        depth: usize,
        here: &Set,
    ) -> Result<Option<Path>, Interrupted> {
        let inside = moves.reached(here, &self.layers[depth].states)?;
        let exits = moves.system()?.image(&inside, &self.before(depth)?)?;
        let best = latest(&self.layers[..depth], &exits)?;
        moves.path(here, &best, &inside.or(&best)?)
    }

    fn before(&self, depth: usize) -> Result<Set, Interrupted> {
        self.closed.arena.any(self.layers[..depth].iter().map(|layer| layer.states.clone()))
    }
}

/// Those of `states` that lie in the last layer that has any.
fn latest(layers: &[Layer<Set>], states: &Set) -> Result<Set, Interrupted> {
    for layer in layers.iter().rev() {
        if layer.states.meets(states)? {
            return layer.states.and(states);
        }
    }
    Ok(states.arena().constant(false))
}
