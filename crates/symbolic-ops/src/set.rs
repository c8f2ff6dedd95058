//! Sets of states inside an arena.

use biodivine_lib_bdd::Bdd;
use num_bigint::BigUint;

use crate::arena::Root;
use crate::kernel::{FALSE, Kind, NodeId, Outcome, Store, TRUE};
use crate::{Arena, Bit, Interrupted, Monitor, Relation, Valuation};

/// A set of states in an [`Arena`]. Cloning and comparing take constant time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Set(pub(crate) Root);

impl Set {
    /// The arena that holds it.
    pub fn arena(&self) -> &Arena {
        &self.0.arena
    }

    /// Whether it has no state.
    pub fn is_empty(&self) -> bool {
        self.0.id() == FALSE
    }

    /// Whether it has every state.
    pub fn is_full(&self) -> bool {
        self.0.id() == TRUE
    }

    /// The intersection.
    pub fn and(&self, other: &Self) -> Result<Self, Interrupted> {
        self.binary(other, Store::and)
    }

    /// The union.
    pub fn or(&self, other: &Self) -> Result<Self, Interrupted> {
        self.binary(other, Store::or)
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Result<Self, Interrupted> {
        self.binary(other, Store::minus)
    }

    /// The complement.
    pub fn not(&self) -> Result<Self, Interrupted> {
        self.arena().constant(true).minus(self)
    }

    /// The symmetric difference.
    pub fn xor(&self, other: &Self) -> Result<Self, Interrupted> {
        self.select(&other.not()?, other)
    }

    /// `then` inside this set, and `otherwise` outside it.
    pub fn select(&self, then: &Self, otherwise: &Self) -> Result<Self, Interrupted> {
        let kernel = |store: &mut Store, test, [then, otherwise]: [NodeId; 2]| {
            store.select(test, then, otherwise)
        };
        self.0.apply([&then.0, &otherwise.0], kernel).map(Self)
    }

    /// Whether the two have a state in common. Builds no node.
    pub fn meets(&self, other: &Self) -> Result<bool, Interrupted> {
        Ok(self.binary(other, Store::meets)?.is_full())
    }

    /// Whether every state of this set is in `other`. Builds no node.
    pub fn is_subset(&self, other: &Self) -> Result<bool, Interrupted> {
        Ok(self.binary(other, Store::exceeds)?.is_empty())
    }

    /// A set that agrees with this one on `care` and is usually smaller (Coudert and Madre's
    /// restrict). It depends on no bit that this one does not.
    pub fn simplify(&self, care: &Self) -> Result<Self, Interrupted> {
        self.binary(care, Store::simplify)
    }

    /// The states that differ from one of this set at most in `bits`.
    pub fn forget(&self, bits: &[Bit]) -> Result<Self, Interrupted> {
        self.along(bits, 0, Store::exists)
    }

    /// Quantifies the next values of `bits` away.
    pub fn forget_next(&self, bits: &[Bit]) -> Result<Self, Interrupted> {
        self.along(bits, 1, Store::exists)
    }

    /// The same predicate about the next values of the sorted `bits`, and the current values of
    /// all others. This set must be about current values alone.
    pub fn primed(&self, bits: &[Bit]) -> Result<Self, Interrupted> {
        self.along(bits, 0, Store::primed)
    }

    /// The states that differ from one of this set only below `last` in the arena's order.
    pub fn down_to(&self, last: Bit) -> Result<Self, Interrupted> {
        self.binary(&self.arena().current(last)?, Store::down_to)
    }

    /// For each place in the arena's order, the non-empty sets that this set of states becomes when
    /// the bits above get values; `None` if there are more than `most` at some place.
    ///
    /// What concerns only the bits from a place on can be asked of its cuts instead of the set, and
    /// then rebuilds nothing above them.
    pub fn cuts(&self, most: usize) -> Option<Vec<Vec<Self>>> {
        let (arena, mut cuts) = (self.arena(), Vec::new());
        let mut ids = vec![self.0.id()];
        for place in 0..arena.bits() as u16 {
            ids.retain(|&id| id != FALSE);
            ids.sort_unstable();
            ids.dedup();
            if ids.len() > most {
                return None;
            }
            cuts.push(ids.iter().map(|&id| Self(arena.root(id, Kind::Set))).collect());
            let store = arena.store();
            ids = ids.iter().flat_map(|&id| store.cofactors(id, Bit(place).level())).collect();
        }
        Some(cuts)
    }

    /// The exact number of states.
    pub fn count(&self) -> Result<BigUint, Interrupted> {
        self.arena().run(|store| store.count(self.0.within(store), self.arena().bits()))
    }

    /// The number of decision nodes.
    pub fn size(&self) -> usize {
        self.arena().store().descendants(self.0.id()).len()
    }

    /// The bits that it depends on, in order.
    pub fn support(&self) -> Vec<Bit> {
        self.arena().store().support(self.0.id())
    }

    /// Whether it holds a state.
    pub fn contains(&self, state: &Valuation) -> bool {
        self.arena().store().contains(self.0.id(), state)
    }

    /// Its states, lazily and in ascending order.
    pub fn states(&self) -> impl Iterator<Item = Valuation> + '_ {
        let bits = self.arena().bits();
        let first = self.arena().store().state_after(self.0.id(), None, bits);
        std::iter::successors(first, move |last| {
            self.arena().store().state_after(self.0.id(), Some(last), bits)
        })
    }

    /// Its least state, if it has one.
    pub fn pick(&self) -> Option<Valuation> {
        self.arena().store().state_after(self.0.id(), None, self.arena().bits())
    }

    /// Copies it out of the arena.
    ///
    /// # Panics
    /// If the arena [is reordered](Arena::is_reordered), and the set has more nodes with ascending
    /// bits than an arena can hold.
    pub fn to_bdd(&self) -> Bdd {
        let (store, bits) = (self.arena().store(), self.arena().bits());
        if store.order.ascends() || self.0.id() <= TRUE {
            return store.export(self.0.id(), bits);
        }
        let ascending = Arena::new(bits, &Monitor::default());
        let copy = ascending.build(|copy| copy.copy(&store, self.0.id()));
        Self(copy.expect("the set fits an arena")).to_bdd()
    }

    /// Runs a kernel with the cube of `bits`: their current values, or with `offset` 1 their next.
    fn along(
        &self,
        bits: &[Bit],
        offset: u32,
        kernel: fn(&mut Store, NodeId, NodeId) -> Outcome,
    ) -> Result<Self, Interrupted> {
        let kernel = |store: &mut Store, set, []: [NodeId; 0]| {
            let cube = store.cube(store.order.levels_of(bits).into_iter().map(|it| it + offset))?;
            kernel(store, set, cube)
        };
        self.0.apply([], kernel).map(Self)
    }

    fn binary(
        &self,
        other: &Self,
        kernel: impl Fn(&mut Store, NodeId, NodeId) -> Outcome,
    ) -> Result<Self, Interrupted> {
        self.0.apply([&other.0], |store, left, [right]| kernel(store, left, right)).map(Self)
    }
}

impl Relation {
    /// The transitions that raise a number, those that keep it, and those that lower it. Its binary
    /// `digits` are the sets in which each is 1, the most significant first.
    pub fn by_number(&self, digits: &[Set]) -> Result<[Self; 3], Interrupted> {
        let Some(any) = digits.first() else { panic!("a number has a digit") };
        let none = self.starting_in(&any.arena().constant(false))?;
        digits.iter().try_fold(
            [none.clone(), self.clone(), none],
            |[raising, keeping, lowering], one| {
                let zero = one.not()?;
                let going = |from, to| keeping.starting_in(from)?.ending_in(to);
                Ok([
                    raising.union(&going(&zero, one)?)?,
                    going(&zero, &zero)?.union(&going(one, one)?)?,
                    lowering.union(&going(one, &zero)?)?,
                ])
            },
        )
    }
}
