//! A loop on which the supervisor heads for a goal, and the plant keeps setting it back.
//!
//! Any loop inside a losing layer misses the goal, but most would leave the reader wondering why
//! the supervisor does not try harder.

use omegasup_symbolic_ops::{Interrupted, Set};
use rustc_hash::FxHashMap;

use crate::verify::dynamics::Dynamics;
use crate::verify::paths::Path;

/// A longer run would explain nothing.
const MOST_STEPS: usize = 1000;

pub(super) struct Counterstrategy<'a> {
    pub all: &'a Dynamics<'a>,
    pub uncontrollable: &'a Dynamics<'a>,
    pub assumptions: &'a [Set],
    /// The states in which the plant can keep the run from the goal.
    pub layer: &'a Set,
}

impl Counterstrategy<'_> {
    /// A lasso inside the layer from `start`, on which every assumption recurs. The supervisor takes
    /// a shortest way to `winning`. `None` if it has none, or the run grows too long.
    pub fn lasso(&self, start: &Set, winning: &Set) -> Result<Option<Path>, Interrupted> {
        let Some(mut path) = start.pick().map(Path::at) else { return Ok(None) };
        let Self { uncontrollable: plant, assumptions, layer, .. } = *self;
        let circling = plant.on_cycles(&self.all.reached(start, layer)?, assumptions)?;
        let unaided = plant.reaching(&circling, layer)?;
        let rings = if unaided.contains(path.end()) { Vec::new() } else { self.rings(winning)? };
        let mut rounds = FxHashMap::default();
        while !unaided.contains(path.end()) {
            if let Some(loop_start) = rounds.insert(path.end().clone(), path.events.len()) {
                return Ok(Some(Path { loop_start: Some(loop_start), ..path }));
            }
            match self.round(&self.all.at_end(&path)?, &rings)? {
                Some(round) if path.events.len() < MOST_STEPS => path.append(round),
                _ => return Ok(None),
            }
        }
        let rest = plant.lasso(&plant.at_end(&path)?, &circling, assumptions, layer)?;
        Ok(rest.map(|rest| path.followed_by(rest)))
    }

    /// The states of the layer by their distance from `winning`, the closest first.
    fn rings(&self, winning: &Set) -> Result<Vec<Set>, Interrupted> {
        let (system, mut farther, mut rings) = (self.all.system()?, self.layer.clone(), Vec::new());
        let mut ring = system.preimage(winning, &farther)?;
        while !ring.is_empty() && rings.len() < MOST_STEPS {
            self.all.arena.monitor().count_iteration();
            farther = farther.minus(&ring)?;
            let next = system.preimage(&ring, &farther)?;
            rings.push(std::mem::replace(&mut ring, next));
        }
        Ok(rings)
    }

    /// One move, and then a visit to each assumption.
    fn round(&self, here: &Set, rings: &[Set]) -> Result<Option<Path>, Interrupted> {
        let Some(mut round) = self.best_move(here, rings)? else { return Ok(None) };
        let fair = self.all.tour(&mut round, self.assumptions, self.layer)?;
        Ok(fair.then_some(round))
    }

    /// The plant's step to the farthest ring, or else the supervisor's to the closest.
    fn best_move(&self, here: &Set, rings: &[Set]) -> Result<Option<Path>, Interrupted> {
        let plant = rings.iter().rev().chain([self.layer]).map(|ring| (self.uncontrollable, ring));
        for (moves, ring) in plant.chain(rings.iter().map(|ring| (self.all, ring))) {
            if let Some(step) = moves.step(here, ring)? {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }
}
