//! The rule in one state of the closed loop.

use std::cell::{OnceCell, RefCell};

use omegasup_symbolic_ops::{
    Arena, Bdd, Bit, Direction, Interrupted, Monitor, Set, Transition, Valuation,
};

use super::{Clause, Logic};
use crate::supervisor::{Goal, Plan, Supervisor};

/// A state of the closed loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    /// Off the minimal behaviour, every tracker has left its automaton.
    pub state: Valuation,
    /// The phase, or the number of phases for one step after the last has ended.
    pub counter: usize,
    /// The steps that this phase has lasted, up to the patience.
    pub waited: u64,
}

/// Why a supervisor disables a transition that the specifications allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Veto {
    Fails(Clause),
    /// A director enables the event at this position instead.
    Chose(usize),
}

/// The supervisor at one position, with what all its decisions there share.
pub(crate) struct Decisions<'a> {
    supervisor: &'a Supervisor,
    position: &'a Position,
    /// Whether the state misses the goal of its phase.
    waits: bool,
    /// The position of the heading among the goals.
    pub heading: Option<usize>,
    /// The one controllable event that a director enables.
    choice: OnceCell<Option<usize>>,
    /// The few sets that the state has been looked up in.
    known: RefCell<Vec<(&'a Bdd, bool)>>,
}

/// One transition, about which every question has a plain answer.
struct Candidate<'d, 'a> {
    from: &'d Decisions<'a>,
    event: usize,
    target: &'d Valuation,
}

impl Supervisor {
    /// The goal of the phase that the counter points at, unless the state meets it.
    pub(in crate::supervisor) fn waiting_goal(
        &self,
        state: &Valuation,
        counter: usize,
    ) -> Option<&Goal> {
        let goal = &self.goals[*self.phases.get(counter)?];
        (!state.satisfies(&goal.states)).then_some(goal)
    }

    /// The number of values of the counter.
    pub(crate) fn counters(&self) -> usize {
        if self.phases.len() <= 1 { 1 } else { self.phases.len() + 1 }
    }

    /// The goals that a director may look ahead to, each with its phase.
    pub(crate) fn goals_ahead(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        let phases = if self.looks_ahead { &self.phases[..] } else { &[] };
        let ranked = |(_, goal): &(usize, usize)| matches!(self.goals[*goal].plan, Plan::Ranks(_));
        phases.iter().copied().enumerate().filter(ranked)
    }

    /// The initial states in which it can start and in which bits have the given values.
    pub(crate) fn starts(&self, values: &[(Bit, bool)]) -> Result<Set, Interrupted> {
        let arena = Arena::new(self.layout.bits(), &Monitor::default());
        let mut starts = arena.import(&self.initial)?;
        for literal in values {
            starts = starts.and(&arena.current_values(&[*literal])?)?;
        }
        starts.and(&arena.import(&self.winning)?)
    }

    pub(crate) fn start_at(&self, state: Valuation) -> Position {
        Position { state: self.normalised(state), counter: 0, waited: 0 }
    }

    /// A position in which patience has run out.
    pub(crate) fn insisting(&self, state: &Valuation, counter: usize) -> Position {
        Position { state: state.clone(), counter, waited: self.patience }
    }

    fn normalised(&self, state: Valuation) -> Valuation {
        if self.following.is_false() || state.satisfies(&self.following) {
            return state;
        }
        self.untracked(state)
    }

    /// The state after every tracker has left its automaton.
    pub(crate) fn untracked(&self, mut state: Valuation) -> Valuation {
        self.layout.tracker_slots().for_each(|slot| slot.write(&mut state, slot.values.last()));
        state
    }

    pub(crate) fn decide<'a>(&'a self, position: &'a Position) -> Decisions<'a> {
        let Position { state, counter, .. } = position;
        let waits = self.waiting_goal(state, *counter).is_some();
        let heading = waits.then(|| self.phases[*counter]).or_else(|| {
            let later = self.goals_ahead().filter(|(phase, _)| phase > counter);
            let mut goals = later.chain(self.goals_ahead()).map(|(_, goal)| goal);
            goals.find(|&goal| !state.satisfies(&self.goals[goal].states))
        });
        let (choice, known) = Default::default();
        Decisions { supervisor: self, position, waits, heading, choice, known }
    }
}

impl<'a> Decisions<'a> {
    /// What the plant and the specifications allow for the event at a position.
    pub fn transition(&self, event: usize) -> &'a Transition {
        let event = &self.supervisor.events[event];
        let tracked = event.tracked.as_ref();
        tracked.filter(|_| self.is_in(&self.supervisor.following)).unwrap_or(&event.transition)
    }

    /// The successors by an event that the supervisor allows.
    pub fn targets(&self, event: usize) -> impl Iterator<Item = Valuation> {
        let passed_over = self.supervisor.director
            && self.supervisor.events[event].controllable
            && self.choice() != Some(event);
        (!passed_over).then(|| self.targets_by_rule(event)).into_iter().flatten()
    }

    pub fn veto(&self, event: usize, target: &Valuation) -> Option<Veto> {
        if !self.supervisor.events[event].controllable {
            return None;
        }
        let passed_over = || self.choice().filter(|&choice| choice != event).map(Veto::Chose);
        self.failed_clause(event, target).map(Veto::Fails).or_else(passed_over)
    }

    /// The position of the one controllable event that a director enables.
    pub fn choice(&self) -> Option<usize> {
        let events = if self.supervisor.director { &self.supervisor.events[..] } else { &[] };
        let allowed =
            |&at: &usize| events[at].controllable && self.targets_by_rule(at).next().is_some();
        *self.choice.get_or_init(|| (0..events.len()).find(allowed))
    }

    /// The same, with a choice that is known already.
    pub fn choosing(self, choice: Option<usize>) -> Self {
        Self { choice: choice.into(), ..self }
    }

    fn targets_by_rule(&self, event: usize) -> impl Iterator<Item = Valuation> {
        let free = !self.supervisor.events[event].controllable;
        let successors = self.transition(event).successors(&self.position.state);
        successors.filter(move |target| free || self.failed_clause(event, target).is_none())
    }

    fn failed_clause(&self, event: usize, target: &Valuation) -> Option<Clause> {
        let step = Candidate { from: self, event, target };
        Clause::ALL.into_iter().find(|&clause| !self.supervisor.meets(clause, &step))
    }

    /// The counter and the steps waited after a transition.
    pub fn memory_after(&self, event: usize, target: &Valuation) -> (usize, u64) {
        let (supervisor, &Position { counter, waited, .. }) = (self.supervisor, self.position);
        if self.waits && supervisor.lasts(&Candidate { from: self, event, target }) {
            (counter, supervisor.patience.min(waited.saturating_add(1)))
        } else {
            ((counter + 1) % supervisor.counters(), 0)
        }
    }

    pub fn advance(&self, event: usize, target: Valuation) -> Position {
        let (counter, waited) = self.memory_after(event, &target);
        Position { state: self.supervisor.normalised(target), counter, waited }
    }

    fn is_in(&self, states: &'a Bdd) -> bool {
        let mut known = self.known.borrow_mut();
        if let Some((_, inside)) = known.iter().find(|(set, _)| std::ptr::eq(*set, states)) {
            return *inside;
        }
        let inside = self.position.state.satisfies(states);
        if states.size() > MOST_NODES_LOOKED_UP_AGAIN {
            known.push((states, inside));
        }
        inside
    }
}

/// Looking a state up in so small a set is as quick as remembering the answer.
const MOST_NODES_LOOKED_UP_AGAIN: usize = 32;

impl<'a> Logic<'a> for Candidate<'_, 'a> {
    type Truth = bool;

    fn constant(&self, value: bool) -> bool {
        value
    }

    fn before(&self, states: &'a Bdd) -> bool {
        self.from.is_in(states)
    }

    fn after(&self, states: &'a Bdd) -> bool {
        self.target.satisfies(states)
    }

    fn goes(&self, direction: Direction) -> bool {
        Direction::of(&self.from.position.state, self.target) == Some(direction)
    }

    fn follows_on(&self) -> bool {
        self.after(&self.from.supervisor.following)
    }

    fn patient(&self) -> bool {
        self.from.position.waited < self.from.supervisor.patience
    }

    fn by_event(&self, case: impl Fn(usize) -> bool) -> bool {
        case(self.event)
    }

    fn by_heading(&self, case: impl Fn(usize) -> bool) -> bool {
        self.from.heading.is_none_or(case)
    }

    fn select(
        &self,
        test: bool,
        then: impl FnOnce() -> bool,
        otherwise: impl FnOnce() -> bool,
    ) -> bool {
        if test { then() } else { otherwise() }
    }
}
