//! Classical synthesis without the [dead ends](crate::dead_ends) of automata.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::game::Game;
use crate::dead_ends::{Avoiding, DeadEnds};

/// The largest part of `controllable` that no uncontrollable event leaves and that has no dead end,
/// with a game that is simpler and has the same transitions inside that part.
pub(super) fn avoid_dead_ends<'a>(
    game: Game<'a>,
    controllable: Set,
) -> Result<(Game<'a>, Set), Interrupted> {
    let dead_ends =
        DeadEnds::find(&game.arena, game.model, game.encoding, |it| it.meets(&controllable))?;
    let dead = dead_ends.states()?;
    if dead.is_empty() {
        return Ok((game, controllable));
    }
    let alive = controllable.minus(&dead)?;
    let (mut relations, mut doomed) = (game.relations.clone(), Vec::new());
    for (id, whole) in game.relations.entries() {
        if let Some(Avoiding { relation, entering }) = dead_ends.avoid(id, whole)? {
            relations[id] = relation;
            doomed.extend((!game.model.events[id].controllable).then_some(entering));
        }
    }
    let game = game.with_relations(relations)?;
    let doomed = game.arena.any(doomed)?.and(&alive)?;
    let states = alive.minus(&game.uncontrollable.saturate_backward(&doomed, &alive)?)?;
    Ok((game, states))
}
