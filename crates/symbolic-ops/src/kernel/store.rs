//! The nodes of an arena and the unique table that finds them.

use super::cache::{Cache, Key, prefer_huge_pages};
use super::node::{FALSE, ID_BITS, ID_MASK, Node, NodeId, Outcome, TERMINAL_LEVEL, TRUE, mix};
use super::order::Order;
use super::plan::Reordering;
use super::repeats::Repeats;
use super::roots::Roots;
use crate::monitor::Share;
use crate::{Interrupted, Monitor};

const FIRST_CAPACITY: usize = 1 << 9;
/// Below this many nodes a collection costs more in lost results than it saves.
const FIRST_COLLECTION: usize = 1 << 17;
const STEPS_BETWEEN_CHECKS: u64 = 1 << 12;
/// The same where reordering is forced, so that small kernels are cut short too.
const STEPS_BETWEEN_FORCED_CHECKS: u64 = 1 << 4;
/// A cache is too small for the operation at hand once it has been overwritten this often,
const CACHE_TURNOVERS_BEFORE_GROWTH: u64 = 8;
/// or at all while one step in this many has computed a result again.
const STEPS_PER_REPEAT: u64 = 32;
/// How far the cache can outgrow the nodes that way.
const MOST_CACHE_SLOTS_PER_NODE: usize = 4;

pub(crate) struct Store {
    pub(super) nodes: Vec<Node>,
    /// Open addressing with twice as many slots as `capacity`; 0 is an empty slot.
    unique: Vec<u32>,
    unique_shift: u32,
    pub(super) capacity: usize,
    pub(super) cache: Cache,
    pub roots: Roots,
    /// The nodes that running saturations need, since they let garbage be collected midway.
    pub(super) frames: Vec<NodeId>,
    /// The number of nodes at which the next collection is due.
    pub(super) crowded: usize,
    /// The number of nodes when it was last possible to collect.
    pub(super) settled: usize,
    pub order: Order,
    pub(super) reordering: Option<Reordering>,
    /// The bytes of stack that a kernel starts with.
    pub stack: usize,
    pub steps: u64,
    /// Kernels stop soon after this many.
    pub last_step: u64,
    steps_between_checks: u64,
    next_check: u64,
    reported_steps: u64,
    steps_at_cache_growth: u64,
    /// The results that have been computed again since then.
    repeats: Repeats,
    memory: Share,
    pub(super) monitor: Monitor,
}

impl Store {
    pub fn new(bits: usize, stack: usize, monitor: Monitor) -> Self {
        let forced = monitor.forced();
        let steps_between_checks =
            if forced.reordering { STEPS_BETWEEN_FORCED_CHECKS } else { STEPS_BETWEEN_CHECKS };
        let terminal = |id| Node { level: TERMINAL_LEVEL, low: id, high: id };
        let mut store = Self {
            nodes: vec![terminal(FALSE), terminal(TRUE)],
            unique: Vec::new(),
            unique_shift: 0,
            capacity: FIRST_CAPACITY,
            cache: Cache::new(FIRST_CAPACITY),
            roots: Roots::default(),
            frames: Vec::new(),
            crowded: if forced.collections { 0 } else { FIRST_COLLECTION },
            settled: 0,
            order: Order::ascending(bits),
            reordering: None,
            stack,
            steps: 0,
            last_step: u64::MAX,
            steps_between_checks,
            next_check: steps_between_checks,
            reported_steps: 0,
            steps_at_cache_growth: 0,
            repeats: Repeats::new(FIRST_CAPACITY),
            memory: monitor.share(),
            monitor,
        };
        store.rebuild_unique();
        store
    }

    #[inline(always)]
    pub fn level(&self, id: NodeId) -> u32 {
        self.nodes[id as usize].level
    }

    #[inline(always)]
    pub(super) fn get(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    /// What `id` is when the variable `level`, which is not below its own, is false and true.
    #[inline(always)]
    pub fn cofactors(&self, id: NodeId, level: u32) -> [NodeId; 2] {
        let node = self.get(id);
        if node.level == level { [node.low, node.high] } else { [id; 2] }
    }

    /// The reduced node of a set.
    #[inline(always)]
    pub fn node(&mut self, level: u32, low: NodeId, high: NodeId) -> Outcome {
        if low == high { Ok(low) } else { self.intern(Node { level, low, high }) }
    }

    /// The one cell with these contents.
    #[inline]
    pub(super) fn intern(&mut self, node: Node) -> Outcome {
        // A node is often made right after its younger child, and is then found without a cache miss.
        let next = node.low.max(node.high) + 1;
        if self.nodes.get(next as usize) == Some(&node) {
            return Ok(next);
        }
        let (mut slot, tag) = self.home(node);
        loop {
            let entry = self.unique[slot];
            if entry == 0 {
                break;
            }
            if entry & !ID_MASK == tag && self.get(entry & ID_MASK) == node {
                return Ok(entry & ID_MASK);
            }
            slot = (slot + 1) & (self.unique.len() - 1);
        }
        if self.nodes.len() == self.capacity {
            return self.grow_and_intern(node);
        }
        let id = self.nodes.len() as NodeId;
        self.nodes.push(node);
        self.unique[slot] = id | tag;
        Ok(id)
    }

    /// Caches a result and counts the step that it took.
    #[inline(always)]
    pub(super) fn remember(&mut self, key: Key, result: NodeId) -> Outcome {
        self.cache.put(key, result);
        self.repeats.note(key.hash());
        self.tick()?;
        Ok(result)
    }

    #[inline(always)]
    pub(super) fn tick(&mut self) -> Result<(), Interrupted> {
        self.spend(1)
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Interrupted> {
        self.steps += steps;
        if self.steps >= self.next_check { self.checkpoint() } else { Ok(()) }
    }

    /// Readies the store for a kernel that is called from outside.
    pub fn prepare(&mut self) -> Result<(), Interrupted> {
        if self.is_abandoned() {
            return Err(Interrupted::Cancelled);
        }
        self.frames.clear();
        self.cache.cut_short = false;
        self.collect_if_crowded()?;
        self.tick()
    }

    #[cold]
    fn checkpoint(&mut self) -> Result<(), Interrupted> {
        self.report();
        self.monitor.check()?;
        while self.steps >= self.next_check {
            self.next_check += self.steps_between_checks;
            self.monitor.pace(self.steps_between_checks)?;
        }
        if self.steps > self.last_step {
            return Err(Interrupted::Cancelled);
        }
        self.watch_growth();
        let slots = self.cache.slots();
        let steps = self.steps - self.steps_at_cache_growth;
        let repeats_often = self.repeats.estimate() * STEPS_PER_REPEAT > steps;
        let turnovers = if repeats_often { 1 } else { CACHE_TURNOVERS_BEFORE_GROWTH };
        let ceiling = MOST_CACHE_SLOTS_PER_NODE * self.capacity.max(FIRST_COLLECTION);
        if steps >= turnovers * slots as u64 && slots < ceiling {
            // Near the memory limit, a small cache has to do.
            if self.resize(self.capacity, 2 * slots).is_err() {
                self.watch_cache_anew();
            }
        }
        Ok(())
    }

    fn watch_cache_anew(&mut self) {
        (self.steps_at_cache_growth, self.repeats) = (self.steps, Repeats::new(self.cache.slots()));
    }

    pub fn report(&mut self) {
        self.monitor.count_work(self.steps - self.reported_steps, self.nodes.len());
        self.reported_steps = self.steps;
    }

    #[cold]
    fn grow_and_intern(&mut self, node: Node) -> Outcome {
        let capacity = 2 * self.capacity;
        if capacity > 1 << ID_BITS {
            return Err(Interrupted::Memory);
        }
        self.resize(capacity, self.cache.slots().max(capacity / 2))?;
        self.intern(node)
    }

    fn resize(&mut self, capacity: usize, cache_slots: usize) -> Result<(), Interrupted> {
        // While a cache is rebuilt there are two, and a collection needs a new id for each node.
        let per_node = size_of::<Node>() + 3 * size_of::<NodeId>();
        let bytes = (capacity * per_node + 2 * cache_slots * Cache::ENTRY_BYTES) as u64;
        self.memory.resize(bytes)?;
        if cache_slots != self.cache.slots() {
            self.cache = self.cache.renumbered(cache_slots, Some);
            self.watch_cache_anew();
        }
        if capacity != self.capacity {
            self.nodes
                .try_reserve_exact(capacity - self.nodes.len())
                .or(Err(Interrupted::Memory))?;
            prefer_huge_pages(&self.nodes);
            self.capacity = capacity;
            self.rebuild_unique();
        }
        Ok(())
    }

    pub(super) fn rebuild_unique(&mut self) {
        let slots = 2 * self.capacity;
        self.unique.clear();
        self.unique.reserve_exact(slots);
        prefer_huge_pages(&self.unique);
        self.unique.resize(slots, 0);
        self.unique_shift = u64::BITS - slots.ilog2();
        for id in 2..self.nodes.len() {
            let (mut slot, tag) = self.home(self.nodes[id]);
            while self.unique[slot] != 0 {
                slot = (slot + 1) & (slots - 1);
            }
            self.unique[slot] = id as NodeId | tag;
        }
    }

    /// The first slot to try for a node, and the hash bits that are stored beside its id.
    #[inline(always)]
    fn home(&self, node: Node) -> (usize, u32) {
        let hash = mix(node.low, node.high, node.level);
        ((hash >> self.unique_shift) as usize, hash as u32 & !ID_MASK)
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        self.report();
    }
}
