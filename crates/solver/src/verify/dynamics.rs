//! The transitions of some events.

use omegasup_model::{EventId, Model};
use omegasup_symbolic_ops::{Arena, Interrupted, Relation, Set, System, Transition};

/// Relations by event, and all of them as one system.
#[derive(Clone)]
pub(crate) struct Dynamics<'a> {
    pub model: &'a Model,
    pub arena: Arena,
    /// In the order of the events' names, so that no result depends on the order of the input.
    pub relations: Vec<(EventId, Relation)>,
    pub system: System,
}

impl<'a> Dynamics<'a> {
    /// From one transition relation for each of the model's events.
    pub fn new<'t>(
        model: &'a Model,
        arena: &Arena,
        transitions: impl Iterator<Item = &'t Transition>,
    ) -> Result<Self, Interrupted> {
        let mut relations = Vec::new();
        for (event, transition) in model.events.ids().zip(transitions) {
            relations.push((event, arena.relation(transition)?));
        }
        relations.sort_by_key(|(event, _)| &model.events[*event].name);
        Self::of(model, arena, relations)
    }

    fn of(
        model: &'a Model,
        arena: &Arena,
        mut relations: Vec<(EventId, Relation)>,
    ) -> Result<Self, Interrupted> {
        relations.retain(|(_, relation)| !relation.is_empty());
        let system = arena.system(relations.iter().map(|(_, relation)| relation))?;
        Ok(Self { model, arena: arena.clone(), relations, system })
    }

    /// The part of each relation that `part` keeps.
    pub fn narrowed(
        &self,
        mut part: impl FnMut(EventId, &Relation) -> Result<Relation, Interrupted>,
    ) -> Result<Self, Interrupted> {
        let parts = self.relations.iter().map(|(event, whole)| Ok((*event, part(*event, whole)?)));
        Self::of(self.model, &self.arena, parts.collect::<Result<_, _>>()?)
    }

    /// The relations of some events alone.
    pub fn only(&self, kept: impl Fn(EventId) -> bool) -> Result<Self, Interrupted> {
        let relations = self.relations.iter().filter(|(event, _)| kept(*event));
        Self::of(self.model, &self.arena, relations.cloned().collect())
    }

    /// The states of `within` that a run inside it reaches from `states`.
    pub fn reached(&self, states: &Set, within: &Set) -> Result<Set, Interrupted> {
        self.system.saturate_forward(&states.and(within)?, within)
    }

    /// The states of `within` from which a run inside it reaches `states`.
    pub fn reaching(&self, states: &Set, within: &Set) -> Result<Set, Interrupted> {
        self.system.saturate_backward(&states.and(within)?, within)
    }
}
