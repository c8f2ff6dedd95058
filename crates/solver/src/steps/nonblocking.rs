//! Classical synthesis.

use omegasup_symbolic_ops::{Interrupted, Set, greatest_fixpoint};

use super::{Game, sup_controllable};

/// sup C*: the largest part of `controllable` that no uncontrollable event leaves and in which a
/// marker state stays reachable. No uncontrollable event may leave `controllable` itself.
///
/// νZ. sup C(μY. Z ∧ (marked ∨ pre(Y)))
pub fn sup_controllable_nonblocking(
    game: &Game<'_>,
    controllable: Set,
) -> Result<Set, Interrupted> {
    greatest_fixpoint(controllable, |z| {
        let coreachable = game.all.saturate_backward(&game.marked().and(z)?, z)?;
        sup_controllable(game, &coreachable, z)
    })
}
