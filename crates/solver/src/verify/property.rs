//! What a closed loop should satisfy.

use std::fmt;

use omegasup_model::{Model, Predicate, Role};
use serde::{Deserialize, Serialize};

use crate::Mode;

/// What a closed loop should satisfy. The [`Mode`] says which are checked.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", content = "name", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Property {
    /// It has an initial state.
    Initial,
    /// No supervisor disables an uncontrollable event that the plant can do.
    Controllable,
    /// It takes no step that a specification forbids, and enters no bad state.
    Safe,
    /// A marker state can be reached from every state.
    Nonblocking,
    /// Every state has a successor.
    DeadlockFree,
    /// Every infinite fair run that meets the assumptions visits marker states infinitely often.
    LivelockFree,
    /// Every infinite fair run that meets the assumptions visits this goal infinitely often.
    Goal(String),
    /// This assumption can be met from every state.
    Assumption(String),
    /// It has every run of this minimal automaton that the plant can perform, assumptions met.
    Minimal(String),
    /// This set can be reached from every state.
    Reachable(String),
    /// A stored supervisor was made for this plant.
    SamePlant,
}

impl Property {
    /// The properties that a mode asks of a model's closed loop.
    pub(crate) fn all(model: &Model, mode: Mode) -> Vec<Self> {
        let named = |sets: &[Predicate], property: fn(String) -> Self| {
            Vec::from_iter(sets.iter().map(|set| property(set.name.clone())))
        };
        let mut all = vec![Self::Initial, Self::Controllable, Self::Safe];
        all.extend((mode != Mode::Safety).then_some(Self::Nonblocking));
        if mode.is_live() {
            all.push(Self::DeadlockFree);
            all.extend((mode == Mode::Omega).then_some(Self::LivelockFree));
            all.extend(named(&model.goals, Self::Goal));
            all.extend(named(&model.assumptions, Self::Assumption));
            let minimal = model.automata.iter().filter(|it| it.role == Role::Minimal);
            all.extend(minimal.map(|automaton| Self::Minimal(automaton.name.clone())));
        }
        all.extend(named(&model.reachable, Self::Reachable));
        all
    }
}

impl fmt::Display for Property {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Initial => out.write_str("has an initial state"),
            Self::Controllable => out.write_str("controllable"),
            Self::Safe => out.write_str("within the specifications"),
            Self::Nonblocking => out.write_str("nonblocking"),
            Self::DeadlockFree => out.write_str("deadlock-free"),
            Self::LivelockFree => out.write_str("livelock-free"),
            Self::Goal(name) => write!(out, "goal `{name}` recurs"),
            Self::Assumption(name) => write!(out, "assumption `{name}` stays possible"),
            Self::SamePlant => out.write_str("made for this plant"),
            Self::Reachable(name) => write!(out, "`{name}` stays reachable"),
            Self::Minimal(name) => write!(out, "minimal behaviour `{name}` is kept"),
        }
    }
}
