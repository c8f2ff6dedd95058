//! The size of the supremal automaton, which pairs the states of W with a goal counter.

use omegasup_symbolic_ops::{BigUint, Interrupted, Set};

use super::game::Game;
use super::objective::Demand;
use crate::Mode;

/// Whether the supremal automaton of the reachable `winning` states has more than `most` states.
///
/// With k goals: μR. R₀ = initial ∨ post(R_k) ∨ post(R₀ ∧ ¬goal₀),
/// R_m = post(R_{m-1} ∧ goal_{m-1}) ∨ post(R_m ∧ ¬goal_m), where goal_k is all states.
pub(crate) fn automaton_exceeds(
    game: &Game<'_>,
    winning: &Set,
    mode: Mode,
    most: &BigUint,
) -> Result<bool, Interrupted> {
    let goals = game.demanded(Demand::Recurs, mode)?;
    let counters = if goals.len() == 1 { 1 } else { goals.len() + 1 };
    if game.count(winning)? * counters <= *most {
        return Ok(false);
    }
    let mut reached = vec![game.arena.constant(false); counters];
    let (mut entering, mut total) = (game.initial().and(winning)?, BigUint::ZERO);
    for counter in (0..counters).cycle() {
        let new = entering.minus(&reached[counter])?;
        if new.is_empty() || total > *most {
            break;
        }
        let goal = goals.get(counter).unwrap_or(winning);
        let waiting = game.all.saturate_forward(&new.minus(goal)?, &winning.minus(goal)?)?;
        let new = new.or(&game.all.image(&waiting, winning)?)?.minus(&reached[counter])?;
        total += game.count(&new)?;
        reached[counter] = reached[counter].or(&new)?;
        entering = game.all.image(&new.and(goal)?, winning)?;
    }
    Ok(total > *most)
}
