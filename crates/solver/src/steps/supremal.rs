//! Algorithm 1.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::safety::safe_states;
use super::{
    Game, Ranking, Winning, sup_controllable, sup_controllable_nonblocking, sup_omega_controllable,
};
use crate::Mode;

/// The supremal pair (K_N, T_N): the finite and the infinite runs inside a set W of states, the
/// infinite ones with the goals as their acceptance condition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Supremal {
    /// The states of W that are reachable within W.
    pub states: Set,
    /// The way to the marker states, and in ω mode to each goal and assumption after them.
    pub rankings: Vec<Ranking>,
}

/// The step that took the last initial state away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lost {
    /// There was none.
    Initially,
    /// sup C: the plant can always reach a bad state.
    ToSafety,
    /// sup C*: no safe supervisor keeps a marker state reachable.
    ToBlocking,
    /// sup C^ω: a nonblocking supervisor exists, but none makes every goal recur.
    ToLiveness,
}

/// Algorithm 1, or its first step alone in nonblocking mode.
///
/// The paper alternates sup C* and sup C^ω, from sup M, until neither shrinks. With the marker
/// states as a goal, sup C^ω of sup C* is already controllable, nonblocking and markable, so one
/// pass reaches that fixpoint.
pub fn supremal_pair(game: &Game<'_>, mode: Mode) -> Result<Result<Supremal, Lost>, Interrupted> {
    live(game, classical(game, safe_states(game)?, Explore::AfterSafety)?, mode)
}

/// When the search narrows to the reachable states. The result is the same, but either the
/// reachable states or the others can be by far the harder to describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Explore {
    First,
    AfterSafety,
    Last,
}

/// The reachable part of sup C* of `safe`.
pub(crate) fn classical(
    game: &Game<'_>,
    safe: Set,
    explore: Explore,
) -> Result<Result<Set, Lost>, Interrupted> {
    if game.initial().is_empty() {
        return Ok(Err(Lost::Initially));
    }
    let narrow =
        |states: Set, now| if explore == now { game.reachable(&states) } else { Ok(states) };
    let safe = narrow(safe, Explore::First)?;
    let entered = game.uncontrollable.image(&safe, &game.arena.constant(true))?;
    let controllable = sup_controllable(game, &safe, &safe.or(&entered)?)?;
    if !controllable.meets(game.initial())? {
        return Ok(Err(Lost::ToSafety));
    }
    let controllable = narrow(controllable, Explore::AfterSafety)?;
    game.arena.begin("nonblocking");
    let nonblocking = game.reachable(&sup_controllable_nonblocking(game, controllable)?)?;
    Ok(if nonblocking.is_empty() { Err(Lost::ToBlocking) } else { Ok(nonblocking) })
}

/// The reachable part of sup C^ω of `nonblocking`, or in nonblocking mode all of it.
pub(crate) fn live(
    game: &Game<'_>,
    nonblocking: Result<Set, Lost>,
    mode: Mode,
) -> Result<Result<Supremal, Lost>, Interrupted> {
    let nonblocking = match nonblocking {
        Ok(states) => states,
        Err(lost) => return Ok(Err(lost)),
    };
    if mode == Mode::Nonblocking {
        let rankings = vec![Ranking::permissive(game.marked())];
        return Ok(Ok(Supremal { states: nonblocking, rankings }));
    }
    game.arena.begin("liveness");
    let Winning { states, rankings } = sup_omega_controllable(game, nonblocking.clone())?;
    let states = if states == nonblocking { states } else { game.reachable(&states)? };
    Ok(if states.is_empty() { Err(Lost::ToLiveness) } else { Ok(Supremal { states, rankings }) })
}
