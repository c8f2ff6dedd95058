//! The conditions on one phase: from each winning state, what the rule allows leads to its goal.

mod counting;
mod nearby;

use std::cell::OnceCell;

use omegasup_model::{EventId, Table};
use omegasup_symbolic_ops::{Direction, Interrupted, Set, System};

use super::checker::{Checker, PhaseBasis, Sides};
use super::conditions::Demand;
use super::proof::{Proof, Stop, refute, require};
use crate::steps::{Layer, Moves, Wait};
use crate::supervisor::{Event, Goal, Plan};
use crate::verify::dynamics::Dynamics;

/// The states of one rank in which the goal is not met, and the layers up to it and below it.
struct Rank {
    states: Set,
    layer: Set,
    below: Set,
}

impl<'a> Checker<'a> {
    fn basis(&self) -> Result<&PhaseBasis<'a>, Interrupted> {
        if let Some(basis) = self.basis.get() {
            return Ok(basis);
        }
        let (moves, events) = (&self.problem.moves, &self.problem.model.events);
        let sides = |kept: &dyn Fn(EventId) -> bool| {
            let side =
                |controllable| moves.only(|id| kept(id) && events[id].controllable == controllable);
            Sides([false, true].map(side))
        };
        let (fair, branches) = (self.flags(|it| it.fair), self.flags(|it| it.branches));
        let cyclic = self.uncontrollable.cyclic_in(&self.problem.arena.constant(true))?;
        let basis = PhaseBasis {
            quiet: self.import(&self.supervisor.quiet)?,
            divergent: cyclic.on_cycles(&self.winning, &[])?,
            cyclic,
            surroundings: OnceCell::new(),
            all: sides(&|_| true),
            fair: sides(&|id| fair[id]),
            certain: sides(&|id| !branches[id]),
        };
        Ok(self.basis.get_or_init(|| basis))
    }

    /// A flag of the supervisor's for each of the problem's events; false for those that it lacks.
    fn flags(&self, flag: fn(&Event) -> bool) -> Table<EventId, bool> {
        self.problem.model.events.map(|event| self.supervisor.event(&event.name).is_some_and(flag))
    }

    /// What the supervisor says about states and events is true.
    pub fn prove_flags(&self) -> Proof {
        let (supervisor, winning, basis) = (self.supervisor, &self.winning, self.basis()?);
        let restless = self.uncontrollable.system()?.preimage(winning, winning)?;
        let resting = self.import(&supervisor.resting)?.and(winning)?;
        refute(resting.minus(&restless)?, "it rests where the plant cannot move")?;
        let layers = || supervisor.goals.iter().flat_map(|goal| goal.plan.layers());
        if layers().any(|layer| matches!(layer.moves, Moves::Forcing(_))) {
            require(
                winning.minus(&basis.quiet)? == restless,
                "it is wrong about the quiet states",
            )?;
        }
        let (events, fair) = (&self.problem.model.events, self.flags(|event| event.fair));
        require(
            events.entries().all(|(id, it)| it.fair || !fair[id]),
            "it takes more events as fair",
        )?;
        if supervisor.goals.iter().any(|goal| matches!(goal.plan, Plan::Approach(_))) {
            let mut commands = supervisor.events.iter().filter(|event| event.controllable);
            require(
                commands.all(|it| !it.branches),
                "it takes a command to have several successors",
            )?;
            for (_, relation) in &basis.certain.0[0].relations {
                let branches = relation.branching_sources()?.meets(winning)?;
                require(!branches, "it overlooks that an event has several successors")?;
            }
        }
        Ok(())
    }

    pub fn prove_phase(&self, goal: &Goal) -> Proof {
        let states = self.import(&goal.states)?;
        let proof = match &goal.plan {
            Plan::Cuts(cuts) => {
                require(!self.supervisor.director, "a director has no ranks")?;
                let allowed = self.problem.moves.narrowed(|event, relation| {
                    let event = &self.problem.model.events[event];
                    let is_own = |at: usize| {
                        event.controllable && self.supervisor.events[at].name == event.name
                    };
                    let mut own = cuts.iter().filter(|(at, _)| is_own(*at));
                    own.try_fold(relation.clone(), |kept, (_, cut)| {
                        kept.starting_in(&self.import(cut)?.not()?)
                    })
                })?;
                let recurs = self.supervisor.mode.is_live();
                return self
                    .prove_way(&allowed, &Demand { name: &goal.name, states: &states, recurs });
            }
            plan => self.prove_ranks(goal, &states, plan.layers()),
        };
        proof.map_err(|stop| match stop {
            Stop::Gap(gap) => Stop::Gap(format!("on the way to `{}`, {gap}", goal.name)),
            interrupted => interrupted,
        })
    }

    fn prove_ranks(&self, goal: &Goal, met: &Set, layers: &[Layer]) -> Proof {
        let (winning, basis) = (&self.winning, self.basis()?);
        let sets: Vec<_> =
            layers.iter().map(|it| self.import(&it.states)).collect::<Result<_, _>>()?;
        let (Some(first), Some(last)) = (sets.first(), sets.last()) else {
            return require(false, "there is no rank");
        };
        let forces = |it: &Layer| {
            matches!((it.moves, it.wait, &it.counter), (Moves::Forcing(_), None, None))
        };
        if matches!(goal.plan, Plan::Ranks(_))
            && basis.divergent.is_empty()
            && layers[1..].iter().all(forces)
            && let Some(around) = basis.surroundings.get_or_init(|| self.surroundings())
            && self.forces_nearby(around, met, &sets)?
        {
            return Ok(());
        }
        require(!first.minus(met)?.meets(winning)?, "rank 0 is not within the goal")?;
        require(winning.is_subset(last)?, "a winning state has no rank")?;
        let approaches = matches!(goal.plan, Plan::Approach(_));
        let insists = self.supervisor.mode.is_live() && !approaches;
        let asleep = self.import(&self.supervisor.resting)?.minus(&self.import(&goal.wakes)?)?;
        for (at, &Layer { moves, wait, .. }) in layers.iter().enumerate().skip(1) {
            let (below, layer) = (sets[at - 1].clone(), sets[at].clone());
            require(!below.minus(&layer)?.meets(winning)?, "the ranks are not nested")?;
            let rank =
                Rank { states: layer.minus(&below)?.minus(met)?.and(winning)?, layer, below };
            let sides = match (moves, wait) {
                _ if layers[at].counter.is_some() => {
                    require(insists, "a counter is followed where nothing recurs")?;
                    self.prove_counting(&rank, layers, at, &sets)?;
                    continue;
                }
                (Moves::Forcing(direction), None) if !approaches => {
                    self.prove_forcing(&rank, direction)?;
                    continue;
                }
                (Moves::Lowering | Moves::Fair(_), Some(Wait::Fairness)) if !approaches => {
                    &basis.fair
                }
                (Moves::Lowering | Moves::Going(_) | Moves::Any, _) if insists => {
                    let top = wait.map_or(at, |wait| wait.top(at));
                    let together = layers
                        .get(at..=top)
                        .is_some_and(|all| top >= at && all.iter().all(|it| it.wait == wait));
                    require(
                        together && wait != Some(Wait::Fairness),
                        "the ranks of a wait are apart",
                    )?;
                    if at == 1 || wait.is_none() || layers[at - 1].wait != wait {
                        self.prove_wait(&sets[top].minus(&rank.below)?.minus(met)?, &sets[top])?;
                    }
                    &basis.all
                }
                (Moves::Going(_), None) if approaches => &basis.certain,
                (Moves::Lowering | Moves::Going(_), None) => &basis.all,
                _ => return require(false, "a rank has moves that prove nothing"),
            };
            self.prove_descent(&rank, moves, sides, &asleep)?;
        }
        Ok(())
    }

    /// No uncontrollable step raises the rank, those that keep it form no cycle, and each quiet state
    /// has a command that the rule allows. Commands keep the rank only into quiet states, and from
    /// there only in one direction, so every run gets lower.
    fn prove_forcing(&self, rank: &Rank, direction: Direction) -> Proof {
        let (basis, winning) = (self.basis()?, &self.winning);
        let rising = self.uncontrollable.system()?.preimage(&rank.layer.not()?, &rank.states)?;
        refute(rising, "an uncontrollable step raises the rank")?;
        let circling = basis.cyclic.on_cycles(&basis.divergent.and(&rank.states)?, &[])?;
        refute(circling, "uncontrollable steps can circle")?;
        let (quiet, commands) = (rank.states.and(&basis.quiet)?, &basis.all.0[1]);
        let left = quiet.minus(&commands.system()?.preimage(&rank.below.and(winning)?, &quiet)?)?;
        let keeping = rank.layer.and(&basis.quiet)?.and(winning)?;
        refute(
            left.minus(&commands.going(direction)?.preimage(&keeping, &left)?)?,
            "a quiet state has no command",
        )
    }

    /// The ranks of a wait all miss one assumption, and no uncontrollable step leads beyond its `top`.
    fn prove_wait(&self, waiting: &Set, top: &Set) -> Proof {
        let waiting = waiting.and(&self.winning)?;
        let rising = self.uncontrollable.system()?.preimage(&top.not()?, &waiting)?;
        refute(rising, "an uncontrollable step leaves a wait")?;
        require(self.misses_an_assumption(&waiting)?, "a wait misses no assumption")
    }

    /// From each state, allowed steps of `sides` lead to a lower rank. A director gives no command
    /// while it is `asleep`, and else just one, so that one has to do.
    fn prove_descent(&self, rank: &Rank, moves: Moves, sides: &Sides<'_>, asleep: &Set) -> Proof {
        let (below, layer) = (rank.below.and(&self.winning)?, rank.layer.and(&self.winning)?);
        let mut left =
            rank.states.minus(&sides.sources(&rank.states, asleep, &below, Dynamics::system)?)?;
        match moves {
            Moves::Going(way) | Moves::Fair(Some(way)) => {
                left =
                    left.minus(&sides.sources(&left, asleep, &layer, |side| side.going(way))?)?;
            }
            Moves::Any | Moves::Fair(None) if !self.supervisor.director => {
                let both = self.problem.moves.only(|id| sides.0.iter().any(|side| side.has(id)));
                left = left.minus(&both.reaching(&layer.minus(&left)?, &layer)?)?;
            }
            Moves::Lowering => {}
            _ => return require(false, "a director could circle"),
        }
        refute(left, "a state has no step towards the goal")
    }
}

impl<'a> Sides<'a> {
    /// Those of `states` with a step into `target`, of the `part` of a side.
    fn sources<'s>(
        &'s self,
        states: &Set,
        asleep: &Set,
        target: &Set,
        part: impl Fn(&'s Dynamics<'a>) -> Result<&'s System, Interrupted>,
    ) -> Result<Set, Interrupted> {
        let by_plant = part(&self.0[0])?.preimage(target, states)?;
        by_plant.or(&part(&self.0[1])?.preimage(target, &states.minus(asleep)?)?)
    }
}
