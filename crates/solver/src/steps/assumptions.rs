//! Assumptions, and the events that can meet them.

use std::cell::OnceCell;

use omegasup_encoding::Encoding;
use omegasup_model::{EventId, Model, Table};
use omegasup_symbolic_ops::{Interrupted, Relation, Set};

use super::objective::{Kind, Objective};
use super::split::{Split, cached};

#[derive(Clone)]
pub(crate) struct Assumption {
    /// Its position among the objectives.
    pub position: usize,
    pub states: Set,
    /// Its own events: those that change what it reads.
    pub events: Vec<EventId>,
    relations: Vec<Relation>,
    moves: OnceCell<Split>,
}

impl Assumption {
    /// Those among the `objectives`.
    pub(super) fn each(
        model: &Model,
        encoding: &Encoding,
        objectives: &[Objective],
        relations: &Table<EventId, Relation>,
    ) -> Vec<Self> {
        if encoding.assumptions.is_empty() {
            return Vec::new();
        }
        let mut writers = vec![Vec::new(); encoding.layout.bits()];
        for (id, event) in encoding.events.entries() {
            event.transition.written().iter().for_each(|bit| writers[bit.index()].push(id));
        }
        let assumption = |(position, Objective { states, .. }): (usize, &Objective)| {
            let mut events: Vec<_> =
                states.support().iter().flat_map(|bit| &writers[bit.index()]).copied().collect();
            events.sort_unstable_by_key(|&id| &model.events[id].name);
            events.dedup();
            let relations = events.iter().map(|&id| relations[id].clone()).collect();
            Self { position, states: states.clone(), events, relations, moves: OnceCell::new() }
        };
        let assumed = objectives.iter().enumerate().filter(|(_, it)| it.kind == Kind::Assumption);
        assumed.map(assumption).collect()
    }

    /// The steps of its own events.
    pub fn moves(&self) -> Result<&Split, Interrupted> {
        cached(&self.moves, || self.states.arena().system(&self.relations).map(Split::new))
    }

    /// The states of `within` from which its own events can meet it.
    pub fn within_reach(&self, within: &Set) -> Result<Set, Interrupted> {
        self.moves()?.whole.saturate_backward(&self.states.and(within)?, within)
    }
}
