//! Reading a diagram without building nodes.

use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::node::{FALSE, NodeId, TRUE};
use super::store::Store;
use crate::{Bit, Interrupted, Valuation};

impl Store {
    /// The decision nodes under `root`, itself included, each after its children.
    ///
    /// The order depends on the diagram alone, and is the one that `Bdd`'s own operations give.
    pub fn descendants(&self, root: NodeId) -> Vec<NodeId> {
        self.descendants_of_all(&[root])
    }

    pub fn descendants_of_all(&self, roots: &[NodeId]) -> Vec<NodeId> {
        // Most diagrams are those of single events, and fit without growing the tables.
        const USUAL_NODES: usize = 56;
        let mut seen = FxHashSet::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher);
        let mut order = Vec::with_capacity(USUAL_NODES);
        let mut pending = Vec::with_capacity(USUAL_NODES);
        pending.extend(roots.iter().rev().map(|&root| (root, false)));
        while let Some((id, children_done)) = pending.pop() {
            if children_done {
                order.push(id);
            } else if id > TRUE && seen.insert(id) {
                pending.extend([(id, true), (self.get(id).low, false), (self.get(id).high, false)]);
            }
        }
        order
    }

    pub fn support(&self, root: NodeId) -> Vec<Bit> {
        let mut bits: Vec<_> =
            self.descendants(root).iter().map(|&id| self.order.bit_at(self.level(id))).collect();
        bits.sort_unstable();
        bits.dedup();
        bits
    }

    pub fn count(&mut self, root: NodeId, bits: usize) -> Result<BigUint, Interrupted> {
        // Each count is over the bits from the node's own to the last.
        let mut counts = FxHashMap::from_iter([(FALSE, BigUint::ZERO), (TRUE, BigUint::from(1u8))]);
        let first_bit = |store: &Self, id| (store.level(id) as usize / 2).min(bits);
        for id in self.descendants(root) {
            let below = |child| {
                &counts[&child] << (first_bit(self, child) - first_bit(self, id)).saturating_sub(1)
            };
            let count = below(self.get(id).low) + below(self.get(id).high);
            counts.insert(id, count);
            self.tick()?;
        }
        Ok(&counts[&root] << first_bit(self, root))
    }

    pub fn contains(&self, mut set: NodeId, state: &Valuation) -> bool {
        while set > TRUE {
            let node = self.get(set);
            set = if state.get(self.order.bit_at(node.level)) { node.high } else { node.low };
        }
        set == TRUE
    }

    /// The least state of a set that is greater than its state `last`, or its least of all.
    pub fn state_after(
        &self,
        set: NodeId,
        last: Option<&Valuation>,
        bits: usize,
    ) -> Option<Valuation> {
        let all_bits = || self.order.bits().iter().copied();
        let Some(last) = last else {
            return (set != FALSE).then(|| self.complete(set, Valuation::zeros(bits), all_bits()));
        };
        let (mut rest, mut last_fork) = (set, None);
        for bit in all_bits() {
            let [low, high] = self.cofactors(rest, self.order.level_of(bit));
            if !last.get(bit) && high != FALSE {
                last_fork = Some((bit, high));
            }
            rest = if last.get(bit) { high } else { low };
        }
        let (fork, rest) = last_fork?;
        let mut state = last.clone();
        state.set(fork, true);
        Some(self.complete(
            rest,
            state,
            all_bits().skip(self.order.level_of(fork) as usize / 2 + 1),
        ))
    }

    /// Gives `bits` the least values that satisfy `set`.
    fn complete(
        &self,
        mut set: NodeId,
        mut state: Valuation,
        bits: impl Iterator<Item = Bit>,
    ) -> Valuation {
        for bit in bits {
            let [low, high] = self.cofactors(set, self.order.level_of(bit));
            state.set(bit, low == FALSE);
            set = if low == FALSE { high } else { low };
        }
        state
    }
}
