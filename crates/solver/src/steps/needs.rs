//! The controllable events that assumptions need.

use omegasup_model::{EventId, Table};
use omegasup_symbolic_ops::{Interrupted, Set};

use super::game::Game;

/// The way to an assumption is followed back for this many steps.
const FARTHEST_NEED: usize = 16;

/// For each controllable event: where it is on a shortest way to an assumption that is not met,
/// by that assumption's own events.
pub(crate) fn needed_events(game: &Game<'_>) -> Result<Table<EventId, Set>, Interrupted> {
    let mut needed = game.model.events.map(|_| game.arena.constant(false));
    for assumption in &game.liveness()?.assumptions {
        let mut near = assumption.states.clone();
        for _ in 0..FARTHEST_NEED {
            let (target, farther) = (near.clone(), near.not()?);
            for &id in &assumption.events {
                let nearing = game.relations[id].preimage(&target, &farther)?;
                near = near.or(&nearing)?;
                if game.model.events[id].controllable {
                    needed[id] = needed[id].or(&nearing)?;
                }
            }
            if near == target {
                break;
            }
        }
    }
    Ok(needed)
}
