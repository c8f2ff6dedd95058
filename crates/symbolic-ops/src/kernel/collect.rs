//! Garbage collection by compaction.

use super::node::{FALSE, Node, NodeId, TRUE};
use super::store::Store;
use crate::Interrupted;

/// The next collection is due when the nodes have grown to this multiple of the survivors.
const GROWTH_BETWEEN_COLLECTIONS: usize = 3;
const DEAD: NodeId = NodeId::MAX;

impl Store {
    /// May renumber every node. Only the ids in `roots` and `frames` are kept up to date.
    #[inline(always)]
    pub(super) fn collect_if_crowded(&mut self) -> Result<(), Interrupted> {
        // The margin lets the kernel in progress finish before the tables have to double.
        if self.nodes.len() >= self.crowded - self.crowded / 8 {
            self.collect()?;
        }
        self.settled = self.nodes.len();
        Ok(())
    }

    /// The nodes that are no garbage.
    pub(super) fn nodes_in_use(&self) -> usize {
        self.mark().into_iter().filter(|&mark| mark != DEAD).count()
    }

    /// For each node, `DEAD` unless it is needed.
    fn mark(&self) -> Vec<NodeId> {
        let mut marks = vec![DEAD; self.nodes.len()];
        for &id in self.roots.ids.iter().chain(&self.frames) {
            marks[id as usize] = TRUE;
        }
        // Children are older than their parents, so one pass marks, and one pass moves.
        for id in (2..self.nodes.len()).rev() {
            if marks[id] != DEAD {
                marks[self.nodes[id].low as usize] = TRUE;
                marks[self.nodes[id].high as usize] = TRUE;
            }
        }
        marks
    }

    #[cold]
    pub(super) fn collect(&mut self) -> Result<(), Interrupted> {
        self.report();
        let mut new_ids = self.mark();
        new_ids[..2].copy_from_slice(&[FALSE, TRUE]);
        let mut survivors = 2;
        for id in 2..self.nodes.len() {
            if new_ids[id] != DEAD {
                let Node { level, low, high } = self.nodes[id];
                let (low, high) = (new_ids[low as usize], new_ids[high as usize]);
                self.nodes[survivors] = Node { level, low, high };
                new_ids[id] = survivors as NodeId;
                survivors += 1;
            }
        }
        self.nodes.truncate(survivors);
        for id in self.roots.ids.iter_mut().chain(&mut self.frames) {
            *id = new_ids[*id as usize];
        }
        let new_id = |id: NodeId| Some(new_ids[id as usize]).filter(|&id| id != DEAD);
        self.cache = self.cache.renumbered(self.cache.slots(), new_id);
        self.rebuild_unique();
        let due = (GROWTH_BETWEEN_COLLECTIONS * survivors).next_power_of_two();
        self.crowded = match self.monitor.forced().collections {
            true => survivors + survivors / 4,
            false => self.crowded.max(due).max(self.capacity),
        };
        self.settled = survivors;
        if let Some(reordering) = &mut self.reordering {
            reordering.census = reordering.census.saturating_sub(new_ids.len() - survivors);
        }
        self.monitor.check()
    }
}

#[cfg(test)]
mod tests {
    use crate::{Arena, BigUint, Bit, Forced, Interrupted, Monitor, Transition};

    /// A token that moves along a row of bits, leaving a trail that it may also wipe.
    #[test]
    fn saturation_survives_collections_midway() -> Result<(), Interrupted> {
        const BITS: u16 = 40;
        let forced = Forced { collections: true, ..Forced::default() };
        let arena = Arena::new(BITS.into(), &Monitor::default().forcing(forced));
        let mut relations = Vec::new();
        for bit in 1..BITS {
            let toggles = arena.current(Bit(bit))?.xor(&arena.next(Bit(bit))?)?;
            let pairs = toggles.and(&arena.current(Bit((bit * 7 + 3) % bit))?)?;
            let transition = Transition::new(pairs.to_bdd(), vec![Bit(bit)]).unwrap();
            relations.push(arena.relation(&transition)?);
        }
        let mut start = crate::Valuation::zeros(BITS.into());
        start.set(Bit(0), true);
        let first_is_set = arena.current(Bit(0))?;
        let system = arena.system(&relations)?;
        let reached = system.saturate_forward(&arena.listing([&start])?, &arena.constant(true))?;
        assert_eq!(reached, first_is_set);
        assert_eq!(reached.count()?, BigUint::from(1u64 << (BITS - 1)));
        assert!(arena.store().crowded > 0, "no collection took place");
        Ok(())
    }
}
