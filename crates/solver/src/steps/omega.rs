//! ω-controllability.

use omegasup_symbolic_ops::{Interrupted, Set};
use rayon::prelude::*;

use super::attractor::Board;
use super::ranking::Ranking;
use super::{Game, sup_controllable};

/// A thread imports the whole game first, so it needs this many goals to pay, and all goals
/// together this many nodes to work on.
const LEAST_GOALS_IN_A_SHARE: usize = 4;
const LEAST_WORK_TO_SHARE: usize = 10_000;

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
/// With assumptions, each is a goal too, and Y also grows by waiting for one of them.
pub fn sup_omega_controllable(game: &Game<'_>, controllable: Set) -> Result<Winning, Interrupted> {
    let goals = Vec::from_iter(0..game.liveness()?.goals.len());
    let shares = rayon::current_num_threads().min(goals.len() / LEAST_GOALS_IN_A_SHARE);
    if shares < 2 || goals.len() * controllable.size() < LEAST_WORK_TO_SHARE {
        return winning(game, controllable, &goals);
    }
    // The marker states involve every component, so they tend to take away all that will go.
    let mut z = winning(game, controllable, &goals[..1])?.states;
    loop {
        let Winning { states, rankings } = in_shares(game, &z, &goals, shares)?;
        if states == z {
            return Ok(Winning { states, rankings });
        }
        z = states;
    }
}

/// The fixpoint for the goals at some positions, one goal after the other.
fn winning(game: &Game<'_>, z: Set, goals: &[usize]) -> Result<Winning, Interrupted> {
    let sets = &game.liveness()?.goals;
    let mut board = Board::new(game, z)?;
    let mut rankings = Vec::new();
    let mut current = 0;
    while rankings.len() < goals.len() {
        let layers = board.attractor(&sets[goals[current]])?;
        let attracted = &layers[layers.len() - 1].states;
        if *attracted == board.states {
            rankings.push(Ranking::new(&layers, &board.states)?);
            current = (current + 1) % goals.len();
        } else {
            board = Board::new(game, sup_controllable(game, attracted, &board.states)?)?;
            rankings.clear();
        }
    }
    rankings.rotate_right(current);
    Ok(Winning { states: board.states, rankings })
}

/// The intersection of the fixpoints for shares of the goals, each in an arena and on a thread of
/// its own. The rankings hold only if it is all of `z`, and then do not depend on the shares.
fn in_shares(
    game: &Game<'_>,
    z: &Set,
    goals: &[usize],
    shares: usize,
) -> Result<Winning, Interrupted> {
    let (model, encoding, monitor, start) =
        (game.model, game.encoding, game.arena.monitor(), z.to_bdd());
    let solve = |share: usize| {
        let game = Game::new(model, encoding, monitor)?;
        let own = Vec::from_iter(goals.iter().copied().skip(share).step_by(shares));
        let found = game.arena.with_stack(|| winning(&game, game.arena.import(&start)?, &own))?;
        Ok((found.states.to_bdd(), found.rankings.into_iter()))
    };
    let mut found: Vec<_> =
        (0..shares).into_par_iter().map(solve).collect::<Result<_, Interrupted>>()?;
    let states =
        found.iter().try_fold(z.clone(), |z, (states, _)| z.and(&game.arena.import(states)?))?;
    let rankings = (0..goals.len()).filter_map(|goal| found[goal % shares].1.next()).collect();
    Ok(Winning { states, rankings })
}
