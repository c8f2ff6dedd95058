//! A program's formulas as rows that each ask one diagram and jump, so that C needs no stack for them.

use std::ops::Range;

use indexmap::IndexSet;
use omegasup_symbolic_ops::{Bdd, Branch, Forest};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::supervisor::write::program::{Assignment, Program, Value};
use crate::supervisor::write::wording::{Form, Numbers, Phrase, deeper};

/// What is asked, and the row to go on with after no and after yes. Rows 0 and 1 are the answers.
pub(super) struct Rows(pub IndexSet<(usize, [usize; 2]), FxBuildHasher>);

pub(super) const NO_YES: [usize; 2] = [0, 1];

impl Default for Rows {
    fn default() -> Self {
        Self(IndexSet::from_iter([(0, [0, 0]), (0, [1, 1])]))
    }
}

impl Rows {
    pub fn add(&mut self, asked: usize, to: [usize; 2]) -> usize {
        if to[0] == to[1] { to[0] } else { self.0.insert_full((asked, to)).0 }
    }
}

#[derive(Default)]
pub(super) struct Formulas {
    /// A node asks bit `b` as `2b`, and its next value as `2b + 1`, as a [`Bdd`] does.
    pub nodes: Rows,
    /// A formula asks node `n` about the state as `2n`, and about the next state as `2n + 1`.
    pub rows: Rows,
    pub first_memory: usize,
    pub first_shared: usize,
    /// The formula of each bit from `first_shared` on. It reads only earlier ones.
    pub shared: Vec<usize>,
    /// The bits of each slot beyond the plant's, the most significant first.
    slots: FxHashMap<usize, Range<usize>>,
    /// What is asked for each [`Form::States`].
    pub sets: Vec<usize>,
    /// The bit of a shared formula.
    kept: FxHashMap<Phrase, usize>,
    known: FxHashMap<(Phrase, [usize; 2]), usize>,
}

impl Formulas {
    /// `sets` are the program's.
    pub fn new(program: &Program, sets: &Forest, plant_bits: usize) -> Self {
        let mut this = Self { first_memory: plant_bits, ..Self::default() };
        let mut nodes = Vec::new();
        let node = |nodes: &[usize], branch| match branch {
            Branch::Constant(value) => usize::from(value),
            Branch::Decision(at) => nodes[at],
        };
        for decision in sets.decisions() {
            nodes.push(
                this.nodes
                    .add(2 * decision.bit.index(), decision.branches.map(|it| node(&nodes, it))),
            );
        }
        this.sets = sets.roots().iter().map(|&root| 2 * node(&nodes, root)).collect();
        let width = |slot: usize| {
            (u64::BITS - program.phrases.slots[slot].values.last().leading_zeros()) as usize
        };
        this.first_shared = plant_bits;
        for slot in program.counter.into_iter().chain(program.waited) {
            this.slots.insert(slot, this.first_shared..this.first_shared + width(slot));
            this.first_shared += width(slot);
        }
        if let Some(heading) = &program.heading {
            this.slots
                .insert(heading.slot, this.first_shared..this.first_shared + width(heading.slot));
            this.shared = this.assignment(program, heading);
        }
        let met = this.formula(program, program.met, NO_YES);
        this.kept.insert(program.met, this.bits());
        this.kept.retain(|&phrase, _| !program.phrases.parts(phrase).is_empty());
        this.shared.push(met);
        this
    }

    /// The bits of a state.
    pub fn bits(&self) -> usize {
        self.first_shared + self.shared.len()
    }

    /// The node of a diagram over current and next values.
    pub fn node(&mut self, bdd: &Bdd) -> usize {
        let mut nodes = vec![0, 1];
        for pointer in bdd.pointers().skip(2) {
            let to = [bdd.low_link_of(pointer), bdd.high_link_of(pointer)]
                .map(|it| nodes[it.to_index()]);
            nodes.push(self.nodes.add(bdd.var_of(pointer).to_index(), to));
        }
        nodes[bdd.root_pointer().to_index()]
    }

    fn asking(&mut self, question: usize, to: [usize; 2]) -> usize {
        to.get(question / 2).copied().unwrap_or_else(|| self.rows.add(question, to))
    }

    fn asking_bit(&mut self, bit: usize, to: [usize; 2]) -> usize {
        let node = self.nodes.add(2 * bit, NO_YES);
        self.asking(2 * node, to)
    }

    /// The row from which `to` is reached, the second if a phrase holds.
    pub fn formula(&mut self, program: &Program, phrase: Phrase, to: [usize; 2]) -> usize {
        if let Some(&bit) = self.kept.get(&phrase) {
            return self.asking_bit(bit, to);
        }
        if let Some(&row) = self.known.get(&(phrase, to)) {
            return row;
        }
        let row = deeper(|| match program.phrases.form(phrase) {
            Form::States(set) => self.asking(self.sets[*set], to),
            Form::Not(part) => self.formula(program, *part, [to[1], to[0]]),
            Form::Junction(true, parts) => self.all(program, parts, to),
            Form::Junction(false, parts) => self.any(program, parts, to),
            Form::Among(..) => self.any(program, &[phrase], to),
            Form::Digit(..) | Form::Below(..) => {
                unreachable!("a program has no words for the plant")
            }
        });
        self.known.insert((phrase, to), row);
        row
    }

    fn all(&mut self, program: &Program, parts: &[Phrase], [no, yes]: [usize; 2]) -> usize {
        parts.iter().rev().fold(yes, |then, &part| self.formula(program, part, [no, then]))
    }

    /// The parts that start with a test of one slot of the memory are found by the slot's bits.
    fn any(&mut self, program: &Program, parts: &[Phrase], [no, yes]: [usize; 2]) -> usize {
        let (mut selector, mut cases, mut others) = (None, Vec::new(), Vec::new());
        for part in parts {
            let factors = match program.phrases.form(*part) {
                Form::Junction(true, factors) if !factors.is_empty() => &factors[..],
                _ => std::slice::from_ref(part),
            };
            match program.phrases.form(factors[0]) {
                Form::Among(slot, numbers) if *selector.get_or_insert(*slot) == *slot => {
                    cases.push((numbers, &factors[1..]))
                }
                _ => others.push(*part),
            }
        }
        let selected = selector.map_or(no, |slot| {
            self.switch(program, self.slots[&slot].clone(), 0, &cases, [no, yes])
        });
        others
            .into_iter()
            .rev()
            .fold(selected, |otherwise, part| self.formula(program, part, [otherwise, yes]))
    }

    /// Whether one of `cases` holds, given that the earlier bits of its slot spell `first`.
    fn switch(
        &mut self,
        program: &Program,
        bits: Range<usize>,
        first: u64,
        cases: &[(&Numbers, &[Phrase])],
        to: [usize; 2],
    ) -> usize {
        let span = Numbers::from_iter([first..=first + ((1_u128 << bits.len()) - 1) as u64]);
        let cases = Vec::from_iter(
            cases.iter().copied().filter(|(numbers, _)| !numbers.intersection(&span).is_empty()),
        );
        if cases.iter().all(|(numbers, _)| numbers.intersection(&span) == span) {
            return cases
                .iter()
                .rev()
                .fold(to[0], |otherwise, (_, rest)| self.all(program, rest, [otherwise, to[1]]));
        }
        let rest = bits.start + 1..bits.end;
        let halves = [0, 1 << rest.len()]
            .map(|half| self.switch(program, rest.clone(), first + half, &cases, to));
        self.asking_bit(bits.start, halves)
    }

    /// The formula of each bit that an assignment to the memory gives.
    pub fn assignment(&mut self, program: &Program, assignment: &Assignment) -> Vec<usize> {
        let bits = self.slots[&assignment.slot].clone();
        let of_bit = |bit: usize| {
            assignment.cases.iter().rev().fold(0, |otherwise, &(test, value)| {
                let then = match value {
                    Value::Number(number) => (number >> (bits.end - 1 - bit) & 1) as usize,
                    Value::Same => self.asking_bit(bit, NO_YES),
                    // A bit flips if all lower ones are set.
                    Value::OneMore => {
                        let [same, flipped] = [NO_YES, [1, 0]].map(|to| self.asking_bit(bit, to));
                        (bit + 1..bits.end)
                            .fold(flipped, |then, lower| self.asking_bit(lower, [same, then]))
                    }
                };
                self.formula(program, test, [otherwise, then])
            })
        };
        bits.clone().map(of_bit).collect()
    }
}
