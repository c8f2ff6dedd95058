//! Kernels on systems.
//!
//! A system is a list of relations in the order of their first bits, at most one for each bit. A
//! cell of the list has the level of its relation, the relation as `low` and the rest as `high`;
//! `FALSE` ends it. Below a bit only the rest of the list matters, so a kernel that walks down a
//! set meets each event where it starts to act, and shares its work between all that lies above.

use super::cache::{Key, Op};
use super::store::{FALSE, Node, NodeId, Outcome, Store, TRUE};

impl Store {
    pub fn system(&mut self, mut relations: Vec<NodeId>) -> Outcome {
        relations.sort_by_key(|&relation| self.level(relation));
        relations
            .into_iter()
            .rev()
            .try_fold(FALSE, |system, relation| self.insert(relation, system))
    }

    pub fn reversed_system(&mut self, mut system: NodeId) -> Outcome {
        let mut relations = Vec::new();
        while system != FALSE {
            let cell = self.get(system);
            relations.push(self.reversed(cell.low)?);
            system = cell.high;
        }
        self.system(relations)
    }

    fn insert(&mut self, relation: NodeId, system: NodeId) -> Outcome {
        if relation == FALSE {
            return Ok(system);
        }
        self.cached(Key::new(Op::Insert, relation, system, FALSE), |store| {
            let (level, first) = (store.level(relation), store.get(system));
            let cell = if system == FALSE || level < first.level {
                Node { level, low: relation, high: system }
            } else if level == first.level {
                // A union can lose its first matrix, so it looks for its place again.
                let united = store.union(relation, first.low)?;
                return store.insert(united, first.high);
            } else {
                Node { high: store.insert(relation, first.high)?, ..first }
            };
            store.intern(cell)
        })
    }

    /// The relation of a system that starts at `level`, and the rest of the system.
    #[inline(always)]
    fn split(&self, system: NodeId, level: u32) -> (NodeId, NodeId) {
        let first = self.get(system);
        if first.level == level { (first.low, first.high) } else { (FALSE, system) }
    }

    /// The image under every relation of a system.
    pub fn step(&mut self, states: NodeId, system: NodeId, within: NodeId) -> Outcome {
        if states == FALSE || system == FALSE || within == FALSE {
            return Ok(FALSE);
        }
        if self.get(system).low == TRUE {
            return self.and(states, within);
        }
        self.cached(Key::new(Op::Step, states, system, within), |store| {
            let level = store.level(states).min(store.level(system)).min(store.level(within));
            let (first, rest) = store.split(system, level);
            let (parts, room) = (store.cofactors(states, level), store.cofactors(within, level));
            let (low, high) =
                (store.step(parts[0], rest, room[0])?, store.step(parts[1], rest, room[1])?);
            let below = store.node(level, low, high)?;
            let here = store.image(states, first, within)?;
            store.or(below, here)
        })
    }

    /// μY. seed ∨ step(Y, system, within)
    ///
    /// Each half of the states, by their first bit, is saturated under the transitions that keep
    /// that bit; the transitions that flip it then feed the other half, until neither grows.
    #[inline(always)]
    pub fn saturate(&mut self, seed: NodeId, system: NodeId, within: NodeId) -> Outcome {
        if seed <= TRUE || within == FALSE || seed == within || self.get(system).low <= TRUE {
            return Ok(seed);
        }
        let key = Key::new(Op::Saturate, seed, system, within);
        self.cache.get(key).map_or_else(|| self.saturate_inner(seed, system, within), Ok)
    }

    fn saturate_inner(&mut self, seed: NodeId, system: NodeId, within: NodeId) -> Outcome {
        let level = self.level(seed).min(self.level(system)).min(self.level(within));
        // Garbage may be collected during the loop, so all its nodes live in a frame.
        let frame = self.frames.len();
        let [low, high] = self.cofactors(seed, level);
        self.frames.extend([low, high, seed, system, within]);
        let (system_slot, within_slot) = (frame + 3, frame + 4);
        let mut grown = [low != FALSE, high != FALSE];
        while let Some(half) = grown.iter().position(|&grown| grown) {
            let other = 1 - half;
            grown[half] = false;
            self.collect_if_crowded()?;

            let (first, rest) = self.split(self.frames[system_slot], level);
            let keeping = self.insert(self.matrix(first, level)[half][half], rest)?;
            let room = self.cofactors(self.frames[within_slot], level)[half];
            let saturated = self.saturate(self.frames[frame + half], keeping, room)?;
            self.frames[frame + half] = saturated;

            let (first, _) = self.split(self.frames[system_slot], level);
            let room = self.cofactors(self.frames[within_slot], level)[other];
            let fed = self.image(saturated, self.matrix(first, level)[half][other], room)?;
            let united = self.or(self.frames[frame + other], fed)?;
            grown[other] |= united != self.frames[frame + other];
            self.frames[frame + other] = united;
        }
        let [low, high, seed, system, within] =
            std::array::from_fn(|slot| self.frames[frame + slot]);
        self.frames.truncate(frame);
        let unchanged = [low, high] == self.cofactors(seed, level);
        let result = if unchanged { seed } else { self.node(level, low, high)? };
        self.cache.put(Key::new(Op::Saturate, result, system, within), result);
        self.remember(Key::new(Op::Saturate, seed, system, within), result)
    }
}
