//! What is asked of a formula, and a formula with its states.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::phrase::Phrase;

/// A formula with the states in which it holds.
#[derive(Clone)]
pub(crate) struct Worded {
    pub phrase: Phrase,
    pub states: Set,
}

/// Where a formula has to hold, and where it must not. The two are disjoint.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Demand {
    pub on: Set,
    pub off: Set,
}

impl Demand {
    /// That a formula agrees with `states` in `care`.
    pub fn new(states: &Set, care: &Set) -> Result<Self, Interrupted> {
        Ok(Self { on: care.and(states)?, off: care.minus(states)? })
    }

    /// A set with a small diagram that meets the demand.
    pub fn diagram(&self) -> Result<Set, Interrupted> {
        self.on.simplify(&self.on.or(&self.off)?)
    }

    pub fn is_met_by(&self, states: &Set) -> Result<bool, Interrupted> {
        Ok(!self.off.meets(states)? && self.on.is_subset(states)?)
    }
}
