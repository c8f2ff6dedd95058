//! Waiting for the plant to keep an assumption.
//!
//! A supervisor can also break an assumption itself: it withholds a command that the assumption
//! needs, and does its other work meanwhile. That is within the rules while the command stays
//! possible, but no plant gets its work done so. Ranks therefore wait in this way only where no
//! honest wait is left.

use omegasup_symbolic_ops::{Direction, Interrupted, Set, System, greatest_fixpoint};

use super::assumptions::Assumption;
use super::ranking::{Layer, Moves, Wait};
use super::region::Region;
use super::split::Split;

/// A wait has this many ranks of one step each, so that all that it allows is on a shortest way.
/// As many that go one way follow, and one for the rest, so that no counter is enumerated.
const STEPWISE_RANKS: usize = 16;

/// A wait for one assumption.
pub(super) struct Waiting<'a> {
    assumption: &'a Assumption,
    /// The target, and the states that wait for it.
    pub states: Set,
    /// The steps by which each of them reaches the target.
    moves: &'a Split,
}

/// Some wait that adds states to `target`, if there is one.
pub(super) fn any_wait<'a>(
    region: &Region<'a>,
    target: &Set,
) -> Result<Option<Waiting<'a>>, Interrupted> {
    let moves = region.game.cooperative()?;
    for assumption in candidates(region, target)? {
        let states = wait(region, assumption, target, &moves.whole, None)?;
        if states != *target {
            return Ok(Some(Waiting { assumption, states, moves }));
        }
    }
    Ok(None)
}

/// The most honest wait that adds states to `target`: one in which the assumption's own events lead
/// there, or else one in which they do wherever they can meet the assumption, or else any.
pub(super) fn honest_wait<'a>(
    region: &Region<'a>,
    target: &Set,
) -> Result<Option<Waiting<'a>>, Interrupted> {
    let (game, candidates) = (region.game, candidates(region, target)?);
    for &assumption in &candidates {
        let moves = assumption.moves()?;
        let states = wait(region, assumption, target, &moves.whole, None)?;
        if states != *target {
            return Ok(Some(Waiting { assumption, states, moves }));
        }
    }
    let (moves, mut withholding) = (game.cooperative()?, None);
    for assumption in candidates {
        let widest = wait(region, assumption, target, &moves.whole, None)?;
        if widest == *target {
            continue;
        }
        let near = assumption.within_reach(&region.states)?;
        let states = wait(region, assumption, target, &moves.whole, Some(&near))?;
        if states != *target {
            return Ok(Some(Waiting { assumption, states, moves }));
        }
        withholding.get_or_insert(Waiting { assumption, states: widest, moves });
    }
    Ok(withholding)
}

/// The assumptions, those first that the least state before `target` misses. In a fleet that is the
/// one to wait for.
fn candidates<'a>(region: &Region<'a>, target: &Set) -> Result<Vec<&'a Assumption>, Interrupted> {
    let mut assumptions = Vec::from_iter(&region.liveness.assumptions);
    if assumptions.len() > 1 {
        let outside = region.states.minus(target)?;
        let Some(state) = region.game.all.preimage(target, &outside)?.pick() else {
            return Ok(Vec::new());
        };
        assumptions.sort_by_cached_key(|assumption| assumption.states.contains(&state));
    }
    Ok(assumptions)
}

/// `target` with the states from which a run either reaches it or misses the assumption for ever,
/// while `moves` keep `target` reachable: the supervisor never makes the assumption impossible.
/// From the states of `near`, the assumption's own events have to.
///
/// νX. μV. target ∨ (¬assumption ∧ some successor in V ∧ every uncontrollable successor in X)
fn wait(
    region: &Region<'_>,
    assumption: &Assumption,
    target: &Set,
    moves: &System,
    near: Option<&Set>,
) -> Result<Set, Interrupted> {
    let (game, outside) = (region.game, region.states.minus(target)?);
    let waiting = greatest_fixpoint(outside.minus(&assumption.states)?, |x| {
        let x = leading_to(moves, target, x)?;
        if x.is_empty() {
            return Ok(x);
        }
        let x = x.minus(&game.uncontrollable.saturate_backward(&outside.minus(&x)?, &outside)?)?;
        let Some(near) = near else { return Ok(x) };
        x.minus(&near.minus(&leading_to(&assumption.moves()?.whole, target, &x)?)?)
    })?;
    waiting.or(target)
}

/// The states of `within` from which steps inside it lead to `target`.
pub(super) fn leading_to(moves: &System, target: &Set, within: &Set) -> Result<Set, Interrupted> {
    moves.saturate_backward(&moves.preimage(target, within)?, within)
}

impl Waiting<'_> {
    /// Adds its ranks to `layers`, the last of which is its target.
    pub fn rank(&self, layers: &mut Vec<Layer<Set>>) -> Result<(), Interrupted> {
        let (first, mut direction) = (layers.len(), Direction::Down);
        while let Some(y) = layers.last().map(|it| &it.states).filter(|y| **y != self.states) {
            layers.push(match (layers.len() - first) / STEPWISE_RANKS {
                0 => {
                    Layer::new(self.moves.whole.preimage(y, &self.states)?.or(y)?, Moves::Lowering)
                }
                1 => {
                    direction = direction.reversed();
                    let states = self.moves.approach(y, direction, &self.states)?;
                    Layer::new(states, Moves::Going(direction))
                }
                _ => Layer::new(self.states.clone(), Moves::Any),
            });
        }
        let wait = Wait::Assumption { goal: self.assumption.position, top: layers.len() - 1 };
        layers[first..].iter_mut().for_each(|layer| layer.wait = Some(wait));
        Ok(())
    }
}
