//! The rule as one formula about a step, whatever its event. So the tables hold the supervisor's own
//! sets once, and not a guard for each event and goal.

use std::cell::RefCell;

use indexmap::IndexSet;
use omegasup_symbolic_ops::{Bdd, Direction};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::formulas::{Formulas, NO_YES};
use crate::Supervisor;
use crate::supervisor::rule::{Clause, Logic};
use crate::supervisor::write::program::Program;
use crate::supervisor::write::wording::{Form, Phrase};

/// Rows of [`Formulas`]. After the bits of the next state come one for `lasts`, and one for each trait.
pub(super) struct Rule {
    /// Whether a controllable step is allowed.
    pub allows: usize,
    pub lasts: usize,
    /// For each event, each thing that the rule asks about events.
    pub traits: Vec<Vec<usize>>,
    /// The next value of each bit of the memory.
    pub updates: Vec<usize>,
}

struct AnyTransition<'s> {
    supervisor: &'s Supervisor,
    program: RefCell<Program>,
    formulas: RefCell<&'s mut Formulas>,
    /// The node of each of the supervisor's sets, by its address.
    nodes: RefCell<FxHashMap<*const Bdd, usize>>,
    leaves: RefCell<FxHashMap<usize, Phrase>>,
    /// Each with its formula for every event.
    traits: RefCell<IndexSet<Vec<Phrase>, FxBuildHasher>>,
}

impl Rule {
    pub fn new(supervisor: &Supervisor, program: Program, formulas: &mut Formulas) -> Self {
        let (nodes, leaves, traits) = Default::default();
        let step = AnyTransition {
            supervisor,
            program: program.into(),
            formulas: formulas.into(),
            nodes,
            leaves,
            traits,
        };
        let clauses = Clause::ALL.map(|clause| supervisor.meets(clause, &step));
        let (lasts, has_lasted) = (supervisor.lasts(&step), step.flag(0));
        let (mut program, formulas) = (step.program.into_inner(), step.formulas.into_inner());
        let (allows, updates) = (program.phrases.all(clauses), program.counting(has_lasted));
        let updates =
            updates.iter().flat_map(|update| formulas.assignment(&program, update)).collect();
        let (traits, mut row) =
            (step.traits.into_inner(), |phrase| formulas.formula(&program, phrase, NO_YES));
        let traits = (0..supervisor.events.len())
            .map(|event| traits.iter().map(|it| row(it[event])).collect());
        Self { traits: traits.collect(), allows: row(allows), lasts: row(lasts), updates }
    }

    /// How many traits an event has.
    pub fn width(&self) -> usize {
        self.traits.first().map_or(0, Vec::len)
    }
}

impl AnyTransition<'_> {
    fn leaf(&self, node: usize, of_target: bool) -> Phrase {
        if node < 2 {
            return Phrase::constant(node == 1);
        }
        *self.leaves.borrow_mut().entry(2 * node + usize::from(of_target)).or_insert_with_key(
            |&question| {
                let sets = &mut self.formulas.borrow_mut().sets;
                sets.push(question);
                self.program.borrow_mut().phrases.add(Form::States(sets.len() - 1))
            },
        )
    }

    fn node(&self, states: &Bdd) -> usize {
        *self
            .nodes
            .borrow_mut()
            .entry(states)
            .or_insert_with(|| self.formulas.borrow_mut().node(states))
    }

    /// One of the bits after those of the next state.
    fn flag(&self, position: usize) -> Phrase {
        let bit = self.formulas.borrow().bits() + position;
        let node = self.formulas.borrow_mut().nodes.add(2 * bit + 1, NO_YES);
        self.leaf(node, false)
    }
}

impl<'a> Logic<'a> for AnyTransition<'_> {
    type Truth = Phrase;

    fn constant(&self, value: bool) -> Phrase {
        Phrase::constant(value)
    }

    fn before(&self, states: &'a Bdd) -> Phrase {
        self.leaf(self.node(states), false)
    }

    fn after(&self, states: &'a Bdd) -> Phrase {
        self.leaf(self.node(states), true)
    }

    // The rule asks this off the minimal behaviour, where the trackers are as good as still.
    fn goes(&self, direction: Direction) -> Phrase {
        let (layout, up) = (&self.supervisor.layout, usize::from(direction == Direction::Up));
        let trackers = layout.tracker_bits();
        let bits = (0..layout.bits()).filter(|&bit| trackers.iter().all(|it| it.index() != bit));
        let node = bits.rev().fold(0, |same, bit| {
            let nodes = &mut self.formulas.borrow_mut().nodes;
            let to = [[same, up], [1 - up, same]].map(|to| nodes.add(2 * bit + 1, to));
            nodes.add(2 * bit, to)
        });
        self.leaf(node, false)
    }

    fn follows_on(&self) -> Phrase {
        self.after(&self.supervisor.following)
    }

    fn patient(&self) -> Phrase {
        self.program.borrow().patient
    }

    fn by_event(&self, case: impl Fn(usize) -> Phrase) -> Phrase {
        let cases = Vec::from_iter((0..self.supervisor.events.len()).map(case));
        if cases.windows(2).all(|pair| pair[0] == pair[1]) {
            return cases.first().copied().unwrap_or(Phrase::TRUE);
        }
        let position = self.traits.borrow_mut().insert_full(cases).0;
        self.flag(1 + position)
    }

    fn by_heading(&self, case: impl Fn(usize) -> Phrase) -> Phrase {
        let goals = self.supervisor.phases.chunk_by(|a, b| a == b);
        let cases = goals.map(|phases| (vec![phases[0]], case(phases[0]))).collect();
        self.program.borrow_mut().by_heading(self.supervisor, cases)
    }

    fn select(
        &self,
        test: Phrase,
        then: impl FnOnce() -> Phrase,
        otherwise: impl FnOnce() -> Phrase,
    ) -> Phrase {
        let (then, otherwise) = match test {
            Phrase::TRUE => return then(),
            Phrase::FALSE => return otherwise(),
            _ => (then(), otherwise()),
        };
        let phrases = &mut self.program.borrow_mut().phrases;
        if then == Phrase::TRUE {
            return phrases.any([test, otherwise]);
        }
        let denial = phrases.denial(test);
        let cases = [phrases.all([test, then]), phrases.all([denial, otherwise])];
        phrases.any(cases)
    }
}
