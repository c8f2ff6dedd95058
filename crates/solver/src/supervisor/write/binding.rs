//! A supervisor's events and slots in a model, by their names.

use omegasup_encoding::SlotKind;
use omegasup_model::{EventId, Model};
use omegasup_symbolic_ops::Interrupted;
use rustc_hash::FxHashMap;

use super::wording::Binding;
use crate::supervisor::Supervisor;

/// Why a supervisor does not fit a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BindError {
    /// The model lacks the event, automaton or variable with this name.
    #[error("the supervisor was made for another model: this one has no `{0}`")]
    Missing(String),
    /// The automaton or variable with this name has other locations or values in the model.
    #[error("the supervisor was made for another model: `{0}` has other locations or values here")]
    Differs(String),
    /// The model breaks a rule of its own types.
    #[error(transparent)]
    Malformed(#[from] omegasup_model::Malformed),
    /// A limit was reached.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

impl Supervisor {
    /// What each of its events is in a model.
    pub(crate) fn bind_events(&self, model: &Model) -> Result<Vec<EventId>, BindError> {
        let ids: FxHashMap<_, _> = model.events.entries().map(|(id, it)| (&it.name, id)).collect();
        let bind =
            |name: &String| ids.get(name).copied().ok_or_else(|| BindError::Missing(name.clone()));
        self.events.iter().map(|event| bind(&event.name)).collect()
    }

    /// What each of its slots is in a model, but for trackers and those with an only value.
    pub(crate) fn bind_slots(&self, model: &Model) -> Result<Vec<Option<Binding>>, BindError> {
        let automata: FxHashMap<_, _> =
            model.automata.entries().map(|(id, it)| (&it.name, id)).collect();
        let variables: FxHashMap<_, _> =
            model.variables.entries().map(|(id, it)| (&it.name, id)).collect();
        let mut bindings = Vec::new();
        for slot in self.layout.slots() {
            let found = match slot.kind {
                _ if slot.bits.is_empty() => Some(None),
                SlotKind::Tracker => Some(None),
                SlotKind::Location => {
                    automata.get(&slot.name).map(|&id| Some(Binding::of_automaton(model, id, slot)))
                }
                SlotKind::Variable => {
                    variables.get(&slot.name).map(|&id| Some(Binding::of_variable(model, id, slot)))
                }
            };
            let found = found.ok_or_else(|| BindError::Missing(slot.name.clone()))?;
            bindings.push(
                found
                    .map(|it| it.ok_or_else(|| BindError::Differs(slot.name.clone())))
                    .transpose()?,
            );
        }
        Ok(bindings)
    }
}
