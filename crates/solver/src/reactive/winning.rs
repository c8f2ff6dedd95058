//! The states from which the system wins.

use std::collections::VecDeque;

use omegasup_encoding::reactive::Encoding;
use omegasup_symbolic_ops::{Interrupted, Set, greatest_fixpoint};

use super::attractor::{Layer, attractor};
use super::game::Game;
use super::{Reading, threads};

/// Why no controller exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unrealizable {
    /// The initial guarantees alone fail.
    #[error("the start fails: some first inputs have no outputs that meet the initial guarantees")]
    Initially,
    /// The initial and the safety guarantees fail.
    #[error("safety fails: the environment can leave the controller without a legal answer")]
    Safety,
    /// The safety guarantees can be kept, but only by leaving the environment without a move.
    #[error("the assumptions fail: a safe controller cannot keep the environment able to move")]
    Deadlock,
    /// A safe controller exists.
    #[error("liveness fails: a safe controller exists, but none makes every goal recur")]
    Liveness,
}

/// Threads start with empty caches, so they pay only if the targets will take this many steps.
const LEAST_WORK_TO_SHARE: u64 = 1 << 20;
/// They cannot sift, so they give up on a layer that is this many times as large as those before.
const MOST_GROWTH: usize = 8;

/// The winning states, and the layers of each of the game's [targets](Game::targets).
pub(super) struct Winning {
    pub states: Set,
    pub plans: Vec<Vec<Layer>>,
}

/// νZ. ⋀ targets. attractor(target, Z)
///
/// Each target works on what the one before it has left. The search stops when all of them in a row
/// have left Z as it is, or as soon as a first input is lost.
pub(super) fn winning(
    encoding: &Encoding,
    game: &Game,
    reading: Reading,
) -> Result<Result<Winning, Unrealizable>, Interrupted> {
    let mut z = match safe(game, reading)? {
        Ok(safe) => safe,
        Err(cause) => return Ok(Err(cause)),
    };
    let arena = &game.arena;
    arena.begin("liveness");
    let targets = game.targets(reading);
    let mut plans = vec![None; targets.len()];
    // Simple targets are quick, and what they take away is not searched for the others.
    let mut queue = VecDeque::from_iter(0..targets.len());
    queue.make_contiguous().sort_by_cached_key(|&target| targets[target].width());
    let mut sharing = Sharing::new(game);
    while plans.contains(&None) {
        let mut open = Vec::from_iter(queue.iter().copied().filter(|&it| plans[it].is_none()));
        let found = match sharing.most_nodes(open.len()) {
            Some(most) => threads::attractors(encoding, &open, &z, reading, most)?,
            None => {
                open.truncate(1);
                let start = arena.steps();
                let layers = attractor(game, &targets[open[0]], &z, reading, None)?;
                sharing.note(arena.steps() - start, layers.as_deref().unwrap_or_default());
                vec![layers]
            }
        };
        sharing.has_failed |= found.contains(&None);
        let mut attracted = z.clone();
        for (&target, layers) in open.iter().zip(found) {
            let Some(layers) = layers else { continue };
            let last = layers.last().map_or(arena.constant(false), |layer| layer.states.clone());
            attracted = attracted.and(&last)?;
            plans[target] = Some(layers);
            queue.retain(|&other| other != target);
            queue.push_back(target);
        }
        if attracted != z {
            z = safe_within(game, attracted)?;
            if !game.starts_in(&z)? {
                return Ok(Err(Unrealizable::Liveness));
            }
            plans.fill(None);
            sharing.settled.clear();
        }
    }
    Ok(Ok(Winning { states: z, plans: plans.into_iter().flatten().collect() }))
}

/// The states from which the system can keep its safety guarantees.
fn safe(game: &Game, reading: Reading) -> Result<Result<Set, Unrealizable>, Interrupted> {
    game.arena.begin("safety");
    if !game.starts_in(&game.arena.constant(true))? {
        return Ok(Err(Unrealizable::Initially));
    }
    let safe = safe_within(game, game.answerable.and(&game.in_range)?)?;
    if !game.starts_in(&safe)? {
        return Ok(Err(Unrealizable::Safety));
    }
    if reading == Reading::Standard {
        return Ok(Ok(safe));
    }
    let moving = safe_within(game, safe.minus(&game.stuck)?)?;
    Ok(if game.starts_in(&moving)? { Ok(moving) } else { Err(Unrealizable::Deadlock) })
}

/// νZ. states ∧ CPre(Z'), for states that are answerable.
fn safe_within(game: &Game, states: Set) -> Result<Set, Interrupted> {
    greatest_fixpoint(states, |z| game.forced(&game.entering(z)?)?.or(&game.stuck))
}

/// Decides when the open targets go to the threads: once Z seems final, and if they are costly.
/// It does not ask how many threads there are.
struct Sharing {
    /// The steps that each target has taken since Z last changed.
    settled: Vec<u64>,
    largest_layer: usize,
    has_failed: bool,
    is_forced: bool,
}

impl Sharing {
    fn new(game: &Game) -> Self {
        let is_forced = game.arena.monitor().forced().shares;
        Self { settled: Vec::new(), largest_layer: 1, has_failed: false, is_forced }
    }

    fn note(&mut self, steps: u64, layers: &[Layer]) {
        self.settled.push(steps);
        let middle = layers.get(layers.len() / 2).map_or(0, |layer| layer.states.size());
        self.largest_layer = self.largest_layer.max(middle);
    }

    /// The most nodes for a layer, if so many `open` targets are to be shared out now.
    fn most_nodes(&self, open: usize) -> Option<usize> {
        let pays = match self.settled[..] {
            [.., before, last] => open > 1 && before.min(last) * open as u64 >= LEAST_WORK_TO_SHARE,
            _ => false,
        };
        ((pays || self.is_forced) && !self.has_failed).then_some(MOST_GROWTH * self.largest_layer)
    }
}
