//! Remembered results. An entry simply replaces the one in its slot.

use super::node::{FALSE, ID_BITS, ID_MASK, NodeId, mix};

/// The kernel that a cache entry belongs to.
#[derive(Clone, Copy)]
pub(super) enum Op {
    And = 1,
    Or,
    Minus,
    Select,
    Meets,
    Exceeds,
    Simplify,
    Exists,
    Primed,
    DownTo,
    Compile,
    Union,
    Reversed,
    StartingIn,
    Ignoring,
    FirstChangeFrom,
    Sources,
    BranchingSources,
    SelfLoops,
    Image,
    Insert,
    Keeping,
    Step,
    Saturate,
    AndExists,
    ImpliesForall,
    Unprimed,
}

/// Three operands, with the kernel in the bits that node ids leave free.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key([u32; 3]);

impl Key {
    #[inline(always)]
    pub fn new(op: Op, a: NodeId, b: NodeId, c: NodeId) -> Self {
        let op = op as u32;
        Self([a | (op >> 4) << ID_BITS, b, c | (op & 15) << ID_BITS])
    }

    #[inline(always)]
    pub fn hash(self) -> u64 {
        mix(self.0[0], self.0[1], self.0[2])
    }
}

/// A key and its result. All zeros is an empty slot, so new tables cost no writes.
type Entry = [u32; 4];

pub(super) struct Cache {
    entries: Vec<Entry>,
    shift: u32,
    /// Makes every kernel return at once, with `FALSE` for all that it has not worked out.
    pub cut_short: bool,
}

impl Cache {
    pub const ENTRY_BYTES: usize = size_of::<Entry>();

    /// A cache of `slots` entries, a power of two.
    pub fn new(slots: usize) -> Self {
        let entries = vec![[0; 4]; slots];
        prefer_huge_pages(&entries);
        Self { entries, shift: u64::BITS - slots.ilog2(), cut_short: false }
    }

    pub fn slots(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> Option<NodeId> {
        let [a, b, c, result] = self.entries[self.slot(key)];
        if [a, b, c] == key.0 { Some(result) } else { self.cut_short.then_some(FALSE) }
    }

    #[inline(always)]
    pub fn put(&mut self, key: Key, result: NodeId) {
        if !self.cut_short {
            let slot = self.slot(key);
            self.entries[slot] = [key.0[0], key.0[1], key.0[2], result];
        }
    }

    /// A cache of `slots` entries with those of this one whose nodes all have a new id.
    pub fn renumbered(&self, slots: usize, new_id: impl Fn(NodeId) -> Option<NodeId>) -> Self {
        let renumber = |word: u32| Some(new_id(word & ID_MASK)? | word & !ID_MASK);
        let survivor = |&[a, b, c, result]: &Entry| {
            Some((Key([renumber(a)?, renumber(b)?, renumber(c)?]), renumber(result)?))
        };
        let mut cache = Self::new(slots);
        for (key, result) in
            self.entries.iter().filter(|entry| **entry != [0; 4]).filter_map(survivor)
        {
            cache.put(key, result);
        }
        Self { cut_short: self.cut_short, ..cache }
    }

    #[inline(always)]
    fn slot(&self, key: Key) -> usize {
        (key.hash() >> self.shift) as usize
    }
}

/// Tables are read at random, so with small pages most reads of a large one miss the TLB too.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
pub(super) fn prefer_huge_pages<T>(table: &Vec<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = table.as_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let bytes = (table.capacity() * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if bytes > 0 {
        // SAFETY: the range lies inside the table's allocation, and this advice changes no content.
        unsafe { libc::madvise(start.add(skipped).cast_mut().cast(), bytes, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn prefer_huge_pages<T>(_table: &[T]) {}
