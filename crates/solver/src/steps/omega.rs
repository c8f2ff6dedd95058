//! ω-controllability.

use omegasup_symbolic_ops::{Interrupted, Set};

use super::attractor::Board;
use super::ranking::Ranking;
use super::{Game, sup_controllable};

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
    let goals = &game.liveness()?.goals;
    let mut board = Board::new(game, controllable)?;
    let mut rankings = std::collections::VecDeque::new();
    let mut current = 0;
    while rankings.len() < goals.len() {
        let layers = board.attractor(&goals[current])?;
        let attracted = &layers[layers.len() - 1].states;
        if *attracted == board.states {
            rankings.push_back(Ranking::new(&layers, &board.states)?);
            current = (current + 1) % goals.len();
        } else {
            board = Board::new(game, sup_controllable(game, attracted, &board.states)?)?;
            rankings.clear();
        }
    }
    rankings.rotate_right(current);
    Ok(Winning { states: board.states, rankings: rankings.into() })
}
