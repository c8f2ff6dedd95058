//! ω-controllability.

mod local;

use omegasup_symbolic_ops::{Interrupted, Set};

use self::local::Windows;
use super::attractor::Detail;
use super::controllable::sup_controllable;
use super::game::Game;
use super::objective::Demand;
use super::ranking::Ranking;
use super::region::Region;
use crate::Mode;
use crate::shares::{LEAST_GOALS_IN_A_SHARE, share_out};

/// Threads pay only if all goals together have this many nodes to work on.
const LEAST_WORK_TO_SHARE: usize = 10_000;
/// A share imports the whole game first, so it needs this many nodes to work on for each of those.
const WORK_PER_IMPORT: usize = 8;
/// A share also starts with an empty cache, which can cost as much as a dozen goals. So there are
/// more than two only where each has this many.
const GOALS_IN_FURTHER_SHARES: usize = 32;
const MOST_SHARES: usize = 32;

/// The states from which a supervisor can make every goal recur, and the way to each goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Winning {
    /// The states.
    pub states: Set,
    /// For the marker states, each goal and each assumption: the layers of its attractor.
    pub rankings: Vec<Ranking>,
}

/// sup C^ω: the largest part of `controllable` from which a supervisor can make every goal recur.
/// No uncontrollable event may leave `controllable`.
///
/// νZ. ⋀ goals. μY. (goal ∧ CPre(Z)) ∨ CPre(Y)
///
/// With fair events Y also grows by the states with a fair successor in it. With assumptions, each
/// is a goal too, and Y also grows by waiting for one of them.
pub fn sup_omega_controllable(game: &Game<'_>, controllable: Set) -> Result<Winning, Interrupted> {
    let search = Search { mode: Mode::Omega, detail: Detail::Ranks, needs_start: false };
    search.run(game, controllable)
}

/// One computation of sup C^ω.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    /// Which objectives have to recur.
    pub mode: Mode,
    /// With [`Detail::States`] there are no rankings.
    pub detail: Detail,
    /// Whether it gives up, with no state, once it has lost all initial ones.
    pub needs_start: bool,
}

impl Search {
    pub fn run(self, game: &Game<'_>, controllable: Set) -> Result<Winning, Interrupted> {
        let goals = game.demanded(Demand::Recurs, self.mode)?;
        if goals.is_empty() {
            // Some step has to be possible all the same.
            let search = Self { detail: Detail::States, ..self };
            return search.in_turn(game, controllable, &[game.arena.constant(true)]);
        }
        if shares(game, &controllable, goals.len()) < 2 {
            return self.in_turn(game, controllable, &goals);
        }
        let mut z = controllable;
        loop {
            // The marker states involve every component, so they tend to take away all that will go.
            let first = self.in_turn(game, z, &goals[..1])?;
            let region = Region::new(game, first.states)?;
            let windows = Windows::new(&region);
            let nearby = |goal| windows.as_ref().map_or(Ok(None), |windows| windows.ranking(goal));
            let local: Vec<_> = goals[1..].iter().map(nearby).collect::<Result<_, _>>()?;
            let rest = Vec::from_iter((1..goals.len()).filter(|&goal| local[goal - 1].is_none()));
            let Winning { states, rankings } = match shares(game, &region.states, rest.len()) {
                0 | 1 => self.winning(game, region.states.clone(), &rest)?,
                shares => in_shares(game, self, &region.states, &rest, shares)?,
            };
            if states == region.states {
                let mut global = rankings.into_iter();
                let others = local.into_iter().filter_map(|it| it.or_else(|| global.next()));
                let all = first.rankings.into_iter().chain(others);
                return Ok(Winning {
                    states,
                    rankings: all.filter(|_| self.detail == Detail::Ranks).collect(),
                });
            }
            z = states;
        }
    }

    /// The fixpoint for the goals at some positions among those that recur.
    fn winning(self, game: &Game<'_>, z: Set, goals: &[usize]) -> Result<Winning, Interrupted> {
        let sets = game.demanded(Demand::Recurs, self.mode)?;
        self.in_turn(game, z, &Vec::from_iter(goals.iter().map(|&at| sets[at].clone())))
    }

    /// The fixpoint for some goals, one after the other.
    fn in_turn(self, game: &Game<'_>, z: Set, goals: &[Set]) -> Result<Winning, Interrupted> {
        let mut region = Region::new(game, z)?;
        let (mut rankings, mut settled, mut current) = (Vec::new(), 0, 0);
        while settled < goals.len() {
            let layers = region.attractor(&goals[current], self.detail)?;
            let attracted = &layers[layers.len() - 1].states;
            if *attracted != region.states {
                let z = sup_controllable(game, attracted, &region.states)?;
                let hopeless = self.needs_start && !z.meets(game.initial())?;
                region = region.shrunk(if hopeless { game.arena.constant(false) } else { z })?;
                (rankings, settled) = (Vec::new(), 0);
                if !region.keeps(&layers)? {
                    continue;
                }
            }
            if self.detail == Detail::Ranks {
                rankings.push(Ranking::new(&layers, &region.states)?);
            }
            (settled, current) = (settled + 1, (current + 1) % goals.len());
        }
        let turned = current.min(rankings.len());
        rankings.rotate_right(turned);
        Ok(Winning { states: region.states, rankings })
    }
}

/// The number of shares that so many goals in `z` are worth. The threads have no say in it: a share
/// may find a better order, and which one must not depend on them.
fn shares(game: &Game<'_>, z: &Set, goals: usize) -> usize {
    if game.arena.monitor().forced().shares {
        return goals.min(2);
    }
    let work = if goals < 2 * LEAST_GOALS_IN_A_SHARE { 0 } else { goals * z.size() };
    if work < LEAST_WORK_TO_SHARE {
        return 1;
    }
    let most = 1 << (goals / GOALS_IN_FURTHER_SHARES).clamp(2, MOST_SHARES).ilog2();
    let import: usize = game.encoding.events.iter().map(|it| it.transition.bdd().size()).sum();
    (work / (WORK_PER_IMPORT * import.max(1))).next_power_of_two().clamp(2, most)
}

/// The intersection of the fixpoints for shares of the goals, each in an arena and on a thread of
/// its own. The rankings hold only if it is all of `z`.
fn in_shares(
    game: &Game<'_>,
    search: Search,
    z: &Set,
    goals: &[usize],
    shares: usize,
) -> Result<Winning, Interrupted> {
    let (model, encoding, monitor, start) =
        (game.model, game.encoding, game.arena.monitor(), z.to_bdd());
    let (fair, earlier_starts) = (&game.fair, game.restart.earlier_starts.get());
    let (found, rankings) = share_out(goals, shares, |own| {
        let game = Game::new(model, encoding, monitor)?.with_fair(fair.clone());
        let z = game.arena.import(&start)?;
        earlier_starts.inspect(|&starts| game.seek_order(starts));
        let found = game.arena.with_stack(|| search.winning(&game, z, own));
        match game.arena.is_reordered() {
            true => Ok((Err(game.arena.order()), Vec::new())),
            false => found.map(|found| (Ok(found.states.to_bdd()), found.rankings)),
        }
    })?;
    let found = found.into_iter().collect::<Result<Vec<_>, _>>().map_err(|order| {
        game.restart.order.replace(Some(order));
        Interrupted::Cancelled
    })?;
    let states =
        found.iter().try_fold(z.clone(), |z, states| z.and(&game.arena.import(states)?))?;
    Ok(Winning { states, rankings })
}
