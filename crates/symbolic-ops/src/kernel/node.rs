//! The cells that all diagrams are made of.

use crate::Interrupted;

/// A position in a store's nodes. Children are older than their parents, so their ids are lower.
pub(crate) type NodeId = u32;
pub(crate) type Outcome = Result<NodeId, Interrupted>;

pub(crate) const FALSE: NodeId = 0;
pub(crate) const TRUE: NodeId = 1;

/// The spare bits above an id hold a hash in the unique table, and the kernel in the cache.
pub(super) const ID_BITS: u32 = 28;
pub(super) const ID_MASK: u32 = (1 << ID_BITS) - 1;

/// The level of both terminals: even, and below every bit.
pub(super) const TERMINAL_LEVEL: u32 = u32::MAX - 1;

/// A decision on variable `level`. Relations and systems are built from the same cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node {
    pub level: u32,
    pub low: NodeId,
    pub high: NodeId,
}

#[inline(always)]
pub(super) fn mix(a: u32, b: u32, c: u32) -> u64 {
    let pair = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (pair ^ pair >> 32).wrapping_add(u64::from(c)).wrapping_mul(0xD6E8_FEB8_6659_FD93)
}
