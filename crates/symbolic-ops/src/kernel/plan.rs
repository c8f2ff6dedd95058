//! A store's plan for reordering.

use std::ops::Range;

/// What may move, and when it is next tried.
pub(super) struct Reordering {
    /// The number of bits that stay on top.
    pub fixed: usize,
    /// The widths of the blocks below them, the topmost first.
    pub widths: Vec<usize>,
    pub first_threshold: usize,
    /// The most nodes in use, and the most that one kernel builds.
    pub threshold: usize,
    pub most_fresh: usize,
    /// The nodes, garbage included, at which those in use are next counted.
    pub census: usize,
    pub steps_at_last: u64,
    /// Whether no kernel runs any more once the order has changed.
    pub abandons: bool,
}

impl Reordering {
    /// The positions of each block.
    pub fn blocks(&self) -> Vec<Range<u16>> {
        let block = |start: &mut usize, width: &usize| {
            *start += width;
            Some((*start - width) as u16..*start as u16)
        };
        self.widths.iter().scan(self.fixed, block).collect()
    }
}
