//! A supervisor and its model in one arena, with the effort that may go into words for them.

use omegasup_encoding::Encoding;
use omegasup_model::{EventId, Model, Table};
use omegasup_symbolic_ops::{Arena, Interrupted, Monitor, Relation, Set};

use super::ExportError;
use crate::supervisor::write::program::Program;
use crate::supervisor::write::wording::{Binding, Demand, Effort, Worded, in_domains};
use crate::supervisor::{BindError, Supervisor};

/// The kernel steps that the search for short formulas may take in all, and for one formula.
const STEPS: u64 = 8_000_000;
const STEPS_OF_A_FORMULA: u64 = 2_000_000;
/// How many equal shares of the effort that is left one piece of work may take.
const GREED: usize = 4;

pub(super) struct Workshop<'a> {
    pub supervisor: &'a Supervisor,
    pub arena: Arena,
    pub effort: Effort,
    pub program: Program,
    /// What each of the supervisor's events is in the model.
    pub events: Vec<EventId>,
    pub bindings: Vec<Option<Binding>>,
    /// The supremal solution.
    pub winning: Set,
    /// Where each event of the model is among the supervisor's.
    positions: Table<EventId, usize>,
    /// What is left of [`STEPS`].
    pub steps_left: u64,
}

impl<'a> Workshop<'a> {
    pub fn new(
        supervisor: &'a Supervisor,
        model: &Model,
        monitor: &Monitor,
    ) -> Result<Self, ExportError> {
        let (events, bindings) = (supervisor.bind_events(model)?, supervisor.bind_slots(model)?);
        let mut positions = model.events.map(|_| usize::MAX);
        events.iter().enumerate().for_each(|(at, &event)| positions[event] = at);
        if let Some((unknown, _)) = positions.entries().find(|(_, at)| **at == usize::MAX) {
            return Err(BindError::Differs(model.events[unknown].name.clone()).into());
        }
        let effort = Effort::new(monitor);
        let arena = Arena::new(supervisor.layout.bits(), effort.monitor());
        let program = arena.with_stack(|| Program::new(supervisor, &arena, false))?;
        let winning = arena
            .import(&supervisor.winning)?
            .and(&in_domains(supervisor.layout.slots(), &arena)?)?;
        Ok(Self {
            supervisor,
            arena,
            effort,
            program,
            events,
            bindings,
            winning,
            positions,
            steps_left: STEPS,
        })
    }

    /// The transitions that the plant and the specifications allow.
    pub fn relation_of(&self, event: EventId) -> Result<Relation, Interrupted> {
        self.arena.relation(&self.supervisor.events[self.positions[event]].transition)
    }

    /// Where the event at a position stays in the supremal solution, among `states`.
    pub fn stays(&self, event: usize, states: &Set) -> Result<Set, Interrupted> {
        self.relation_of(self.events[event])?.preimage(&self.winning, states)
    }

    /// Encodes a variant of the model with the supervisor's bits.
    pub fn encode(&self, model: &Model) -> Result<Encoding, ExportError> {
        let options = omegasup_encoding::Options::default();
        Ok(Encoding::in_layout(model, &self.supervisor.layout, &options, self.effort.monitor())?)
    }

    /// A formula for a demand, which is short if the effort that is left finds one.
    pub fn shortest(
        &mut self,
        demand: &Demand,
        preferred: Option<&[usize]>,
    ) -> Result<Worded, Interrupted> {
        let (steps, before) = (STEPS_OF_A_FORMULA.min(self.steps_left / 2), self.effort.spent());
        let worded = self.program.phrases.shortest(demand, preferred, &self.effort, steps);
        self.steps_left = self.steps_left.saturating_sub(self.effort.spent() - before);
        worded
    }

    /// The result of `work`, unless it takes too much of the effort that is left for `pieces` of work.
    pub fn within_share<T>(
        &mut self,
        pieces: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Interrupted>,
    ) -> Result<Option<T>, Interrupted> {
        let (effort, left) = (self.effort.clone(), self.steps_left);
        let (before, share) = (effort.spent(), left / pieces.div_ceil(GREED).max(2) as u64);
        self.steps_left = share;
        let result = effort.attempt(share, || work(self));
        self.steps_left = left.saturating_sub(effort.spent() - before);
        result
    }
}
