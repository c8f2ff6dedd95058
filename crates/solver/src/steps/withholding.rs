//! Where the supervisor itself keeps an assumption from being met.

use omegasup_model::EventId;
use omegasup_symbolic_ops::{Interrupted, Set};

use super::assumptions::Assumption;
use super::game::Game;
use super::ranking::{Ranking, Wait};
use super::waiting::leading_to;

/// A command that stays disabled for an unbounded time, though an assumption needs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Withheld {
    pub event: EventId,
    /// The assumption's position among the objectives.
    pub assumption: usize,
}

/// What the supervisor withholds in the `winning` states: because the supremal solution does, or to
/// follow one of its `rankings`.
pub(crate) fn withheld(
    game: &Game<'_>,
    winning: &Set,
    rankings: &[Ranking],
) -> Result<Vec<Withheld>, Interrupted> {
    let mut found = Vec::new();
    for assumption in &game.liveness()?.assumptions {
        let own = |wait: Option<Wait>| matches!(wait, Some(Wait::Assumption { goal, .. }) if goal == assumption.position);
        let mut event = withheld_in(game, assumption, &assumption.states.and(winning)?, winning)?;
        for layers in rankings.iter().map(|ranking| &ranking.layers) {
            let up_to = |rank: usize| game.arena.import(&layers[rank].states)?.and(winning);
            for (rank, pair) in layers.windows(2).enumerate() {
                if let Some(wait) = pair[1].wait.filter(|_| {
                    event.is_none() && own(pair[1].wait) && pair[0].wait != pair[1].wait
                }) {
                    event = withheld_in(game, assumption, &up_to(rank)?, &up_to(wait.top(rank))?)?;
                }
            }
        }
        found.extend(event.map(|event| Withheld { event, assumption: assumption.position }));
    }
    Ok(found)
}

/// A command by which the assumption's own events could meet it, but only by leaving the `allowed`
/// states, while a run circles in those and does not get to `target`.
fn withheld_in(
    game: &Game<'_>,
    assumption: &Assumption,
    target: &Set,
    allowed: &Set,
) -> Result<Option<EventId>, Interrupted> {
    let (waiting, own) = (allowed.minus(target)?, &assumption.moves()?.whole);
    let held = waiting.minus(&leading_to(own, target, &waiting)?)?;
    if held.is_empty() {
        return Ok(None);
    }
    let near = assumption.within_reach(&game.arena.constant(true))?;
    let circling = game.cyclic()?.diverging(held.and(&near)?)?;
    let (left_from, beyond) = (own.saturate_forward(&circling, &held)?, near.minus(allowed)?);
    for &id in assumption.events.iter().filter(|&&id| game.model.events[id].controllable) {
        if !game.relations[id].preimage(&beyond, &left_from)?.is_empty() {
            return Ok(Some(id));
        }
    }
    Ok(None)
}
