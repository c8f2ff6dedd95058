//! Kernels that apply a whole system to a set.
//!
//! They split the states by their first bit. The transitions that keep that bit form a system for
//! each half, so each event is met where it starts to act, and its work is shared between all that
//! lies above. Only the transitions that flip the bit lead from one half to the other.

use super::cache::{Key, Op};
use super::node::{FALSE, Node, NodeId, Outcome, TRUE};
use super::store::Store;

impl Store {
    /// `target` with the states of `room` that a system reaches from `source` by flipping the bit
    /// at `level` away from the value `half`.
    #[inline(always)]
    fn feed(
        &mut self,
        [source, mut target]: [NodeId; 2],
        mut system: NodeId,
        (level, half): (u32, usize),
        room: NodeId,
    ) -> Outcome {
        while self.level(system) == level {
            let Node { low: relation, high: rest, .. } = self.get(system);
            let fed = self.image(source, self.matrix(relation, level)[half][1 - half], room)?;
            (target, system) = (self.or(target, fed)?, rest);
        }
        Ok(target)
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
            let (states, room) = (store.cofactors(states, level), store.cofactors(within, level));
            let mut parts = [FALSE; 2];
            for half in 0..2 {
                let keeping = store.keeping(system, level, half)?;
                let kept = store.step(states[half], keeping, room[half])?;
                parts[half] =
                    store.feed([states[1 - half], kept], system, (level, 1 - half), room[half])?;
            }
            store.node(level, parts[0], parts[1])
        })
    }

    /// μY. seed ∨ step(Y, system, within)
    ///
    /// Each half is saturated on its own and then feeds the other, until neither grows. If it is
    /// cut short, its result is `FALSE` or the states that it has found so far.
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

            let keeping = self.keeping(self.frames[system_slot], level, half)?;
            let room = self.cofactors(self.frames[within_slot], level)[half];
            let saturated = self.saturate(self.frames[frame + half], keeping, room)?;
            if saturated != FALSE {
                self.frames[frame + half] = saturated;
            }

            let room = self.cofactors(self.frames[within_slot], level)[other];
            let halves = [saturated, self.frames[frame + other]];
            let united = self.feed(halves, self.frames[system_slot], (level, half), room)?;
            if self.is_cut_short() {
                break;
            }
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
