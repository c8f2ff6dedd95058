//! Systems: the relations of several events, arranged for saturation.
//!
//! A system is a list of relations in the order of their first bits. A cell of the list has the
//! level of its relation, the relation as `low` and the rest as `high`; `FALSE` ends it. Relations
//! that start at the same bit are united, unless the union would be far larger than they are.

use rustc_hash::FxHashSet;

use super::cache::{Key, Op};
use super::node::{FALSE, Node, NodeId, Outcome};
use super::store::Store;
use crate::Interrupted;

/// A union may have this many new matrices beyond twice those of its smaller operand.
const SPARE_MATRICES: usize = 1000;
/// Most unions visit fewer matrices than this, and are not worth tables of those that were seen.
const TINY_UNION: usize = 64;

impl Store {
    pub fn system(&mut self, mut relations: Vec<NodeId>) -> Outcome {
        relations.sort_by_key(|&relation| self.level(relation));
        relations
            .into_iter()
            .rev()
            .try_fold(FALSE, |system, relation| self.insert(relation, system))
    }

    pub(super) fn relations_of(&self, system: NodeId) -> Vec<NodeId> {
        self.split_before(system, u32::MAX).0
    }

    /// The system of what `convert` makes of each relation.
    pub fn map_system(
        &mut self,
        system: NodeId,
        convert: impl Fn(&mut Self, NodeId) -> Outcome,
    ) -> Outcome {
        let converted =
            self.relations_of(system).into_iter().map(|relation| convert(self, relation));
        let converted = converted.collect::<Result<_, _>>()?;
        self.system(converted)
    }

    /// The transitions of a system that keep the bit at `level` at the value `half`.
    #[inline(always)]
    pub(super) fn keeping(&mut self, system: NodeId, level: u32, half: usize) -> Outcome {
        if self.level(system) != level {
            return Ok(system);
        }
        self.cached(Key::new(Op::Keeping, system, half as NodeId, FALSE), |store| {
            let (first, rest) = store.split_before(system, level + 1);
            first.into_iter().rev().try_fold(rest, |system, relation| {
                store.insert(store.matrix(relation, level)[half][half], system)
            })
        })
    }

    /// The relations of a system that start above `level`, and the system of the others.
    fn split_before(&self, mut system: NodeId, level: u32) -> (Vec<NodeId>, NodeId) {
        let mut relations = Vec::new();
        while system != FALSE && self.level(system) < level {
            relations.push(self.get(system).low);
            system = self.get(system).high;
        }
        (relations, system)
    }

    fn insert(&mut self, relation: NodeId, system: NodeId) -> Outcome {
        if relation == FALSE {
            return Ok(system);
        }
        self.cached(Key::new(Op::Insert, relation, system, FALSE), |store| {
            let (level, first) = (store.level(relation), store.get(system));
            if system == FALSE || level < first.level {
                store.cell(relation, system)
            } else if level > first.level {
                // A list can be longer than the bits, for which the stack is sized.
                let rest = stacker::maybe_grow(store.stack / 2, store.stack, || {
                    store.insert(relation, first.high)
                })?;
                store.cell(first.low, rest)
            } else if store.unite_cheaply(relation, first.low)? {
                let united = store.union(relation, first.low)?;
                // A union can lose its first matrix, and then belongs further down.
                if store.level(united) == level {
                    store.cell(united, first.high)
                } else {
                    store.insert(united, first.high)
                }
            } else {
                store.cell(relation, system)
            }
        })
    }

    fn cell(&mut self, relation: NodeId, rest: NodeId) -> Outcome {
        self.intern(Node { level: self.level(relation), low: relation, high: rest })
    }

    /// What is left of `budget` after a visit to each pair of matrices on each path of a union.
    fn left_after_union(&self, a: NodeId, b: NodeId, budget: usize) -> Option<usize> {
        if a == FALSE || b == FALSE || a == b {
            return Some(budget);
        }
        let level = self.level(a).min(self.level(b));
        let (a, b) = (self.matrix(a, level), self.matrix(b, level));
        let mut entries = a.as_flattened().iter().zip(b.as_flattened());
        entries.try_fold(budget.checked_sub(1)?, |left, (&a, &b)| self.left_after_union(a, b, left))
    }

    fn unite_cheaply(&mut self, a: NodeId, b: NodeId) -> Result<bool, Interrupted> {
        if self.left_after_union(a, b, TINY_UNION).is_some() {
            return Ok(true);
        }
        let (mut pairs, mut of_a, mut of_b) =
            (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            if a != FALSE && b != FALSE && a != b && pairs.insert((a, b)) {
                self.tick()?;
                of_a.insert(a);
                of_b.insert(b);
                if pairs.len() > SPARE_MATRICES + 2 * of_a.len().min(of_b.len()) {
                    return Ok(false);
                }
                let level = self.level(a).min(self.level(b));
                let (a, b) = (self.matrix(a, level), self.matrix(b, level));
                pending.extend(a.into_iter().flatten().zip(b.into_iter().flatten()));
            }
        }
        Ok(true)
    }
}
