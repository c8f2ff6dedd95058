//! Single states.

use biodivine_lib_bdd::{Bdd, BddPointer};

/// The most bits that a state can have: a `Bdd` numbers its variables with 16 bits.
pub const MAX_BITS: usize = 32_766;

/// A position in the state vector, and so in the variable order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit(pub u16);

impl Bit {
    /// The position, from 0 at the root of a diagram.
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    pub(crate) fn level(self) -> u32 {
        2 * u32::from(self.0)
    }

    pub(crate) fn at_level(level: u32) -> Self {
        Self((level / 2) as u16)
    }
}

/// A value for every bit. Valuations are ordered lexicographically, bit 0 first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Valuation(Box<[u64]>);

impl Valuation {
    /// `bits` bits, all false.
    pub fn zeros(bits: usize) -> Self {
        Self(vec![0; bits.div_ceil(64)].into())
    }

    /// The value of a bit.
    pub fn get(&self, bit: Bit) -> bool {
        self.0[bit.index() / 64] & mask(bit) != 0
    }

    /// Sets a bit.
    pub fn set(&mut self, bit: Bit, value: bool) {
        let word = &mut self.0[bit.index() / 64];
        *word = if value { *word | mask(bit) } else { *word & !mask(bit) };
    }

    /// Whether this state is in a set of states.
    pub fn satisfies(&self, states: &Bdd) -> bool {
        self.follow(states, states.root_pointer(), usize::MAX).is_one()
    }

    /// Follows this valuation from `node` until the variable `end` or a terminal.
    pub(crate) fn follow(&self, bdd: &Bdd, mut node: BddPointer, end: usize) -> BddPointer {
        while !node.is_terminal() && bdd.var_of(node).to_index() < end {
            let bit = Bit::at_level(bdd.var_of(node).to_index() as u32);
            node = if self.get(bit) { bdd.high_link_of(node) } else { bdd.low_link_of(node) };
        }
        node
    }
}

// The first bit is the most significant one, so that comparing words is lexicographic.
fn mask(bit: Bit) -> u64 {
    1 << (63 - bit.index() % 64)
}
