//! Algorithm 1.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::attractor::Detail;
use super::classical::{Classical, Explore, Narrowing, classical};
use super::game::Game;
use super::lost::Lost;
use super::nonblocking::sup_controllable_reaching;
use super::objective::Demand;
use super::omega::{Search, Winning};
use super::ranking::Ranking;
use super::safety::safe_states;
use crate::Mode;

/// The supremal pair (K_N, T_N): the finite and the infinite runs inside a set W of states, the
/// infinite ones with the goals as their acceptance condition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Supremal {
    /// The states of W that are reachable within W.
    pub states: Set,
    /// The way to each of the marker states, the goals and the assumptions that has to recur. In the
    /// classical modes, the marker states and then all other states.
    pub rankings: Vec<Ranking>,
    /// False if synthesis has left unreachable states in, as it may when nothing is counted.
    pub(crate) is_reachable: bool,
}

/// Algorithm 1, or its first step alone in the classical modes.
///
/// The paper alternates sup C* and sup C^ω, from sup M, until neither shrinks. With the marker
/// states as a goal, sup C^ω of sup C* is already controllable, nonblocking and markable, so one
/// pass reaches that fixpoint.
pub fn supremal_pair(game: &Game<'_>, mode: Mode) -> Result<Result<Supremal, Lost>, Interrupted> {
    let classical =
        classical(game, safe_states(game)?, Explore::AfterSafety, Narrowing::Always, mode)?;
    live(game, classical.map(|it| it.states), mode, Detail::Ranks)
}

/// The reachable part of sup C^ω of `nonblocking`, or in the classical modes all of it.
///
/// νZ. sup C^ω(Z) ∧ ⋀ sets that stay reachable. μY. Z ∧ (set ∨ pre(Y))
pub(crate) fn live(
    game: &Game<'_>,
    nonblocking: Result<Set, Lost>,
    mode: Mode,
    detail: Detail,
) -> Result<Result<Supremal, Lost>, Interrupted> {
    match nonblocking {
        Ok(states) => live_with(
            game,
            Classical { states, is_reachable: true },
            Narrowing::Always,
            mode,
            detail,
        ),
        Err(lost) => Ok(Err(lost)),
    }
}

/// The same, narrowed to the reachable states only as far as is asked.
pub(crate) fn live_with(
    game: &Game<'_>,
    Classical { states: nonblocking, is_reachable }: Classical,
    narrowing: Narrowing,
    mode: Mode,
    detail: Detail,
) -> Result<Result<Supremal, Lost>, Interrupted> {
    if !mode.is_live() {
        let rankings = vec![Ranking::permissive(game.marked())];
        return Ok(Ok(Supremal { states: nonblocking, rankings, is_reachable }));
    }
    game.arena.begin("liveness");
    let (search, sets) =
        (Search { mode, detail, needs_start: true }, game.demanded(Demand::StaysReachable, mode)?);
    let mut z = nonblocking.clone();
    let Winning { states, rankings } = loop {
        let winning = search.run(game, z.clone())?;
        if winning.states != z {
            z = sup_controllable_reaching(game, winning.states.clone(), &sets)?;
        }
        if winning.states == z {
            break winning;
        }
    };
    if !states.meets(game.initial())? {
        return Ok(Err(Lost::ToLiveness));
    }
    let Classical { states, is_reachable } = match states == nonblocking {
        true => Classical { states, is_reachable },
        false => narrowing.narrow(game, states, Narrowing::READY)?,
    };
    Ok(Ok(Supremal { states, rankings, is_reachable }))
}
