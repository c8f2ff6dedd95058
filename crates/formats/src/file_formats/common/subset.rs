//! Sets of numbers that are as cheap to negate as to build.

use std::collections::BTreeSet;
use std::ops::{BitAnd, BitOr, Not};

/// The letters or the locations that satisfy a formula, stored as a set or as its complement.
#[derive(Clone, Debug)]
pub(crate) struct Subset {
    listed: BTreeSet<usize>,
    complement: bool,
}

impl Subset {
    pub const NONE: Self = Self { listed: BTreeSet::new(), complement: false };

    pub fn only(member: usize) -> Self {
        Self { listed: BTreeSet::from([member]), complement: false }
    }

    pub fn contains(&self, member: usize) -> bool {
        self.listed.contains(&member) != self.complement
    }

    /// The size of what is stored.
    pub fn weight(&self) -> usize {
        self.listed.len()
    }

    /// The members, among the numbers below `count`.
    pub fn members(&self, count: usize) -> Vec<usize> {
        match self.complement {
            true => (0..count).filter(|&member| self.contains(member)).collect(),
            false => self.listed.iter().copied().collect(),
        }
    }
}

impl Not for Subset {
    type Output = Self;
    fn not(self) -> Self {
        Self { complement: !self.complement, ..self }
    }
}

impl BitAnd for Subset {
    type Output = Self;

    /// Takes time for the smaller operand only.
    fn bitand(self, other: Self) -> Self {
        let (mut small, mut large) =
            if self.weight() < other.weight() { (self, other) } else { (other, self) };
        if !small.complement {
            small.listed.retain(|member| large.contains(*member));
            return small;
        }
        for member in small.listed {
            if large.complement {
                large.listed.insert(member)
            } else {
                large.listed.remove(&member)
            };
        }
        large
    }
}

impl BitOr for Subset {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        !(!self & !other)
    }
}
