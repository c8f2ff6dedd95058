//! What a supervisor remembers, and which events it allows.

use omegasup_symbolic_ops::{
    Arena, Bit, Direction, Interrupted, Monitor, Set, Transition, Valuation,
};

use super::{Goal, Plan, Supervisor};
use crate::steps::{Moves, Ranking};

/// A state of the closed loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Position {
    /// Off the minimal behaviour, every tracker has left its automaton.
    pub state: Valuation,
    /// The goal that is pursued, or the number of goals for one step after the last is met.
    pub counter: usize,
    /// The steps that this goal has waited, up to the patience.
    pub waited: u64,
}

/// Why a supervisor disables a transition that the specifications allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Veto {
    Losing,
    Postpones,
    /// A director that follows the minimal behaviour enables only what continues it.
    LeavesMinimal,
    /// A director enables the event at this position instead.
    Chose(usize),
}

/// The supervisor at one position, with what all its decisions there share.
pub(super) struct Judge<'a> {
    supervisor: &'a Supervisor,
    position: &'a Position,
    following: bool,
    /// The goal towards which it insists on progress.
    insisting: Option<&'a Goal>,
    /// The position's rank for that goal, and whether it is quiet.
    rank: (usize, bool),
    /// The one controllable event that a director enables.
    choice: Option<usize>,
}

impl Supervisor {
    /// The goal that the counter points at, unless the state meets it.
    pub(super) fn waiting_goal(&self, state: &Valuation, counter: usize) -> Option<&Goal> {
        self.goals.get(counter).filter(|goal| !state.satisfies(&goal.states))
    }

    /// The counter after a step from a state.
    pub(super) fn next_counter(&self, state: &Valuation, counter: usize) -> usize {
        if self.waiting_goal(state, counter).is_some() {
            counter
        } else {
            (counter + 1) % self.counters()
        }
    }

    /// The number of values of the counter.
    pub(super) fn counters(&self) -> usize {
        if self.goals.len() == 1 { 1 } else { self.goals.len() + 1 }
    }

    /// The initial states in which it can start and in which bits have the given values.
    pub(super) fn starts(&self, values: &[(Bit, bool)]) -> Result<Set, Interrupted> {
        let arena = Arena::new(self.layout.bits(), &Monitor::default());
        let mut starts = arena.import(&self.initial)?;
        for literal in values {
            starts = starts.and(&arena.current_values(&[*literal])?)?;
        }
        starts.and(&arena.import(&self.winning)?)
    }

    pub(super) fn start_at(&self, state: Valuation) -> Position {
        Position { state: self.normalised(state), counter: 0, waited: 0 }
    }

    pub(super) fn advance(&self, from: &Position, target: Valuation) -> Position {
        let waits = self.waiting_goal(&from.state, from.counter).is_some();
        Position {
            state: self.normalised(target),
            counter: self.next_counter(&from.state, from.counter),
            waited: if waits { self.patience.min(from.waited.saturating_add(1)) } else { 0 },
        }
    }

    fn normalised(&self, state: Valuation) -> Valuation {
        if self.following.is_false() || state.satisfies(&self.following) {
            return state;
        }
        self.untracked(state)
    }

    /// The state after every tracker has left its automaton.
    pub(super) fn untracked(&self, mut state: Valuation) -> Valuation {
        self.layout.tracker_slots().for_each(|slot| slot.write(&mut state, slot.values.last()));
        state
    }

    pub(super) fn judge<'a>(&'a self, position: &'a Position) -> Judge<'a> {
        let state = &position.state;
        let following = state.satisfies(&self.following);
        let insists = !following && position.waited >= self.patience;
        let insisting = self.waiting_goal(state, position.counter).filter(|_| insists);
        let rank = match insisting.map(|goal| &goal.plan) {
            Some(Plan::Ranks(ranking)) => (rank(ranking, state), state.satisfies(&self.quiet)),
            _ => (0, false),
        };
        let mut judge =
            Judge { supervisor: self, position, following, insisting, rank, choice: None };
        if self.director {
            let allowed = |&event: &usize| {
                self.events[event].controllable && judge.targets(event).next().is_some()
            };
            let choice = (0..self.events.len()).find(allowed);
            judge.choice = choice;
        }
        judge
    }
}

fn rank(ranking: &Ranking, state: &Valuation) -> usize {
    ranking.layers.partition_point(|layer| !state.satisfies(&layer.states))
}

impl<'a> Judge<'a> {
    /// What the plant and the specifications allow for the event at a position.
    pub fn transition(&self, event: usize) -> &'a Transition {
        let event = &self.supervisor.events[event];
        event.tracked.as_ref().filter(|_| self.following).unwrap_or(&event.transition)
    }

    /// The successors by an event that the supervisor allows.
    pub fn targets(&self, event: usize) -> impl Iterator<Item = Valuation> {
        let successors = self.transition(event).successors(&self.position.state);
        successors.filter(move |target| self.veto(event, target).is_none())
    }

    pub fn veto(&self, event: usize, target: &Valuation) -> Option<Veto> {
        let supervisor = self.supervisor;
        if !supervisor.events[event].controllable {
            None
        } else if !target.satisfies(&supervisor.winning) {
            Some(Veto::Losing)
        } else {
            self.veto_of_winning(event, target)
        }
    }

    /// The veto on a controllable step to a winning state.
    pub fn veto_of_winning(&self, event: usize, target: &Valuation) -> Option<Veto> {
        let supervisor = self.supervisor;
        if self.following && supervisor.director && !target.satisfies(&supervisor.following) {
            Some(Veto::LeavesMinimal)
        } else if self.insisting.is_some_and(|goal| self.postpones(&goal.plan, event, target)) {
            Some(Veto::Postpones)
        } else {
            self.choice.filter(|&choice| choice != event).map(Veto::Chose)
        }
    }

    fn postpones(&self, plan: &Plan, event: usize, target: &Valuation) -> bool {
        let source = &self.position.state;
        match plan {
            Plan::Cuts(cuts) => cuts
                .binary_search_by_key(&event, |(event, _)| *event)
                .is_ok_and(|found| source.satisfies(&cuts[found].1)),
            Plan::Ranks(Ranking { layers }) => {
                let (rank, quiet) = self.rank;
                let goes = |direction| Direction::of(source, target) == Some(direction);
                let lowers = rank > 0 && target.satisfies(&layers[rank - 1].states);
                let keeps = layers.get(rank).filter(|_| !lowers).is_some_and(|layer| {
                    let among_moves = match layer.moves {
                        Moves::Any => true,
                        Moves::Going(direction) => goes(direction),
                        Moves::Forcing(direction) => {
                            (!quiet || goes(direction)) && target.satisfies(&self.supervisor.quiet)
                        }
                    };
                    among_moves && target.satisfies(&layer.states)
                });
                !lowers && !keeps
            }
        }
    }
}
