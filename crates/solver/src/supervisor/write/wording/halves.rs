//! A diagram as a shallow formula: a way through it is a way to its middle, and on from there.
//!
//! Node by node, a diagram of width w over n levels has depth n and, written out, up to 2^n tests. By
//! halves the depth is log n, and there are at most n^(1 + log w).

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use omegasup_symbolic_ops::{Branch, Forest};
use rustc_hash::FxHashMap;

use super::{Phrase, Phrases};

/// A diagram that has more nodes across is left as it is.
const WIDEST: usize = 8;

/// For each decision that begins the test of a slot: its outcomes, each with what follows it.
pub(super) type Cases = BTreeMap<usize, Vec<(Phrase, Branch)>>;

pub(super) struct Halves<'a> {
    phrases: &'a mut Phrases,
    cases: &'a Cases,
    /// The level of each decision, from 0 without gaps.
    levels: FxHashMap<usize, usize>,
    depth: usize,
    exits: FxHashMap<(Branch, usize), Option<Rc<BTreeSet<Branch>>>>,
    ways: FxHashMap<(Branch, Branch, usize), Option<Phrase>>,
}

impl<'a> Halves<'a> {
    pub fn new(phrases: &'a mut Phrases, forest: &Forest, cases: &'a Cases) -> Self {
        let bit = |decision: usize| forest.decisions()[decision].bit;
        let bits = Vec::from_iter(BTreeSet::from_iter(cases.keys().map(|&decision| bit(decision))));
        let levels =
            cases.keys().map(|&at| (at, bits.partition_point(|it| *it < bit(at)))).collect();
        let (exits, ways) = Default::default();
        Self { phrases, cases, levels, depth: bits.len(), exits, ways }
    }

    /// The formula of a root, unless the diagram is too wide.
    pub fn formula(&mut self, root: Branch) -> Option<Phrase> {
        self.way(root, Branch::Constant(true), 0, self.depth)
    }

    /// The decision of a branch, if that lies above the level `end`.
    fn above(&self, branch: Branch, end: usize) -> Option<usize> {
        match branch {
            Branch::Decision(at) if self.levels[&at] < end => Some(at),
            _ => None,
        }
    }

    /// Where the ways from a branch arrive first at the level `end` or below.
    fn exits(&mut self, from: Branch, end: usize) -> Option<Rc<BTreeSet<Branch>>> {
        let Some(decision) = self.above(from, end) else {
            return Some(BTreeSet::from([from]).into());
        };
        if !self.exits.contains_key(&(from, end)) {
            let found =
                self.cases[&decision].iter().try_fold(BTreeSet::new(), |mut all, &(_, next)| {
                    all.extend(super::deeper(|| self.exits(next, end))?.iter());
                    (all.len() <= WIDEST).then_some(all)
                });
            self.exits.insert((from, end), found.map(Rc::new));
        }
        self.exits[&(from, end)].clone()
    }

    /// That the way from a branch at the level `start` or below arrives at `to`, one of its exits.
    fn way(&mut self, from: Branch, to: Branch, start: usize, end: usize) -> Option<Phrase> {
        let exits = self.exits(from, end)?;
        let Some(decision) =
            self.above(from, end).filter(|_| exits.len() > 1 && exits.contains(&to))
        else {
            return Some(Phrase::constant(exits.contains(&to)));
        };
        let middle = start.midpoint(end);
        if end - start > 1 && self.above(from, middle).is_none() {
            return self.way(from, to, middle, end);
        }
        if !self.ways.contains_key(&(from, to, end)) {
            let terms: Option<Vec<_>> = match end - start {
                1 => Some(
                    self.cases[&decision].iter().filter(|it| it.1 == to).map(|it| it.0).collect(),
                ),
                _ => self.through(from, to, [start, middle, end]),
            };
            let way = terms.map(|terms| self.phrases.any(terms));
            self.ways.insert((from, to, end), way);
        }
        self.ways[&(from, to, end)]
    }

    fn through(
        &mut self,
        from: Branch,
        to: Branch,
        [start, middle, end]: [usize; 3],
    ) -> Option<Vec<Phrase>> {
        let exits = self.exits(from, middle)?;
        let term = |&between: &Branch| {
            let halves =
                [self.way(from, between, start, middle)?, self.way(between, to, middle, end)?];
            Some(self.phrases.all(halves))
        };
        exits.iter().map(term).collect()
    }
}
