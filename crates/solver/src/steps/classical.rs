//! Classical synthesis from start to end, and when it narrows to the reachable states.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::controllable::sup_controllable;
use super::dead_ends::avoid_dead_ends;
use super::game::Game;
use super::lost::Lost;
use super::nonblocking::{sup_controllable_nonblocking, sup_controllable_reaching};
use super::objective::Demand;
use crate::Mode;

/// The kernel steps of a search that counts as quick: about a tenth of a second.
const QUICK_STEPS: u64 = 1 << 20;

/// When the search narrows to the reachable states. The result is the same, but either the
/// reachable states or the others can be by far the harder to describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Explore {
    /// After safety if that is quick, and else before.
    Early,
    AfterSafety,
    Last,
}

/// Whether a result is narrowed to its reachable states, though it is right without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Narrowing {
    Always,
    /// Always, and the monitor is told that only the count needs it.
    ForTheCount,
    /// Liveness cuts less in the reachable states, and a maximal supervisor needs them.
    IfQuick,
    Never,
}

/// sup C*, or a part of it that holds all its reachable states.
#[derive(Clone)]
pub(crate) struct Classical<S = Set> {
    pub states: S,
    /// Whether it is known to hold no others.
    pub is_reachable: bool,
}

impl Narrowing {
    pub const READY: &str = "the supervisor is ready, but its states are still being counted";
    const NEEDLESS: &str = "the supervisor can do without the states that are being counted";

    /// What a user is told who waits for the count once sup C* is known.
    pub fn notice_after_classical(mode: Mode) -> &'static str {
        if mode.is_live() { Self::NEEDLESS } else { Self::READY }
    }

    pub(super) fn narrow(
        self,
        game: &Game<'_>,
        states: Set,
        notice: &'static str,
    ) -> Result<Classical, Interrupted> {
        let monitor = game.arena.monitor();
        let reachable = match self {
            Self::Always => Some(game.reachable(&states)?),
            Self::ForTheCount => {
                monitor.give_notice(Some(notice));
                let reachable = game.reachable(&states);
                monitor.give_notice(None);
                Some(reachable?)
            }
            Self::IfQuick => game.arena.within_steps(QUICK_STEPS, || game.reachable(&states))?,
            Self::Never => None,
        };
        Ok(Classical { is_reachable: reachable.is_some(), states: reachable.unwrap_or(states) })
    }
}

/// sup C* of `safe`, with the sets that stay reachable in a mode.
pub(crate) fn classical(
    game: &Game<'_>,
    safe: Set,
    explore: Explore,
    narrowing: Narrowing,
    mode: Mode,
) -> Result<Result<Classical, Lost>, Interrupted> {
    if game.initial().is_empty() {
        return Ok(Err(Lost::Initially));
    }
    let mut states = controllable(game, &safe, explore)?;
    if !states.meets(game.initial())? {
        return Ok(Err(Lost::ToSafety));
    }
    let mut game = game.clone();
    if mode != Mode::Safety {
        (game, states) = avoid_dead_ends(game, states)?;
    }
    let mut is_reachable = explore != Explore::Last;
    if is_reachable {
        states = game.reachable(&states)?;
    }
    game.arena.begin("nonblocking");
    if mode != Mode::Safety {
        // The way to a coreachable state leads through coreachable states alone.
        let coreachable = game.coreachable(game.marked(), &states)?;
        states = sup_controllable(&game, &coreachable, &states)?;
        if states != coreachable {
            (states, is_reachable) = (sup_controllable_nonblocking(&game, states)?, false);
        }
    }
    if !states.meets(game.initial())? {
        return Ok(Err(Lost::ToBlocking));
    }
    if !game.encoding.reachable.is_empty() {
        let markers_too = if mode == Mode::Safety { mode } else { Mode::Nonblocking };
        let sets = game.demanded(Demand::StaysReachable, markers_too)?;
        (states, is_reachable) = (sup_controllable_reaching(&game, states, &sets)?, false);
        if !states.meets(game.initial())? {
            return Ok(Err(Lost::ToReachability));
        }
    }
    if is_reachable {
        return Ok(Ok(Classical { states, is_reachable }));
    }
    narrowing.narrow(&game, states, Narrowing::notice_after_classical(mode)).map(Ok)
}

/// sup C of `safe`, or of its reachable part.
fn controllable(game: &Game<'_>, safe: &Set, explore: Explore) -> Result<Set, Interrupted> {
    let existing = game.encoding.existing.iter().map(|it| game.arena.import(it));
    let existing = game.arena.all(existing.collect::<Result<Vec<_>, _>>()?)?;
    let whole = || sup_controllable(game, safe, &existing);
    if explore != Explore::Early {
        return whole();
    }
    match game.arena.within_steps(QUICK_STEPS, whole)? {
        Some(controllable) => Ok(controllable),
        None => {
            let reachable = game.reachable(safe)?;
            let entered = game.uncontrollable.image(&reachable, &existing)?;
            sup_controllable(game, &reachable, &reachable.or(&entered)?)
        }
    }
}
