//! The home of shared diagrams, and the handles that keep them alive.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use biodivine_lib_bdd::Bdd;

use crate::kernel::{FALSE, Kind, NodeId, Occasion, Outcome, Store, TRUE};
use crate::{Bit, Interrupted, MAX_BITS, Monitor, Set, Valuation};

/// The stack that the deepest nest of kernels needs for each bit, with a wide margin.
const STACK_PER_BIT: usize = 2048;
const STACK_SLACK: usize = 64 * 1024;
const STACK_FOR_CALLERS: usize = 4 * 1024 * 1024;

fn kernel_stack(bits: usize) -> usize {
    STACK_SLACK + STACK_PER_BIT * bits
}

/// Diagrams over a fixed number of bits that share their nodes and a cache of results.
///
/// An arena belongs to one thread, and clones refer to the same one. It frees the nodes that no
/// [`Set`], [`Relation`](crate::Relation) or [`System`](crate::System) needs any more. The operands
/// of an operation must come from one arena.
#[derive(Clone)]
pub struct Arena(Rc<Shared>);

struct Shared {
    bits: usize,
    monitor: Monitor,
    store: RefCell<Store>,
}

impl Arena {
    /// An empty arena for states of `bits` bits.
    ///
    /// # Panics
    /// If `bits` exceeds [`MAX_BITS`].
    pub fn new(bits: usize, monitor: &Monitor) -> Self {
        assert!(bits <= MAX_BITS, "a state has at most {MAX_BITS} bits");
        let store = RefCell::new(Store::new(bits, kernel_stack(bits), monitor.clone()));
        Self(Rc::new(Shared { bits, monitor: monitor.clone(), store }))
    }

    /// The number of bits in a state.
    pub fn bits(&self) -> usize {
        self.0.bits
    }

    /// The monitor that it reports to.
    pub fn monitor(&self) -> &Monitor {
        &self.0.monitor
    }

    /// All states, or none.
    pub fn constant(&self, value: bool) -> Set {
        Set(self.root(if value { TRUE } else { FALSE }, Kind::Set))
    }

    /// The states in which a bit is set.
    pub fn current(&self, bit: Bit) -> Result<Set, Interrupted> {
        self.build(|store| store.node(store.order.level_of(bit), FALSE, TRUE)).map(Set)
    }

    /// The steps after which a bit is set: a building block of [`Transition`](crate::Transition)s.
    pub fn next(&self, bit: Bit) -> Result<Set, Interrupted> {
        self.build(|store| store.node(store.order.level_of(bit) + 1, FALSE, TRUE)).map(Set)
    }

    /// The states in which the ascending `bits` have the given values.
    pub fn current_values(&self, bits: &[(Bit, bool)]) -> Result<Set, Interrupted> {
        self.conjunction(bits, 0)
    }

    /// The steps after which the ascending `bits` have the given values.
    pub fn next_values(&self, bits: &[(Bit, bool)]) -> Result<Set, Interrupted> {
        self.conjunction(bits, 1)
    }

    /// With `offset` 1 the values are the next ones.
    fn conjunction(&self, bits: &[(Bit, bool)], offset: u32) -> Result<Set, Interrupted> {
        assert!(bits.is_sorted_by(|a, b| a.0 < b.0), "the bits do not ascend");
        let kernel = |store: &mut Store| {
            let literal = |&(bit, value): &(Bit, bool)| (store.order.level_of(bit) + offset, value);
            let mut literals = Vec::from_iter(bits.iter().map(literal));
            literals.sort_unstable();
            literals.into_iter().rev().try_fold(TRUE, |rest, (level, value)| {
                if value { store.node(level, FALSE, rest) } else { store.node(level, rest, FALSE) }
            })
        };
        self.build(kernel).map(Set)
    }

    /// Copies a diagram into the arena.
    pub fn import(&self, bdd: &Bdd) -> Result<Set, Interrupted> {
        self.build(|store| store.import(bdd)).map(Set)
    }

    /// The set of exactly these states.
    pub fn listing<'a>(
        &self,
        states: impl IntoIterator<Item = &'a Valuation>,
    ) -> Result<Set, Interrupted> {
        let mut sorted: Vec<_> = states.into_iter().collect();
        let levels: Vec<_> = (0..self.bits()).map(|bit| Bit(bit as u16).level()).collect();
        let kernel = |store: &mut Store| {
            let order = store.order.bits().to_vec();
            if store.order.ascends() {
                sorted.sort_unstable();
            } else {
                sorted.sort_by_cached_key(|state| {
                    Vec::from_iter(order.iter().map(|&it| state.get(it)))
                });
            }
            store.listing(&sorted, &levels, 0, &|state, position| state.get(order[position]))
        };
        self.build(kernel).map(Set)
    }

    /// The steps in which the ascending `bits`, the most significant first, go from the first
    /// number of one of `pairs` to its second. There are at most 64 bits.
    pub fn listing_steps(
        &self,
        bits: &[Bit],
        pairs: impl IntoIterator<Item = (u64, u64)>,
    ) -> Result<Set, Interrupted> {
        assert!(bits.len() <= 64 && bits.is_sorted_by(|a, b| a < b), "the bits hold no number");
        let pairs = Vec::from_iter(pairs);
        let kernel = |store: &mut Store| {
            // The levels from the bottom up, each with its digit's place in the numbers.
            let digits = bits.iter().rev().map(|&bit| store.order.level_of(bit)).zip(0..);
            let mut digits: Vec<(u32, u32)> = digits.collect();
            digits.sort_unstable_by(|a, b| b.cmp(a));
            let spread = |number: u64| -> u128 {
                let places = digits.iter().enumerate();
                places.map(|(at, (_, digit))| u128::from(number >> digit & 1) << (2 * at)).sum()
            };
            let mut rows: Vec<_> =
                pairs.iter().map(|&(now, next)| spread(now) << 1 | spread(next)).collect();
            rows.sort_unstable();
            let levels = Vec::from_iter(digits.iter().rev().flat_map(|&(it, _)| [it, it + 1]));
            store.listing(&rows, &levels, 0, &|row, at| row >> (levels.len() - 1 - at) & 1 == 1)
        };
        self.build(kernel).map(Set)
    }

    /// The intersection of `sets`.
    pub fn all(&self, sets: impl IntoIterator<Item = Set>) -> Result<Set, Interrupted> {
        self.fold_upwards(sets, true, Set::and)
    }

    /// The union of `sets`.
    pub fn any(&self, sets: impl IntoIterator<Item = Set>) -> Result<Set, Interrupted> {
        self.fold_upwards(sets, false, Set::or)
    }

    // From the bottom up and in pairs, so that no long prefix is rebuilt for each operand.
    fn fold_upwards(
        &self,
        sets: impl IntoIterator<Item = Set>,
        neutral: bool,
        combine: fn(&Set, &Set) -> Result<Set, Interrupted>,
    ) -> Result<Set, Interrupted> {
        let sets: Vec<_> = sets.into_iter().collect();
        // The levels are noted once, since the order may change on the way.
        let mut sets: Vec<_> =
            sets.into_iter().map(|set| (self.store().level(set.0.id()), set)).collect();
        sets.sort_by_key(|(level, _)| *level);
        let mut result = self.constant(neutral);
        while let Some(&(level, _)) = sets.last() {
            let start = sets.partition_point(|(other, _)| *other < level);
            let mut peers: Vec<_> = sets.drain(start..).map(|(_, set)| set).collect();
            while peers.len() > 1 {
                let pair = |pair: &[Set]| combine(&pair[0], &pair[pair.len() - 1]);
                peers = peers.chunks(2).map(pair).collect::<Result<_, _>>()?;
            }
            result = combine(&peers[0], &result)?;
        }
        Ok(result)
    }

    /// Begins a phase of the monitor, after adding this arena's work to the last one.
    pub fn begin(&self, phase: &'static str) {
        self.0.store.borrow_mut().report();
        self.monitor().begin(phase);
    }

    /// The result of `work`, or `None` if it takes this arena more than about `most` kernel steps.
    pub fn within_steps<T>(
        &self,
        most: u64,
        work: impl FnOnce() -> Result<T, Interrupted>,
    ) -> Result<Option<T>, Interrupted> {
        let (outer, own) = (self.store().last_step, self.store().steps.saturating_add(most));
        self.store_mut().last_step = outer.min(own);
        let result = work();
        self.store_mut().last_step = outer;
        match result {
            Err(Interrupted::Cancelled) if self.store().steps > own => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs a kernel on enough stack. It may collect garbage first, so it looks its operands up.
    pub(crate) fn run<T>(
        &self,
        kernel: impl FnOnce(&mut Store) -> Result<T, Interrupted>,
    ) -> Result<T, Interrupted> {
        let mut store = self.store_mut();
        store.prepare()?;
        let needed = kernel_stack(self.bits());
        stacker::maybe_grow(needed, needed, || kernel(&mut store))
    }

    /// Runs `work` on a stack that is deep enough for the kernels. Each kernel sees to that itself,
    /// but a new stack for each of many calls is slow.
    pub fn with_stack<T>(&self, work: impl FnOnce() -> T) -> T {
        let needed = kernel_stack(self.bits());
        stacker::maybe_grow(needed + STACK_SLACK, needed + STACK_FOR_CALLERS, work)
    }

    /// The set that a kernel gives.
    pub(crate) fn build(
        &self,
        kernel: impl FnMut(&mut Store) -> Outcome,
    ) -> Result<Root, Interrupted> {
        self.build_as(Kind::Set, kernel)
    }

    /// Runs a kernel, and again after each time that it is cut short to reorder.
    pub(crate) fn build_as(
        &self,
        kind: Kind,
        mut kernel: impl FnMut(&mut Store) -> Outcome,
    ) -> Result<Root, Interrupted> {
        self.resume(kind, |store, _| kernel(store))
    }

    /// The same for a kernel that can use what it gave when it was cut short, `FALSE` at first.
    pub(crate) fn resume(
        &self,
        kind: Kind,
        mut kernel: impl FnMut(&mut Store, NodeId) -> Outcome,
    ) -> Result<Root, Interrupted> {
        let mut unfinished: Option<Root> = None;
        loop {
            let so_far = |store: &Store| unfinished.as_ref().map_or(FALSE, |it| it.within(store));
            let result = self.root(self.run(|store| kernel(store, so_far(store)))?, kind);
            if !self.store().is_cut_short() {
                return Ok(result);
            }
            let occasion = match unfinished {
                None => Occasion::Growth,
                Some(_) => Occasion::RenewedGrowth,
            };
            if unfinished.is_none() || result.id() != FALSE {
                unfinished = Some(result);
            }
            self.with_stack(|| self.store_mut().reorder(occasion))?;
        }
    }

    pub(crate) fn store(&self) -> Ref<'_, Store> {
        self.0.store.borrow()
    }

    pub(crate) fn store_mut(&self) -> RefMut<'_, Store> {
        self.0.store.borrow_mut()
    }

    pub(crate) fn root(&self, id: NodeId, kind: Kind) -> Root {
        Root { arena: self.clone(), slot: self.store_mut().roots.hold(id, kind) }
    }
}

/// A node that survives garbage collection, which may renumber it.
pub(crate) struct Root {
    pub arena: Arena,
    slot: usize,
}

impl Root {
    pub fn id(&self) -> NodeId {
        self.within(&self.arena.store())
    }

    pub fn within(&self, store: &Store) -> NodeId {
        store.roots.get(self.slot)
    }

    fn kind(&self) -> Kind {
        self.arena.store().roots.kind(self.slot)
    }

    /// The set that a kernel makes of this node and `others`.
    pub fn apply<const N: usize>(
        &self,
        others: [&Self; N],
        kernel: impl Fn(&mut Store, NodeId, [NodeId; N]) -> Outcome,
    ) -> Result<Self, Interrupted> {
        self.apply_as(Kind::Set, others, kernel)
    }

    pub fn apply_as<const N: usize>(
        &self,
        kind: Kind,
        others: [&Self; N],
        kernel: impl Fn(&mut Store, NodeId, [NodeId; N]) -> Outcome,
    ) -> Result<Self, Interrupted> {
        self.assert_same_arena(&others);
        self.arena.build_as(kind, |store| {
            kernel(store, self.within(store), others.map(|other| other.within(store)))
        })
    }

    pub fn assert_same_arena(&self, others: &[&Self]) {
        let same_arena = |other: &&Self| Rc::ptr_eq(&self.arena.0, &other.arena.0);
        assert!(others.iter().all(same_arena), "the operands come from different arenas");
    }
}

impl Clone for Root {
    fn clone(&self) -> Self {
        self.arena.root(self.id(), self.kind())
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        self.arena.0.store.borrow_mut().roots.release(self.slot);
    }
}

impl PartialEq for Root {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.arena.0, &other.arena.0) && self.id() == other.id()
    }
}

impl Eq for Root {}

impl std::fmt::Debug for Root {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "node {}", self.id())
    }
}
