//! Where each bit lies in a store's diagrams.

use crate::Bit;

/// A permutation of the bits.
pub(crate) struct Order {
    /// The topmost first.
    bits: Vec<Bit>,
    positions: Vec<u16>,
    ascends: bool,
}

impl Order {
    /// # Panics
    /// Unless `bits` has each bit from 0 once.
    pub fn new(bits: Vec<Bit>) -> Self {
        let mut positions = vec![u16::MAX; bits.len()];
        bits.iter().zip(0..).for_each(|(bit, position)| positions[bit.index()] = position);
        assert!(!positions.contains(&u16::MAX), "an order has each bit once");
        Self { ascends: bits.is_sorted(), bits, positions }
    }

    pub fn ascending(bits: usize) -> Self {
        Self::new((0..bits as u16).map(Bit).collect())
    }

    pub fn bits(&self) -> &[Bit] {
        &self.bits
    }

    pub fn ascends(&self) -> bool {
        self.ascends
    }

    /// Puts the bits from the `old` positions in a row.
    pub(super) fn permute(&mut self, old: &[u16]) {
        *self = Self::new(old.iter().map(|&position| self.bits[usize::from(position)]).collect());
    }

    /// The level of a bit's current value. Its next value has the level after it.
    #[inline]
    pub fn level_of(&self, bit: Bit) -> u32 {
        if self.ascends { bit.level() } else { Bit(self.positions[bit.index()]).level() }
    }

    #[inline]
    pub fn bit_at(&self, level: u32) -> Bit {
        let position = Bit::at_level(level);
        if self.ascends { position } else { self.bits[position.index()] }
    }

    /// The levels of the current values of `bits`, ascending and each once.
    pub fn levels_of(&self, bits: &[Bit]) -> Vec<u32> {
        let mut levels: Vec<_> = bits.iter().map(|&bit| self.level_of(bit)).collect();
        levels.sort_unstable();
        levels.dedup();
        levels
    }
}
