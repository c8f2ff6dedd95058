//! Several sets outside an arena, with their nodes still shared.

use rustc_hash::FxHashMap;

use crate::kernel::{FALSE, TRUE};
use crate::{Arena, Bit, Set};

/// The diagrams of several sets of states. Unlike `Bdd`s they share their common parts.
#[derive(Clone, Debug)]
pub struct Forest {
    decisions: Vec<Decision>,
    roots: Vec<Branch>,
}

/// A diagram of a [`Forest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Branch {
    /// All states, or none.
    Constant(bool),
    /// The decision at this position of [`Forest::decisions`].
    Decision(usize),
}

/// A test of one bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decision {
    /// The bit.
    pub bit: Bit,
    /// What follows when it is false, and when it is true.
    pub branches: [Branch; 2],
}

impl Arena {
    /// Copies sets out of the arena together.
    pub fn forest(&self, sets: &[Set]) -> Forest {
        let store = self.store();
        let roots: Vec<_> = sets.iter().map(|set| set.0.within(&store)).collect();
        let mut branches = FxHashMap::from_iter([
            (FALSE, Branch::Constant(false)),
            (TRUE, Branch::Constant(true)),
        ]);
        let mut decisions = Vec::new();
        for id in store.descendants_of_all(&roots) {
            let level = store.level(id);
            let children = store.cofactors(id, level).map(|child| branches[&child]);
            branches.insert(id, Branch::Decision(decisions.len()));
            decisions.push(Decision { bit: store.order.bit_at(level), branches: children });
        }
        Forest { decisions, roots: roots.iter().map(|root| branches[root]).collect() }
    }
}

impl Forest {
    /// Every decision, each after those that follow it.
    pub fn decisions(&self) -> &[Decision] {
        &self.decisions
    }

    /// The diagram of each set.
    pub fn roots(&self) -> &[Branch] {
        &self.roots
    }
}
