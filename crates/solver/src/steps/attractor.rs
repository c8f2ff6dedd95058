//! The states from which a supervisor can force a visit to a goal.
//!
//! CPre(Y) holds the states with some successor in Y and every uncontrollable successor in Y. It
//! does not split by event, but its two cases do: a quiet state, in which no uncontrollable event
//! is enabled, joins Y through one controllable event, and any other state joins once all
//! uncontrollable paths from it reach Y.

mod counting;

use omegasup_symbolic_ops::{Direction, Interrupted, Set};

use self::counting::follow_counter;
use super::fairness::{fair_closure, fair_rank};
use super::game::Game;
use super::ranking::{Layer, Moves, Ranking, Wait};
use super::region::Region;
use super::waiting::{any_wait, honest_wait};

/// After so many ranks an attractor looks for a counter of so many bits behind them, and again
/// whenever they have doubled.
const RANKS_BEFORE_COUNTING: usize = 16;
const LEAST_COUNTER_BITS: usize = 5;

/// How much an attractor tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Only its last layer counts, so it takes the largest steps that it can.
    States,
    /// Its layers are ranks to supervise by.
    Ranks,
}

/// Ranks `winning` states by how a supervisor forces a visit to `goal` from them. No
/// uncontrollable event may leave them. `None` if it cannot from all of them.
pub fn rank(game: &Game<'_>, goal: &Set, winning: &Set) -> Result<Option<Ranking>, Interrupted> {
    let layers = Region::new(game, winning.clone())?.attractor(goal, Detail::Ranks)?;
    let complete = layers.last().is_some_and(|last| last.states == *winning);
    complete.then(|| Ranking::new(&layers, winning)).transpose()
}

impl Region<'_> {
    /// The growing sets Y of
    ///
    /// μY. (goal ∧ CPre(Z)) ∨ CPre(Y) ∨ pre_fair(Y) ∨ ⋁ assumptions. wait(assumption, Y)
    pub fn attractor(&self, goal: &Set, detail: Detail) -> Result<Vec<Layer<Set>>, Interrupted> {
        let mut layers = vec![Layer::new(goal.and(&self.moving)?, Moves::Any)];
        let (mut direction, mut fair_ranks) = (Direction::Down, 0);
        let mut circling = self.divergent.clone();
        let is_forced = self.game.arena.monitor().forced().shares;
        let (mut counting_at, least_bits) =
            if is_forced { (3, 1) } else { (RANKS_BEFORE_COUNTING, LEAST_COUNTER_BITS) };
        while let Some(y) = layers.last().map(|it| it.states.clone()).filter(|y| *y != self.states)
        {
            self.game.arena.monitor().count_iteration();
            if layers.len() >= counting_at {
                let span = (layers.len() - 1) / 2;
                counting_at = 2 * layers.len();
                if follow_counter(self, &mut layers, span, least_bits)? {
                    counting_at = layers.len() + RANKS_BEFORE_COUNTING;
                    continue;
                }
            }
            let steered = self.liveness.controllable.approach(&y, direction, &self.quiet)?;
            // Y only grows, so the runs that avoid it for ever are among those of the last round.
            circling = self.liveness.cyclic.diverging(circling.minus(&steered)?)?;
            let forced = self.settle(&steered, &circling)?;
            if forced != y {
                layers.push(Layer::new(forced, Moves::Forcing(direction)));
                direction = direction.reversed();
            } else if let Some(layer) = self.fair_layer(&y, detail, fair_ranks)? {
                layers.push(layer);
                fair_ranks += 1;
            } else if !self.wait(&y, detail, &mut layers)? {
                break;
            }
        }
        Ok(layers)
    }

    /// Whether the `layers` of an attractor in a larger region lead to its goal from all of this one.
    /// They use no state outside their last, so only the step after the goal can have been lost.
    pub(super) fn keeps(&self, layers: &[Layer<Set>]) -> Result<bool, Interrupted> {
        // A smaller region may allow a more honest wait.
        let waits = layers.iter().any(|it| matches!(it.wait, Some(Wait::Assumption { .. })));
        Ok(!waits
            && layers[layers.len() - 1].states == self.states
            && layers[0].states.minus(&self.moving)?.is_empty())
    }

    fn fair_layer(
        &self,
        y: &Set,
        detail: Detail,
        earlier: usize,
    ) -> Result<Option<Layer<Set>>, Interrupted> {
        if self.game.fairness()?.whole.is_empty() {
            return Ok(None);
        }
        let layer = match detail {
            Detail::Ranks => fair_rank(self, y, earlier)?,
            Detail::States => {
                let states = fair_closure(self, y, earlier)?;
                Layer { wait: Some(Wait::Fairness), ..Layer::new(states, Moves::Any) }
            }
        };
        Ok((layer.states != *y).then_some(layer))
    }

    /// Adds the layers of a wait for some assumption; false if none gets further.
    fn wait(
        &self,
        y: &Set,
        detail: Detail,
        layers: &mut Vec<Layer<Set>>,
    ) -> Result<bool, Interrupted> {
        let wait = if detail == Detail::Ranks { honest_wait } else { any_wait };
        match wait(self, y)? {
            None => return Ok(false),
            Some(waiting) if detail == Detail::Ranks => waiting.rank(layers)?,
            Some(waiting) => layers.push(Layer::new(waiting.states, Moves::Any)),
        }
        Ok(true)
    }

    /// `target` with the states from which all uncontrollable paths reach it. `circling` has those
    /// with an infinite uncontrollable run outside it.
    ///
    /// Z ∧ ¬ μX. ¬target ∧ (quiet ∨ circling ∨ pre_u(X))
    fn settle(&self, target: &Set, circling: &Set) -> Result<Set, Interrupted> {
        let stuck = self.quiet.minus(target)?.or(circling)?;
        if stuck.is_empty() {
            return Ok(self.states.clone());
        }
        let outside = self.states.minus(target)?;
        self.states.minus(&self.game.uncontrollable.saturate_backward(&stuck, &outside)?)
    }
}
