//! How the check of a condition ends.

use omegasup_symbolic_ops::{Interrupted, Set};

/// Why a proof ends early.
pub(super) enum Stop {
    Gap(String),
    Interrupted(Interrupted),
}

pub(super) type Proof = Result<(), Stop>;

impl From<Interrupted> for Stop {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

pub(super) fn require(holds: bool, gap: &str) -> Proof {
    if holds { Ok(()) } else { Err(Stop::Gap(gap.to_owned())) }
}

/// A condition holds if no state breaks it.
pub(super) fn refute(breaking: Set, gap: &str) -> Proof {
    require(breaking.is_empty(), gap)
}
