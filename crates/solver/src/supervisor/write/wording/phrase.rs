//! Formulas over the slots of a state, stored once each.

use indexmap::IndexMap;
use omegasup_encoding::{Slot, Values};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Numbers, deeper};

/// A formula of [`Phrases`]. Its parts come before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Phrase(u32);

/// Slots are positions in [`Phrases::slots`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    /// The state is in a set that has no words yet. Whoever made the phrase knows it by this number.
    States(usize),
    /// A slot has one of some numbers, which are not all of its numbers.
    Among(usize, Numbers),
    /// The binary digit of a slot's number with this significance has this value.
    Digit(usize, usize, bool),
    /// The numbers of slots, each added or else subtracted, come to less than a bound.
    Below(Vec<(usize, bool)>, i64),
    /// The negation of something that may have a name.
    Not(Phrase),
    /// All parts hold if this is true, and else any does.
    Junction(bool, Vec<Phrase>),
}

pub(crate) struct Phrases {
    pub slots: Vec<Slot>,
    /// Each with about the length of its text, if nothing in it had a name.
    forms: IndexMap<Form, u64, FxBuildHasher>,
    negations: FxHashMap<Phrase, Phrase>,
}

/// About the length of an operator with its blanks.
pub(super) const OPERATOR: u64 = 5;

impl Phrase {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

impl Phrases {
    pub fn new(slots: Vec<Slot>) -> Self {
        let constants = [true, false].map(|value| (Form::Junction(value, Vec::new()), OPERATOR));
        Self { slots, forms: constants.into_iter().collect(), negations: FxHashMap::default() }
    }

    pub fn form(&self, phrase: Phrase) -> &Form {
        self.forms.get_index(phrase.0 as usize).expect("a phrase of these phrases").0
    }

    /// About the length of its text, with every part written out.
    pub fn length(&self, phrase: Phrase) -> u64 {
        self.forms[phrase.0 as usize]
    }

    pub fn parts(&self, phrase: Phrase) -> &[Phrase] {
        match self.form(phrase) {
            Form::Junction(_, parts) => parts,
            Form::Not(part) => std::slice::from_ref(part),
            _ => &[],
        }
    }

    /// `roots` and all inside them, each after its parts.
    pub fn within(&self, roots: impl IntoIterator<Item = Phrase>) -> Vec<Phrase> {
        let (mut pending, mut found) = (Vec::from_iter(roots), std::collections::BTreeSet::new());
        while let Some(phrase) = pending.pop() {
            if found.insert(phrase) {
                pending.extend(self.parts(phrase));
            }
        }
        found.into_iter().collect()
    }

    /// The slots that some of `roots` read, ascending.
    pub fn reads(&self, roots: impl IntoIterator<Item = Phrase>) -> Vec<usize> {
        let mut slots = Vec::new();
        for phrase in self.within(roots) {
            match self.form(phrase) {
                Form::Among(slot, _) | Form::Digit(slot, ..) => slots.push(*slot),
                Form::Below(terms, _) => slots.extend(terms.iter().map(|(slot, _)| slot)),
                Form::States(_) | Form::Not(_) | Form::Junction(..) => {}
            }
        }
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    pub fn add(&mut self, form: Form) -> Phrase {
        let at = self.forms.get_index_of(&form).unwrap_or_else(|| {
            let length = self.measure(&form);
            self.forms.insert_full(form, length).0
        });
        Phrase(u32::try_from(at).expect("fewer than 2^32 phrases fit the memory"))
    }

    fn measure(&self, form: &Form) -> u64 {
        let name = |slot: usize| self.slots[slot].name.len() as u64 + OPERATOR;
        match form {
            Form::States(_) => 0,
            Form::Not(part) => self.length(*part).saturating_add(OPERATOR),
            Form::Among(at, numbers) => {
                let (slot, tests) = (&self.slots[*at], tests(&self.slots[*at], numbers));
                // What is denied is a little harder to read.
                name(*at) * tests + u64::from(tests < listed_tests(slot, numbers))
            }
            Form::Digit(slot, ..) => name(*slot) + 3 * OPERATOR,
            Form::Below(terms, _) => terms.iter().map(|(slot, _)| name(*slot)).sum(),
            Form::Junction(_, parts) => {
                let lengths = parts.iter().map(|&part| self.length(part));
                lengths.fold(OPERATOR * parts.len() as u64, u64::saturating_add)
            }
        }
    }

    /// Whether a slot has one of some numbers.
    pub fn among(&mut self, slot: usize, numbers: Numbers) -> Phrase {
        match numbers.ranges() {
            [] => Phrase::FALSE,
            [only] if *only == (0..=self.slots[slot].values.last()) => Phrase::TRUE,
            _ => self.add(Form::Among(slot, numbers)),
        }
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Phrase>) -> Phrase {
        self.junction(true, parts)
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Phrase>) -> Phrase {
        self.junction(false, parts)
    }

    /// Joins the tests of one slot, and keeps the parts in their order. A junction of the same kind
    /// stays a part of its own, so that others can share it.
    pub fn junction(&mut self, all: bool, parts: impl IntoIterator<Item = Phrase>) -> Phrase {
        #[derive(PartialEq, Eq, Hash)]
        enum Place {
            OfSlot(usize),
            Own(Phrase),
        }
        let mut kept = IndexMap::<_, _, FxBuildHasher>::default();
        for part in parts {
            let Form::Among(slot, numbers) = self.form(part) else {
                kept.insert(Place::Own(part), part);
                continue;
            };
            let (slot, place) = (*slot, Place::OfSlot(*slot));
            let joined = match kept.get(&place).map(|&earlier| self.form(earlier)) {
                Some(Form::Among(_, earlier)) if all => earlier.intersection(numbers),
                Some(Form::Among(_, earlier)) => earlier.union(numbers),
                // They have come to the constant that decides the whole.
                Some(_) => break,
                None => numbers.clone(),
            };
            kept.insert(place, self.among(slot, joined));
        }
        let parts = Vec::from_iter(kept.into_values().filter(|&it| it != Phrase::constant(all)));
        match parts[..] {
            _ if parts.contains(&Phrase::constant(!all)) => Phrase::constant(!all),
            [only] => only,
            _ => self.add(Form::Junction(all, parts)),
        }
    }

    /// The negation, without a second copy of a long formula.
    pub fn denial(&mut self, phrase: Phrase) -> Phrase {
        match self.form(phrase) {
            Form::Junction(_, parts) if !parts.is_empty() => self.add(Form::Not(phrase)),
            _ => self.not(phrase),
        }
    }

    /// `phrase` with the `words` for each set that has none. `done` holds earlier results.
    pub fn worded<E>(
        &mut self,
        phrase: Phrase,
        done: &mut FxHashMap<Phrase, Phrase>,
        words: &mut impl FnMut(&mut Self, usize) -> Result<Phrase, E>,
    ) -> Result<Phrase, E> {
        if let Some(&known) = done.get(&phrase) {
            return Ok(known);
        }
        let worded = match self.form(phrase).clone() {
            Form::States(set) => words(self, set)?,
            Form::Not(part) => {
                let part = self.worded(part, done, words)?;
                self.denial(part)
            }
            Form::Junction(all, parts) => {
                let parts = parts.into_iter().map(|it| deeper(|| self.worded(it, done, words)));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                self.junction(all, parts)
            }
            _ => phrase,
        };
        done.insert(phrase, worded);
        Ok(worded)
    }

    /// The negation, said of the leaves.
    pub fn not(&mut self, phrase: Phrase) -> Phrase {
        if let Some(&known) = self.negations.get(&phrase) {
            return known;
        }
        let form = match self.form(phrase).clone() {
            Form::Not(part) => return part,
            Form::States(_) => Form::Not(phrase),
            Form::Among(slot, numbers) => {
                Form::Among(slot, numbers.complement(self.slots[slot].values.last()))
            }
            Form::Digit(slot, significance, value) => Form::Digit(slot, significance, !value),
            Form::Below(terms, bound) => {
                Form::Below(terms.into_iter().map(|(at, added)| (at, !added)).collect(), 1 - bound)
            }
            Form::Junction(all, parts) => {
                Form::Junction(!all, parts.into_iter().map(|it| deeper(|| self.not(it))).collect())
            }
        };
        let negation = self.add(form);
        self.negations.extend([(phrase, negation), (negation, phrase)]);
        negation
    }
}

/// How many tests it takes to say that a slot has one of some numbers, or none of the others.
pub(super) fn tests(slot: &Slot, numbers: &Numbers) -> u64 {
    listed_tests(slot, numbers).min(listed_tests(slot, &numbers.complement(slot.values.last())))
}

/// How many tests it takes to list some numbers of a slot.
pub(super) fn listed_tests(slot: &Slot, numbers: &Numbers) -> u64 {
    let Values::Range(..) = slot.values else { return numbers.count() };
    let is_inner = |start, end| 0 < start && start < end && end < slot.values.last();
    numbers.ranges().iter().map(|it| 1 + u64::from(is_inner(*it.start(), *it.end()))).sum()
}
