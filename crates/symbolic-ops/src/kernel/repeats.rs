//! How much work a larger cache would save.
//!
//! A large cache is slower to read, and some fixpoints never ask for an old result again. So a
//! sample of the keys is remembered for longer than the cache can, to see how many come back.

/// One key in this many is in the sample.
const KEYS_PER_SAMPLE: usize = 64;
/// They are kept as long as in a cache of this many times the size.
const LARGER: usize = 4;

pub(super) struct Repeats {
    /// A part of each sampled key's hash.
    marks: Vec<u32>,
    seen: u64,
}

impl Repeats {
    /// For a cache of `slots` entries, a power of two.
    pub fn new(slots: usize) -> Self {
        Self { marks: vec![0; (LARGER * slots / KEYS_PER_SAMPLE).max(1)], seen: 0 }
    }

    /// Notes that the result for a key with this hash had to be computed.
    #[inline(always)]
    pub fn note(&mut self, hash: u64) {
        // The lowest bits of a hash are its worst.
        let hash = hash >> 20;
        if hash.is_multiple_of(KEYS_PER_SAMPLE as u64) {
            let mark = (hash / KEYS_PER_SAMPLE as u64) as u32;
            let slot = mark as usize & (self.marks.len() - 1);
            self.seen += u64::from(std::mem::replace(&mut self.marks[slot], mark) == mark);
        }
    }

    /// About how many results have been computed a second time.
    pub fn estimate(&self) -> u64 {
        self.seen * KEYS_PER_SAMPLE as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::node::mix;

    #[test]
    fn only_keys_that_come_back_are_counted() {
        const KEYS: u32 = 1 << 16;
        let mut repeats = Repeats::new(4 * KEYS as usize);
        let mut pass = || {
            (0..KEYS).for_each(|key| repeats.note(mix(key, key / 3, 7)));
            repeats.estimate()
        };
        assert_eq!(pass(), 0);
        let share = pass() as f64 / f64::from(KEYS);
        assert!((0.8..1.2).contains(&share), "{share}");
    }
}
