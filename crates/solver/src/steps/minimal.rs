//! The minimal acceptable behaviour A, and Theorem 2's test that its ω-closure lies in T_N.

use omegasup_encoding::Tracker;
use omegasup_model::{AutomatonId, EventId, Table};
use omegasup_symbolic_ops::{Interrupted, Relation, Set, System};

use super::game::Game;
use super::markable::fair_states;
use super::objective::{Demand, Kind};
use crate::{Error, Mode};

/// What Theorem 2 says about a minimal behaviour.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum MinimalBehaviour {
    /// It can be kept. These states, with the trackers' values, are those that its prefixes reach.
    Kept(Set),
    /// A prefix of this automaton's runs leaves the supremal solution.
    Leaves(AutomatonId),
    /// A cycle along this automaton's runs misses the goal at a position; the marker states are 0.
    Misses(AutomatonId, usize),
}

/// The plant as it can move, whatever the specifications say, with the trackers following it.
struct OpenLoop<'a> {
    game: &'a Game<'a>,
    relations: Table<EventId, Relation>,
    system: System,
    initial: Set,
}

/// Theorem 2: every prefix of A stays in `supremal`, and no cycle along A misses a goal.
pub fn minimal_behaviour(game: &Game<'_>, supremal: &Set) -> Result<MinimalBehaviour, Interrupted> {
    minimal_behaviour_in(game, supremal, Mode::Omega)
}

/// The same for the goals that recur in a mode. Fair events make no difference.
pub(crate) fn minimal_behaviour_in(
    game: &Game<'_>,
    supremal: &Set,
    mode: Mode,
) -> Result<MinimalBehaviour, Interrupted> {
    let mut following = game.arena.constant(false);
    if game.encoding.trackers.is_empty() {
        return Ok(MinimalBehaviour::Kept(following));
    }
    game.arena.begin("minimal behaviour");
    let open = OpenLoop::new(game)?;
    let assumptions = game.liveness()?.assumptions.iter().map(|it| it.states.clone());
    let assumptions = Vec::from_iter(assumptions);
    for tracker in &game.encoding.trackers {
        let prefixes = open.prefixes(tracker, &assumptions)?;
        if !prefixes.is_subset(supremal)? || open.takes_forbidden_step(&prefixes)? {
            return Ok(MinimalBehaviour::Leaves(tracker.automaton));
        }
        for (position, goal) in game.objectives()?.iter().enumerate() {
            let recurs = goal.kind != Kind::Assumption && goal.kind.demand(mode) == Demand::Recurs;
            if recurs
                && !fair_states(&open.system, prefixes.minus(&goal.states)?, &assumptions)?
                    .is_empty()
            {
                return Ok(MinimalBehaviour::Misses(tracker.automaton, position));
            }
        }
        following = following.or(&prefixes)?;
    }
    Ok(MinimalBehaviour::Kept(following))
}

/// Fails if no director can follow the minimal behaviour.
pub(crate) fn refuse_director(game: &Game<'_>, following: &Set, mode: Mode) -> Result<(), Error> {
    if following.is_empty() {
        return Ok(());
    }
    let open = OpenLoop::new(game)?;
    refuse_choice(&open, following)?;
    // Its commands keep to the minimal behaviour, so only the plant can lead away from that.
    let uncontrollable =
        open.relations.entries().filter(|it| !game.model.events[it.0].controllable);
    let uncontrollable = game.arena.system(uncontrollable.map(|(_, relation)| relation))?;
    let leaving = uncontrollable.preimage(&following.not()?, following)?;
    let objectives = game.objectives()?.iter();
    for set in objectives.filter(|it| it.kind.demand(mode) == Demand::StaysReachable) {
        let free = set.states.and(following)?.or(&leaving)?;
        if open.system.saturate_backward(&free, following)? != *following {
            return Err(Error::DirectorCannotReach { set: set.name.clone() });
        }
    }
    Ok(())
}

/// Fails if two controllable events continue the minimal behaviour in one of its states.
fn refuse_choice(open: &OpenLoop<'_>, following: &Set) -> Result<(), Error> {
    let game = open.game;
    let mut earlier: Vec<(&String, Set)> = Vec::new();
    let mut taken = game.arena.constant(false);
    for (id, event) in game.model.events.entries().filter(|(_, event)| event.controllable) {
        let needed = open.relations[id].preimage(following, following)?;
        if let Some(state) = needed.and(&taken)?.pick()
            && let Some((rival, _)) = earlier.iter().find(|(_, states)| states.contains(&state))
        {
            let events = [(*rival).clone(), event.name.clone()];
            return Err(Error::DirectorMustChoose {
                events,
                state: game.encoding.layout.describe(&state),
            });
        }
        taken = taken.or(&needed)?;
        earlier.push((&event.name, needed));
    }
    Ok(())
}

impl<'a> OpenLoop<'a> {
    fn new(game: &'a Game<'a>) -> Result<Self, Interrupted> {
        let (arena, encoding) = (&game.arena, game.encoding);
        let tracked = encoding.events.iter().flat_map(|event| &event.tracked);
        let relations: Table<EventId, _> =
            tracked.map(|tracked| arena.relation(&tracked.open)).collect::<Result<_, _>>()?;
        let mut initial = game.initial().clone();
        for tracker in &encoding.trackers {
            initial = initial.and(&arena.import(&tracker.initial)?)?;
        }
        Ok(Self { game, system: arena.system(relations.iter())?, relations, initial })
    }

    /// The states on the accepted runs that the plant can perform, assumptions met.
    fn prefixes(&self, tracker: &Tracker, assumptions: &[Set]) -> Result<Set, Interrupted> {
        let arena = &self.game.arena;
        let inside = arena.import(&tracker.inside)?;
        let reachable = self.system.saturate_forward(&self.initial.and(&inside)?, &inside)?;
        let recurring = [assumptions, &[arena.import(&tracker.accepting)?]].concat();
        fair_states(&self.system, reachable, &recurring)
    }

    fn takes_forbidden_step(&self, prefixes: &Set) -> Result<bool, Interrupted> {
        for event in self.game.encoding.events.iter() {
            if let Some(tracked) = event.tracked.as_ref().filter(|_| !event.refusals.is_empty()) {
                let arena = &self.game.arena;
                let forbidden = arena
                    .import(tracked.open.bdd())?
                    .minus(&arena.import(tracked.allowed.bdd())?)?;
                let inside = prefixes.primed(tracked.open.written())?.and(prefixes)?;
                if forbidden.meets(&inside)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
