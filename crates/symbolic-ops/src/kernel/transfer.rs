//! Diagrams into and out of a store.

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable};
use rustc_hash::FxHashMap;

use super::node::{FALSE, NodeId, Outcome, TRUE};
use super::store::Store;
use crate::Bit;

impl Store {
    pub fn import(&mut self, bdd: &Bdd) -> Outcome {
        let mut ids = vec![None; bdd.size().max(2)];
        ids[..2].copy_from_slice(&[Some(FALSE), Some(TRUE)]);
        self.import_node(bdd, bdd.root_pointer(), &mut ids)
    }

    fn import_node(&mut self, bdd: &Bdd, node: BddPointer, ids: &mut [Option<NodeId>]) -> Outcome {
        if let Some(id) = ids[node.to_index()] {
            return Ok(id);
        }
        let high = self.import_node(bdd, bdd.high_link_of(node), ids)?;
        let low = self.import_node(bdd, bdd.low_link_of(node), ids)?;
        let variable = bdd.var_of(node).to_index() as u32;
        let id =
            self.decide(self.order.level_of(Bit::at_level(variable)) + variable % 2, low, high)?;
        ids[node.to_index()] = Some(id);
        self.tick()?;
        Ok(id)
    }

    /// The set that is `low` or `high` by the variable at `level`, which need not be above them.
    pub fn decide(&mut self, level: u32, low: NodeId, high: NodeId) -> Outcome {
        if level < self.level(low).min(self.level(high)) {
            return self.node(level, low, high);
        }
        let variable = self.node(level, FALSE, TRUE)?;
        self.select(variable, high, low)
    }

    /// A set of another store, whatever its order.
    pub fn copy(&mut self, from: &Self, root: NodeId) -> Outcome {
        let mut ids = FxHashMap::from_iter([(FALSE, FALSE), (TRUE, TRUE)]);
        for id in from.descendants(root) {
            let node = from.get(id);
            let level = self.order.level_of(from.order.bit_at(node.level)) + node.level % 2;
            ids.insert(id, self.decide(level, ids[&node.low], ids[&node.high])?);
        }
        Ok(ids[&root])
    }

    /// The diagram as it is: the bits have to ascend.
    pub fn export(&self, root: NodeId, bits: usize) -> Bdd {
        let variables = 2 * bits as u16;
        let mut nodes = vec![BddNode::mk_zero(variables)];
        nodes.extend((root != FALSE).then(|| BddNode::mk_one(variables)));
        let mut pointers =
            FxHashMap::from_iter([(FALSE, BddPointer::zero()), (TRUE, BddPointer::one())]);
        for id in self.descendants(root) {
            let node = self.get(id);
            let variable = BddVariable::from_index(node.level as usize);
            pointers.insert(id, BddPointer::from_index(nodes.len()));
            nodes.push(BddNode::mk_node(variable, pointers[&node.low], pointers[&node.high]));
        }
        Bdd::from_nodes(&nodes).expect("an arena's diagrams are ordered and within its bits")
    }

    /// The set of the `sorted` rows, which give a value to the variable at each of `levels`. All
    /// rows agree before the position `first`.
    pub fn listing<T>(
        &mut self,
        sorted: &[T],
        levels: &[u32],
        first: usize,
        value: &impl Fn(&T, usize) -> bool,
    ) -> Outcome {
        let Some(&level) = levels.get(first).filter(|_| !sorted.is_empty()) else {
            return Ok(if sorted.is_empty() { FALSE } else { TRUE });
        };
        let (zeros, ones) = sorted.split_at(sorted.partition_point(|row| !value(row, first)));
        let low = self.listing(zeros, levels, first + 1, value)?;
        let high = self.listing(ones, levels, first + 1, value)?;
        self.tick()?;
        self.node(level, low, high)
    }
}
