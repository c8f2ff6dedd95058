//! The sets in a program's formulas.

use std::convert::Infallible;

use omegasup_symbolic_ops::Arena;
use rustc_hash::FxHashMap;

use super::Program;
use crate::supervisor::write::wording::{Form, Phrase};

impl Program {
    /// The positions of the sets in some formulas.
    pub fn sets_within(&self, formulas: impl IntoIterator<Item = Phrase>) -> Vec<usize> {
        let set = |leaf| match self.phrases.form(leaf) {
            Form::States(set) => Some(*set),
            _ => None,
        };
        self.phrases.within(formulas).into_iter().filter_map(set).collect()
    }

    /// The slots that some formulas read, in their words or in their sets.
    pub fn reads(&self, formulas: &[Phrase]) -> Vec<usize> {
        let sets = self.sets_within(formulas.iter().copied());
        let bits = rustc_hash::FxHashSet::from_iter(
            sets.into_iter().flat_map(|it| self.sets[it].support()),
        );
        let (named, slots) = (self.phrases.reads(formulas.iter().copied()), &self.phrases.slots);
        let is_read = |at: &usize| {
            named.binary_search(at).is_ok() || slots[*at].bits.iter().any(|it| bits.contains(it))
        };
        (0..slots.len()).filter(is_read).collect()
    }

    /// Puts words in the place of every set: those that have been found, or else those of its diagram.
    pub fn word_every_set(&mut self, arena: &Arena, shallow: bool) {
        let formulas = Vec::from_iter(self.formulas().map(|formula| *formula));
        let mut unworded = self.sets_within(formulas.iter().copied());
        unworded.retain(|set| !self.words.contains_key(set));
        let sets = Vec::from_iter(unworded.iter().map(|&set| self.sets[set].clone()));
        self.words.extend(
            unworded.into_iter().zip(self.phrases.of_diagrams(&arena.forest(&sets), shallow)),
        );
        let (mut done, mut words) =
            (FxHashMap::default(), |_: &mut _, set| Ok::<_, Infallible>(self.words[&set]));
        let worded =
            formulas.into_iter().map(|formula| self.phrases.worded(formula, &mut done, &mut words));
        let Ok(worded) = worded.collect::<Result<Vec<_>, _>>();
        self.formulas().zip(worded).for_each(|(formula, worded)| *formula = worded);
    }

    fn formulas(&mut self) -> impl Iterator<Item = &mut Phrase> {
        let (clauses, updates): (Vec<_>, Vec<_>) =
            self.steps.iter_mut().map(|step| (&mut step.clauses, &mut step.updates)).unzip();
        let assignments =
            updates.into_iter().flatten().chain(&mut self.start).chain(&mut self.heading);
        let tests = assignments.flat_map(|it| &mut it.cases).map(|(test, _)| test);
        let clauses = clauses.into_iter().flatten().map(|(_, clause)| clause);
        clauses.chain(tests).chain([&mut self.initial, &mut self.met])
    }
}
