//! Sets of the numbers that one slot can hold.

use std::ops::RangeInclusive;

use omegasup_encoding::Slot;
use omegasup_symbolic_ops::{Arena, Interrupted, Set};

/// Ascending ranges with gaps between them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Numbers(Vec<RangeInclusive<u64>>);

impl Numbers {
    pub fn only(number: u64) -> Self {
        Self::from_iter([number..=number])
    }

    pub fn ranges(&self) -> &[RangeInclusive<u64>] {
        &self.0
    }

    pub fn each(&self) -> impl Iterator<Item = u64> {
        self.0.iter().cloned().flatten()
    }

    pub fn count(&self) -> u64 {
        let lengths = self.0.iter().map(|range| (range.end() - range.start()).saturating_add(1));
        lengths.fold(0, u64::saturating_add)
    }

    pub fn contains(&self, number: u64) -> bool {
        self.0.iter().any(|range| range.contains(&number))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The other numbers up to `last`.
    pub fn complement(&self, last: u64) -> Self {
        let (mut gaps, mut next) = (Vec::new(), Some(0));
        for range in &self.0 {
            gaps.extend(next.filter(|next| next < range.start()).map(|it| it..=range.start() - 1));
            next = range.end().checked_add(1);
        }
        gaps.extend(next.filter(|&next| next <= last).map(|next| next..=last));
        Self(gaps)
    }

    pub fn union(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.complement(u64::MAX).union(&other.complement(u64::MAX)).complement(u64::MAX)
    }

    /// The states in which a slot has one of them. Codes beyond the slot's last number count as
    /// that one.
    pub fn states(&self, slot: &Slot, arena: &Arena) -> Result<Set, Interrupted> {
        let at_least = |number| at_least(slot, number, arena);
        let states = self.0.iter().map(|range| match (*range.start(), *range.end()) {
            (start, end) if end >= slot.values.last() => at_least(start),
            (start, end) if start == end => arena.current_values(&slot.code(start)),
            (start, end) => at_least(start)?.minus(&at_least(end + 1)?),
        });
        arena.any(states.collect::<Result<Vec<_>, _>>()?)
    }
}

impl FromIterator<u64> for Numbers {
    fn from_iter<T: IntoIterator<Item = u64>>(numbers: T) -> Self {
        numbers.into_iter().map(|number| number..=number).collect()
    }
}

impl FromIterator<RangeInclusive<u64>> for Numbers {
    fn from_iter<T: IntoIterator<Item = RangeInclusive<u64>>>(ranges: T) -> Self {
        let mut ranges = Vec::from_iter(ranges.into_iter().filter(|range| !range.is_empty()));
        ranges.sort_by_key(|range| *range.start());
        ranges.dedup_by(|next, kept| {
            let adjoins = *next.start() <= kept.end().saturating_add(1);
            if adjoins {
                *kept = *kept.start()..=*kept.end().max(next.end());
            }
            adjoins
        });
        Self(ranges)
    }
}

fn at_least(slot: &Slot, number: u64, arena: &Arena) -> Result<Set, Interrupted> {
    let (all, none) = (arena.constant(true), arena.constant(false));
    slot.code(number).into_iter().rev().try_fold(all.clone(), |rest, (bit, is_set)| {
        let (set, unset) = if is_set { (&rest, &none) } else { (&all, &rest) };
        arena.current(bit)?.select(set, unset)
    })
}

/// The states in which each of `slots` holds one of its numbers.
pub(crate) fn in_domains(slots: &[Slot], arena: &Arena) -> Result<Set, Interrupted> {
    let gapped =
        slots.iter().filter(|slot| slot.values.last().count_ones() as usize != slot.bits.len());
    let valid = gapped.map(|slot| at_least(slot, slot.values.last() + 1, arena)?.not());
    arena.all(valid.collect::<Result<Vec<_>, _>>()?)
}
