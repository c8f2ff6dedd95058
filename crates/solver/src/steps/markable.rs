//! Markability: runs that meet every goal, whoever has to choose them.

use omegasup_symbolic_ops::{Interrupted, Set, System, greatest_fixpoint};

use super::game::Game;
use super::objective::Demand;
use crate::Mode;

/// sup M: the states from which some run inside `states` visits the marker states and every other
/// goal infinitely often. They are the prefixes of the supremal markable sublanguage.
pub fn sup_markable(game: &Game<'_>, states: Set) -> Result<Set, Interrupted> {
    fair_states(&game.all, states, &game.demanded(Demand::Recurs, Mode::Omega)?)
}

/// The states with an infinite run inside `states` that visits each of `recurring` infinitely often.
///
/// νZ. pre(Z) ∧ ⋀ sets. μY. Z ∧ (set ∨ pre(Y))
pub(super) fn fair_states(
    system: &System,
    states: Set,
    recurring: &[Set],
) -> Result<Set, Interrupted> {
    greatest_fixpoint(states, |z| {
        let moving = system.preimage(z, z)?;
        recurring.iter().try_fold(moving, |z, set| system.saturate_backward(&set.and(&z)?, &z))
    })
}
