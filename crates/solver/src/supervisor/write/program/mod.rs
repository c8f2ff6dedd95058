//! The supervisor as a program: for each event a guard, and what it does to the memory.
//!
//! Its formulas are those of the [rule](super::rule), with the heading and the patience as tests of
//! the memory. Automata with guards are made from it, and C from its memory.

mod leaves;
mod memory;

use omegasup_encoding::{Slot, SlotKind};
use omegasup_symbolic_ops::{Arena, Interrupted, Set};
use rustc_hash::FxHashMap;

use super::wording::{Form, Phrase, Phrases};
use crate::supervisor::Supervisor;
use crate::supervisor::rule::Clause;
use crate::supervisor::rule::formula::Formula;
use crate::supervisor::rule::guards::Guards;

pub(super) struct Program {
    /// Their slots are those of the state, and then those of the memory.
    pub phrases: Phrases,
    /// What each [`Form::States`] stands for. It says nothing about states outside the solution.
    pub sets: Vec<Set>,
    /// The words that have been found for some of the sets.
    pub words: FxHashMap<usize, Phrase>,
    pub counter: Option<usize>,
    /// The steps that the phase has lasted.
    pub waited: Option<usize>,
    /// For a director that looks ahead: a goal's position, or their number. It is worked out in
    /// each state, and is no part of the memory.
    pub heading: Option<Assignment>,
    /// The state meets the goal of the phase, or the round is over.
    pub met: Phrase,
    pub patient: Phrase,
    /// Which of the plant's initial states it starts in.
    pub initial: Phrase,
    /// The first value of each part of the memory.
    pub start: Vec<Assignment>,
    /// One for each of the supervisor's events.
    pub steps: Vec<GuardedUpdate>,
}

pub(super) struct GuardedUpdate {
    /// What a controllable event has to meet, [`Clause::Winning`] first. `None` stands for being the
    /// first event that a director could enable.
    pub clauses: Vec<(Option<Clause>, Phrase)>,
    pub updates: Vec<Assignment>,
}

/// A slot gets the value beside the first test that holds. The last test is true.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Assignment {
    pub slot: usize,
    pub cases: Vec<(Phrase, Value)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Number(u64),
    Same,
    OneMore,
}

impl Assignment {
    pub fn new(
        slot: usize,
        cases: impl IntoIterator<Item = (Phrase, Value)>,
        mut last: Value,
    ) -> Self {
        let mut kept = Vec::new();
        for (test, value) in cases.into_iter().filter(|&(test, _)| test != Phrase::FALSE) {
            if test == Phrase::TRUE {
                last = value;
                break;
            }
            kept.push((test, value));
        }
        kept.push((Phrase::TRUE, last));
        Self { slot, cases: kept }
    }

    pub fn tests(&self) -> impl Iterator<Item = Phrase> {
        self.cases.iter().map(|&(test, _)| test)
    }
}

impl Program {
    /// If it is to be `exact`, it takes none of the supervisor's own promises on trust.
    pub fn new(supervisor: &Supervisor, arena: &Arena, exact: bool) -> Result<Self, Interrupted> {
        let guards = Guards::new(supervisor, arena, exact)?;
        let mut program = Self::of_memory(supervisor, &guards)?;
        program.define_start(supervisor, arena)?;
        for event in 0..supervisor.events.len() {
            let step = program.step(supervisor, &guards, event)?;
            program.steps.push(step);
        }
        if supervisor.director {
            program.choose_the_first(supervisor);
        }
        Ok(program)
    }

    /// All that the event at a position has to meet.
    pub fn guard(&mut self, event: usize) -> Phrase {
        self.phrases.all(self.steps[event].clauses.iter().map(|&(_, clause)| clause))
    }

    pub fn leaf(&mut self, states: Set) -> Phrase {
        if states.is_empty() || states.is_full() {
            return Phrase::constant(states.is_full());
        }
        self.sets.push(states);
        self.phrases.add(Form::States(self.sets.len() - 1))
    }

    /// The slots of the minimal automata, if it follows them.
    fn trackers(supervisor: &Supervisor) -> impl Iterator<Item = (usize, &Slot)> {
        let slots = supervisor.layout.slots().iter().enumerate();
        slots.filter(|(_, slot)| slot.kind == SlotKind::Tracker && !supervisor.following.is_false())
    }

    /// A tracker is in the location whose states hold, and else has left its automaton.
    fn tracking(&mut self, tracker: usize, locations: Vec<Set>) -> Assignment {
        let left = Value::Number(locations.len() as u64);
        let cases = locations
            .into_iter()
            .zip(0..)
            .map(|(states, at)| (self.leaf(states), Value::Number(at)));
        Assignment::new(tracker, cases, left)
    }

    fn define_start(&mut self, supervisor: &Supervisor, arena: &Arena) -> Result<(), Interrupted> {
        let (initial, trackers) =
            (arena.import(&supervisor.initial)?, supervisor.layout.tracker_bits());
        let of_plant = initial.forget(&trackers)?;
        self.initial =
            self.leaf(arena.import(&supervisor.winning)?.and(&of_plant)?.simplify(&of_plant)?);
        let counting = self.counter.into_iter().chain(self.waited);
        self.start = counting.map(|slot| Assignment::new(slot, [], Value::Number(0))).collect();
        for (tracker, slot) in Self::trackers(supervisor) {
            let starts_at = |location| {
                initial
                    .and(&arena.current_values(&slot.code(location))?)?
                    .forget(&trackers)?
                    .simplify(&of_plant)
            };
            let locations = (0..slot.values.last()).map(starts_at).collect::<Result<_, _>>()?;
            let start = self.tracking(tracker, locations);
            self.start.push(start);
        }
        Ok(())
    }

    fn step(
        &mut self,
        supervisor: &Supervisor,
        guards: &Guards<'_>,
        at: usize,
    ) -> Result<GuardedUpdate, Interrupted> {
        let (event, mut clauses, mut updates) = (&supervisor.events[at], Vec::new(), Vec::new());
        if event.controllable {
            for (clause, formula) in guards.allowed(at)? {
                clauses.push((Some(clause), self.phrase(supervisor, formula)));
            }
        }
        if self.counter.or(self.waited).is_some() {
            let lasts = self.phrase(supervisor, guards.lasts(at)?);
            updates = self.counting(lasts);
        }
        for (number, (tracker, _)) in Self::trackers(supervisor).enumerate() {
            updates.push(self.tracking(tracker, guards.tracker_moves(event, number)?));
        }
        Ok(GuardedUpdate { clauses, updates })
    }

    fn phrase(&mut self, supervisor: &Supervisor, formula: Formula<Set>) -> Phrase {
        let (all, parts) = match formula {
            Formula::Constant(value) => return Phrase::constant(value),
            Formula::States(states) => return self.leaf(states),
            Formula::Patient => return self.patient,
            Formula::Not(inner) => {
                let inner = self.phrase(supervisor, *inner);
                return self.phrases.denial(inner);
            }
            Formula::Heading(cases) => {
                let cases =
                    cases.into_iter().map(|(goals, it)| (goals, self.phrase(supervisor, it)));
                let cases = cases.collect();
                return self.by_heading(supervisor, cases);
            }
            Formula::All(parts) => (true, parts),
            Formula::Any(parts) => (false, parts),
        };
        let parts = Vec::from_iter(parts.into_iter().map(|part| self.phrase(supervisor, part)));
        self.phrases.junction(all, parts)
    }

    /// The earlier events are joined in blocks of 1, 2, 4, ..., so that no formula gets deep.
    fn choose_the_first(&mut self, supervisor: &Supervisor) {
        let mut blocks: Vec<(usize, Phrase)> = Vec::new();
        for event in (0..self.steps.len()).filter(|&at| supervisor.events[at].controllable) {
            let mut block = (1, self.guard(event));
            let earlier = self.phrases.any(blocks.iter().map(|&(_, any)| any));
            self.steps[event].clauses.push((None, self.phrases.denial(earlier)));
            while let Some((size, any)) = blocks.pop_if(|(size, _)| *size == block.0) {
                block = (2 * size, self.phrases.any([any, block.1]));
            }
            blocks.push(block);
        }
    }
}
