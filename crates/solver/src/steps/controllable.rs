//! Controllability.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::game::Game;

/// The largest part of `states` that no uncontrollable event leaves. `around` holds `states` and
/// their uncontrollable successors: the search goes no further.
///
/// states ∧ ¬ μY. states ∧ pre_u((around ∧ ¬states) ∨ Y)
pub fn sup_controllable(game: &Game<'_>, states: &Set, around: &Set) -> Result<Set, Interrupted> {
    // What the plant can do outside `states` is often far harder to describe, and does not matter.
    let leaving = game.uncontrollable.preimage(&around.minus(states)?, states)?;
    states.minus(&game.uncontrollable.saturate_backward(&leaving, states)?)
}
