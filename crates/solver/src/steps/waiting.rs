//! Waiting for the plant to keep an assumption.

use omegasup_symbolic_ops::{Interrupted, Set, greatest_fixpoint};

use super::attractor::Board;

/// `target` with the states from which a run either reaches it or misses the assumption for ever,
/// while `target` stays reachable: the supervisor never makes the assumption impossible.
///
/// νX. μV. target ∨ (¬assumption ∧ some successor in V ∧ every uncontrollable successor in X)
pub(super) fn wait(board: &Board<'_>, assumption: &Set, target: &Set) -> Result<Set, Interrupted> {
    let game = board.game;
    let outside = board.states.minus(target)?;
    let waiting = greatest_fixpoint(outside.minus(assumption)?, |x| {
        let kept =
            x.minus(&game.uncontrollable.saturate_backward(&outside.minus(x)?, &outside)?)?;
        game.all.saturate_backward(&game.all.preimage(target, &kept)?, &kept)
    })?;
    waiting.or(target)
}
