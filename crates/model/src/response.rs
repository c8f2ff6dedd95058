//! `P leads to Q`: each P is followed by a Q, then or later.

use crate::{EventId, Expr, VariableId};

/// One side of a [`Response`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Occurrence {
    /// A predicate holds.
    State(Expr),
    /// One of these events occurs. That holds for the step that takes it, and never at the start.
    Events(Vec<EventId>),
}

/// The bit that says whether a reply is still owed.
///
/// It starts as `trigger ∧ ¬reply`. After each step it is `(owed ∨ trigger) ∧ ¬reply`, with
/// predicates read in the new state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Response {
    /// The bit. No edge assigns it.
    pub owed: VariableId,
    /// P.
    pub trigger: Occurrence,
    /// Q.
    pub reply: Occurrence,
}

impl Occurrence {
    /// Its predicate; false for events.
    pub fn predicate(&self) -> &Expr {
        match self {
            Self::State(predicate) => predicate,
            Self::Events(_) => &Expr::Bool(false),
        }
    }

    /// Its events; none for a predicate.
    pub fn events(&self) -> &[EventId] {
        match self {
            Self::State(_) => &[],
            Self::Events(events) => events,
        }
    }
}

impl Response {
    /// The predicates of both sides.
    pub fn predicates(&self) -> impl Iterator<Item = &Expr> {
        [self.trigger.predicate(), self.reply.predicate()].into_iter()
    }

    /// The events of both sides.
    pub fn events(&self) -> impl Iterator<Item = EventId> {
        self.trigger.events().iter().chain(self.reply.events()).copied()
    }

    /// Whether a step can change the bit without touching either side: after a reply, a trigger
    /// that still holds asks again.
    pub fn asks_again(&self) -> bool {
        matches!((&self.trigger, &self.reply), (Occurrence::State(_), Occurrence::Events(_)))
    }

    /// The predicate of the goal or assumption: no reply is owed.
    pub fn is_met(&self) -> Expr {
        !Expr::Variable(self.owed)
    }

    pub(crate) fn predicates_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        [&mut self.trigger, &mut self.reply].into_iter().filter_map(|side| match side {
            Occurrence::State(predicate) => Some(predicate),
            Occurrence::Events(_) => None,
        })
    }
}
