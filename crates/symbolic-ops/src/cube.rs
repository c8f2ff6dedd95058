//! Quantification over a set of variables that is used again and again.

use crate::kernel::{NodeId, Store};
use crate::{Arena, Bit, Interrupted, Set};

/// A bit before a step, or after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    /// Its current value.
    Current(Bit),
    /// Its next value.
    Next(Bit),
}

/// Some [`Variable`]s of an arena.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cube(Set);

impl Variable {
    /// A number from 0 to twice the bits: that of the variable in a [`Bdd`](crate::Bdd).
    pub fn index(self) -> usize {
        match self {
            Self::Current(bit) => 2 * bit.index(),
            Self::Next(bit) => 2 * bit.index() + 1,
        }
    }

    pub(crate) fn of(bit: Bit, level: u32) -> Self {
        if level.is_multiple_of(2) { Self::Current(bit) } else { Self::Next(bit) }
    }

    pub(crate) fn level_in(self, store: &Store) -> u32 {
        match self {
            Self::Current(bit) => store.order.level_of(bit),
            Self::Next(bit) => store.order.level_of(bit) + 1,
        }
    }
}

impl Arena {
    /// The steps that its kernels have made: a clock that no noise disturbs.
    pub fn steps(&self) -> u64 {
        self.store().steps()
    }

    /// The nodes that are no garbage. Counting them takes a pass over all.
    pub fn nodes_in_use(&self) -> usize {
        self.store().in_use()
    }

    /// The cube of some variables, given in any order.
    pub fn cube(&self, variables: &[Variable]) -> Result<Cube, Interrupted> {
        let kernel = |store: &mut Store| {
            let mut levels = Vec::from_iter(variables.iter().map(|it| it.level_in(store)));
            levels.sort_unstable();
            levels.dedup();
            store.cube(levels.into_iter())
        };
        Ok(Cube(Set(self.build(kernel)?)))
    }
}

impl Set {
    /// ∃ cube. self ∧ other, without building the conjunction.
    pub fn and_exists(&self, other: &Self, cube: &Cube) -> Result<Self, Interrupted> {
        let kernel = |store: &mut Store, a, [b, cube]: [NodeId; 2]| store.and_exists(a, b, cube);
        self.0.apply([&other.0, &cube.0.0], kernel).map(Self)
    }

    /// ∀ cube. self → other, without building the implication.
    pub fn implies_forall(&self, other: &Self, cube: &Cube) -> Result<Self, Interrupted> {
        let kernel =
            |store: &mut Store, a, [b, cube]: [NodeId; 2]| store.implies_forall(a, b, cube);
        self.0.apply([&other.0, &cube.0.0], kernel).map(Self)
    }

    /// [`primed`](Self::primed) for the bits whose current values are in a cube.
    pub fn primed_in(&self, cube: &Cube) -> Result<Self, Interrupted> {
        self.0.apply([&cube.0.0], |store, set, [cube]| store.primed(set, cube)).map(Self)
    }

    /// The same predicate with current values in place of next ones.
    pub fn unprimed(&self) -> Result<Self, Interrupted> {
        self.0.apply([], |store, set, []| store.unprimed(set)).map(Self)
    }

    /// The variables that it depends on, the topmost first.
    pub fn variables(&self) -> Vec<Variable> {
        let store = self.arena().store();
        let nodes = store.descendants(self.0.within(&store));
        let mut levels = Vec::from_iter(nodes.into_iter().map(|id| store.level(id)));
        levels.sort_unstable();
        levels.dedup();
        levels.into_iter().map(|level| Variable::of(store.order.bit_at(level), level)).collect()
    }
}
