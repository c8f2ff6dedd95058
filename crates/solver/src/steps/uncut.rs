//! Whether the supremal solution needs a supervisor to pursue its goals at all.

use omegasup_symbolic_ops::{Interrupted, Set, greatest_fixpoint};

use super::game::Game;
use super::objective::{Demand, Kind};
use crate::Mode;

/// Whether every fair run inside `winning` that meets the assumptions meets the goals too.
pub(crate) fn needs_no_cut(
    game: &Game<'_>,
    winning: &Set,
    mode: Mode,
) -> Result<bool, Interrupted> {
    let objectives = game.objectives()?.iter();
    let recurring = objectives.filter(|it| it.kind.demand(mode) == Demand::Recurs);
    for goal in recurring.filter(|it| it.kind != Kind::Assumption) {
        if !starving(game, winning, &goal.states)?.is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The states with a fair run that meets the assumptions and never visits `goal`.
///
/// νX. ¬goal ∧ pre(X) ∧ every fair successor in X ∧ ⋀ assumptions. μV. X ∧ (assumption ∨ pre(V))
fn starving(game: &Game<'_>, winning: &Set, goal: &Set) -> Result<Set, Interrupted> {
    greatest_fixpoint(winning.minus(goal)?, |x| {
        let leaving = game.fairness()?.whole.saturate_backward(&winning.minus(x)?, winning)?;
        let circling = game.cyclic()?.diverging(x.minus(&leaving)?)?;
        let mut assumptions = game.liveness()?.assumptions.iter();
        assumptions.try_fold(circling, |x, it| game.all.saturate_backward(&it.states.and(&x)?, &x))
    })
}
