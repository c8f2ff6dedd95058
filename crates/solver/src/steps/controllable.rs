//! Controllability.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::Game;

/// The largest part of `states` that no uncontrollable event leaves. `around` holds `states` and
/// their uncontrollable successors: the search goes no further.
///
/// states ∧ ¬ μY. around ∧ (¬states ∨ pre_u(Y))
pub fn sup_controllable(game: &Game<'_>, states: &Set, around: &Set) -> Result<Set, Interrupted> {
    states.minus(&game.uncontrollable.saturate_backward(&around.minus(states)?, around)?)
}
