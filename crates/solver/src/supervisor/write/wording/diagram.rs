//! BDDs as formulas node by node: never short, but in proportion to the diagrams.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use omegasup_encoding::{Slot, Values};
use omegasup_symbolic_ops::{Bit, Branch, Forest};
use rustc_hash::FxHashMap;

use super::halves::Halves;
use super::phrase::Form;
use super::{Numbers, Phrase, Phrases};

/// An integer with more bits than this may have too many ranges to list.
const WIDEST_TESTED_BY_RANGE: usize = 6;

/// In characters, with every part written out. What stays longer is no use to a tool that does that.
const LONGEST_NODE_BY_NODE: u64 = 20_000;
const LONGEST_BY_HALVES: u64 = 500_000;
const MOST_NODES_HALVED: usize = 20_000;

pub(super) fn is_wide(slot: &Slot) -> bool {
    matches!(slot.values, Values::Range(..)) && slot.bits.len() > WIDEST_TESTED_BY_RANGE
}

impl Phrases {
    /// The formula of each of a forest's roots. If they are to be `shallow`, one that would be very
    /// long when written out goes by halves where that helps.
    pub fn of_diagrams(&mut self, forest: &Forest, shallow: bool) -> Vec<Phrase> {
        let slots = self.slots.iter().enumerate();
        let slot_of: FxHashMap<_, _> =
            slots.flat_map(|(at, slot)| slot.bits.iter().map(move |&bit| (bit, at))).collect();
        let (mut needed, mut pending) = (BTreeMap::new(), forest.roots().to_vec());
        while let Some(branch) = pending.pop() {
            if let Branch::Decision(decision) = branch {
                needed.entry(decision).or_insert_with(|| {
                    let slot = slot_of[&forest.decisions()[decision].bit];
                    let cases = self.cases(forest, decision, slot);
                    pending.extend(cases.iter().map(|(_, branch)| *branch));
                    cases
                });
            }
        }
        let mut phrases = vec![Phrase::FALSE; forest.decisions().len()];
        let phrase = |phrases: &[Phrase], branch| match branch {
            Branch::Constant(value) => Phrase::constant(value),
            Branch::Decision(decision) => phrases[decision],
        };
        for (&decision, cases) in &needed {
            let cases = cases.iter().map(|&(test, branch)| (test, phrase(&phrases, branch)));
            phrases[decision] = self.choice(&Vec::from_iter(cases));
        }
        let mut roots = Vec::from_iter(forest.roots().iter().map(|&root| phrase(&phrases, root)));
        let is_long = |at: &usize| shallow && self.length(roots[*at]) > LONGEST_NODE_BY_NODE;
        let long = Vec::from_iter((0..roots.len()).filter(is_long));
        if !long.is_empty() && needed.len() <= MOST_NODES_HALVED {
            let mut halves = Halves::new(self, forest, &needed);
            let halved = Vec::from_iter(long.iter().map(|&at| halves.formula(forest.roots()[at])));
            for (at, halved) in long.into_iter().zip(halved) {
                let longest = self.length(roots[at]).min(LONGEST_BY_HALVES);
                roots[at] = halved.filter(|&it| self.length(it) < longest).unwrap_or(roots[at]);
            }
        }
        roots
    }

    /// The tests of a slot that start at a decision, each with what follows it.
    fn cases(&mut self, forest: &Forest, decision: usize, at: usize) -> Vec<(Phrase, Branch)> {
        let (slot, tested) = (&self.slots[at], forest.decisions()[decision]);
        if is_wide(slot) {
            let significance = slot.bits.iter().filter(|&&bit| bit > tested.bit).count();
            let digits = [false, true].map(|value| self.add(Form::Digit(at, significance, value)));
            return digits.into_iter().zip(tested.branches).collect();
        }
        let cases = numbers_by_branch(forest, Branch::Decision(decision), slot).into_iter();
        cases.map(|(branch, numbers)| (self.among(at, numbers), branch)).collect()
    }

    /// What follows the one test that holds.
    fn choice(&mut self, cases: &[(Phrase, Phrase)]) -> Phrase {
        if let [(test, Phrase::TRUE), (_, other)] | [(_, other), (test, Phrase::TRUE)] = *cases {
            return self.any([test, other]);
        }
        let terms = Vec::from_iter(cases.iter().map(|&(test, then)| self.all([test, then])));
        self.any(terms)
    }
}

/// A slot's numbers by where they lead from a branch, at which the slot's bits come next.
pub(super) fn numbers_by_branch(
    forest: &Forest,
    branch: Branch,
    slot: &Slot,
) -> BTreeMap<Branch, Numbers> {
    let mut ranges = BTreeMap::new();
    split(forest, branch, &slot.bits, 0..=slot.values.last(), &mut ranges);
    ranges.into_iter().map(|(branch, ranges)| (branch, ranges.into_iter().collect())).collect()
}

/// Sorts the first of `numbers`, as many as `bits` can tell apart, by where they lead.
fn split(
    forest: &Forest,
    branch: Branch,
    bits: &[Bit],
    numbers: RangeInclusive<u64>,
    ranges: &mut BTreeMap<Branch, Vec<RangeInclusive<u64>>>,
) {
    let (first, last) = numbers.into_inner();
    if first > last {
        return;
    }
    let decision = match branch {
        Branch::Decision(at) => Some(forest.decisions()[at]).filter(|it| bits.contains(&it.bit)),
        Branch::Constant(_) => None,
    };
    let Some(decision) = decision else {
        return ranges
            .entry(branch)
            .or_default()
            .push(first..=last.min(first + (1 << bits.len()) - 1));
    };
    let [low, high] = if decision.bit == bits[0] { decision.branches } else { [branch; 2] };
    split(forest, low, &bits[1..], first..=last, ranges);
    split(forest, high, &bits[1..], first + (1 << (bits.len() - 1))..=last, ranges);
}
