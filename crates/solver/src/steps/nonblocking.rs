//! Classical synthesis.

use omegasup_symbolic_ops::{Interrupted, Set, greatest_fixpoint};

use super::controllable::sup_controllable;
use super::game::Game;

/// sup C*: the largest part of `controllable` that no uncontrollable event leaves and in which a
/// marker state stays reachable. No uncontrollable event may leave `controllable` itself.
///
/// νZ. sup C(μY. Z ∧ (marked ∨ pre(Y)))
pub fn sup_controllable_nonblocking(
    game: &Game<'_>,
    controllable: Set,
) -> Result<Set, Interrupted> {
    sup_controllable_reaching(game, controllable, std::slice::from_ref(game.marked()))
}

/// The same with each of `sets` in place of the marker states.
///
/// νZ. ⋀ sets. sup C(μY. Z ∧ (set ∨ pre(Y)))
pub(super) fn sup_controllable_reaching(
    game: &Game<'_>,
    controllable: Set,
    sets: &[Set],
) -> Result<Set, Interrupted> {
    greatest_fixpoint(controllable, |z| {
        sets.iter().try_fold(z.clone(), |z, set| {
            let coreachable = game.coreachable(set, &z)?;
            sup_controllable(game, &coreachable, &z)
        })
    })
}
