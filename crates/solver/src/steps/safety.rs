//! The safety specification, as a set of states.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::game::Game;
use crate::Error;

/// The existing states that are not bad: they meet every invariant, and no specification refuses
/// an uncontrollable event that the plant can do in them.
pub fn safe_states(game: &Game<'_>) -> Result<Set, Interrupted> {
    let (encoding, arena) = (game.encoding, &game.arena);
    let required = encoding.required.iter().map(|piece| &piece.states);
    let mut pieces: Vec<_> = encoding
        .existing
        .iter()
        .chain(required)
        .map(|it| arena.import(it))
        .collect::<Result<_, _>>()?;
    for (_, event) in
        encoding.events.entries().filter(|(id, _)| !game.model.events[*id].controllable)
    {
        for refusal in &event.refusals {
            pieces.push(arena.import(&refusal.states)?.not()?);
        }
    }
    arena.all(pieces)
}

/// Fails if a controllable event has two successors in a state that is reachable within `safe`.
pub(crate) fn refuse_nondeterminism(game: &Game<'_>, safe: &Set) -> Result<(), Error> {
    let mut branching = Vec::new();
    for (id, event) in game.model.events.entries().filter(|(_, event)| event.controllable) {
        let sources = game.relations[id].branching_sources()?;
        branching.extend((!sources.is_empty()).then_some((event, sources)));
    }
    if branching.is_empty() {
        return Ok(());
    }
    let reachable = game.reachable(safe)?;
    branching.sort_by_key(|(event, _)| &event.name);
    for (event, sources) in branching {
        if let Some(state) = sources.and(&reachable)?.pick() {
            let state = game.encoding.layout.describe(&state);
            return Err(Error::Nondeterministic {
                event: event.name.clone(),
                state,
                span: event.span,
            });
        }
    }
    Ok(())
}
