//! What a name on an edge or a state stands for.

use std::collections::BTreeMap;
use std::rc::Rc;

use omegasup_model::EventId;

#[derive(Clone)]
pub(super) enum Label {
    Event(EventId),
    Proposition(Rc<str>),
    /// An event array, by the first index.
    Array(Rc<BTreeMap<String, Label>>),
    /// An alias for events, propositions and arrays, but not for other lists.
    List(Rc<Vec<Label>>),
}

impl Label {
    /// The single events and propositions.
    pub fn members(&self) -> Vec<Self> {
        let (mut pending, mut members) = (vec![self], Vec::new());
        while let Some(label) = pending.pop() {
            match label {
                Self::Array(entries) => pending.extend(entries.values().rev()),
                Self::List(entries) => pending.extend(entries.iter().rev()),
                single => members.push(single.clone()),
            }
        }
        members
    }

    pub fn entries(&self) -> &[Self] {
        match self {
            Self::List(entries) => entries,
            other => std::slice::from_ref(other),
        }
    }

    pub fn at(&self, index: &str) -> Option<Self> {
        let pick = |entry: &Self| match entry {
            Self::Array(entries) => entries.get(index).cloned(),
            _ => None,
        };
        Some(Self::List(Rc::new(self.entries().iter().map(pick).collect::<Option<_>>()?)))
    }
}
