//! The supervisor as an automaton with guards, beside the model that it supervises.

use omegasup_encoding::SlotKind;
use omegasup_model::{
    Arithmetic, Automaton, AutomatonId, Definition, Domain, Edge, EventId, Expr, Id, Location,
    LocationId, Model, Role, Variable,
};
use omegasup_symbolic_ops::{Arena, Monitor};
use rustc_hash::FxHashMap;

use super::program::{Assignment, Program, Value};
use super::wording::{Binding, Phrase, Speller, Spelling, word};
use crate::supervisor::{BindError, Supervisor};

impl Supervisor {
    /// A copy of `model` with this supervisor in place of any that it has: one location, with
    /// guards over the model's own locations and variables, in size proportional to the BDDs.
    ///
    /// The guards themselves disable what the specifications forbid. Its memory is variables: the
    /// goal counter, the steps waited and the place in each minimal automaton. For guards that
    /// people and other tools can read, see [`controlled_system`](Self::controlled_system).
    pub fn add_to(&self, model: &Model, monitor: &Monitor) -> Result<Model, BindError> {
        self.add_guards(model, false, monitor)
    }

    /// [`add_to`](Self::add_to), with guards that are right outside the solution too if they are to
    /// be `exact`.
    pub(crate) fn add_guards(
        &self,
        model: &Model,
        exact: bool,
        monitor: &Monitor,
    ) -> Result<Model, BindError> {
        model.validate()?;
        let mut model = model.without_supervisors();
        let (events, bindings) = (self.bind_events(&model)?, self.bind_slots(&model)?);
        let arena = Arena::new(self.layout.bits(), monitor);
        let mut program = arena.with_stack(|| Program::new(self, &arena, exact))?;
        program.word_every_set(&arena, false);
        let name = unused_name(&model);
        self.install(&mut program, &name, &events, bindings, &mut model);
        Ok(model)
    }

    /// Adds the automaton of a program whose sets all have words. Its memory is what the program
    /// starts, and it has an edge for each event that has a clause or an update.
    pub(super) fn install(
        &self,
        program: &mut Program,
        name: &str,
        events: &[EventId],
        mut bindings: Vec<Option<Binding>>,
        model: &mut Model,
    ) -> AutomatonId {
        let id = model.automata.push(Automaton::new(name, Role::Supervisor));
        bindings.resize_with(program.phrases.slots.len(), || None);
        let mut installer = Installer { name, model, bindings, values: FxHashMap::default() };
        let first_variable = installer.model.variables.len();
        installer.declare_memory(program, id);
        if let Some(heading) = &program.heading {
            let mut speller = Speller::default();
            installer.want(&mut speller, heading, "heading");
            let spelling = speller.spell(&program.phrases, &installer.bindings, installer.model);
            let value = installer.define("heading", installer.expression(heading, &spelling));
            installer.bindings[heading.slot] = Some(Binding::Int(value, 0));
        }
        // In its alphabet, an event that nobody else knows would begin to occur.
        let matters = |&at: &usize| {
            let step = &program.steps[at];
            !(self.events[at].possible.is_false()
                || step.clauses.is_empty() && step.updates.is_empty())
        };
        let known = Vec::from_iter((0..self.events.len()).filter(matters));
        let guards = Vec::from_iter(known.into_iter().map(|at| (at, program.guard(at))));
        let spelling = installer.spell(self, program, &guards);

        let mut automaton = Automaton::new(name, Role::Supervisor);
        let mut location = Location::new("").marked(true);
        location.initial = spelling.of(program.initial);
        automaton.add_location(location);
        for (at, start) in program.start.iter().enumerate() {
            let value = installer.expression(start, &spelling);
            installer.model.variables[Id::new(first_variable + at)].initial = Some(vec![value]);
        }
        for (at, guard) in guards {
            let only = LocationId::new(0);
            let mut edge = Edge::new(only, events[at], only).when(spelling.of(guard));
            for update in &program.steps[at].updates {
                let (variable, value) = installer.update(update, &spelling, &self.events[at].name);
                edge = edge.assign(variable, value);
            }
            automaton.add_edge(edge);
        }
        model.automata[id] = automaton;
        id
    }
}

struct Installer<'a> {
    name: &'a str,
    model: &'a mut Model,
    bindings: Vec<Option<Binding>>,
    /// The value of each update so far.
    values: FxHashMap<Assignment, Expr>,
}

impl Installer<'_> {
    fn declare_memory(&mut self, program: &Program, owner: AutomatonId) {
        let slots = &program.phrases.slots;
        for &Assignment { slot, .. } in &program.start {
            let trackers = slots[..slot].iter().filter(|it| it.kind == SlotKind::Tracker).count();
            let name = match slots[slot].kind {
                SlotKind::Tracker => format!("{}.minimal{trackers}", self.name),
                _ => format!("{}.{}", self.name, slots[slot].name),
            };
            let mut variable =
                Variable::starting_anywhere(name, Domain::Int(0, slots[slot].values.last() as i64));
            variable.owner = Some(owner);
            self.bindings[slot] =
                Some(Binding::Int(Expr::Variable(self.model.variables.push(variable)), 0));
        }
    }

    fn want(&self, speller: &mut Speller, assignment: &Assignment, purpose: &str) {
        assignment
            .tests()
            .for_each(|test| speller.want(test, format!("{}.{purpose}_case", self.name)));
    }

    fn spell(
        &mut self,
        supervisor: &Supervisor,
        program: &Program,
        guards: &[(usize, Phrase)],
    ) -> Spelling {
        let (mut speller, name) = (Speller::default(), self.name);
        speller.name(program.met, format!("{name}.goal_met"));
        speller.want(program.initial, format!("{name}.may_start"));
        program.start.iter().for_each(|start| self.want(&mut speller, start, "start"));
        let mut seen = rustc_hash::FxHashSet::default();
        for &(at, guard) in guards {
            let (step, event) = (&program.steps[at], word(&supervisor.events[at].name));
            if let Some(&(_, winning)) = step.clauses.first() {
                speller.label(winning, format!("{name}.safe_{event}"));
            }
            speller.want(guard, format!("{name}.allow_{event}"));
            for update in step.updates.iter().filter(|&update| seen.insert(update)) {
                self.want(&mut speller, update, &format!("after_{event}"));
            }
        }
        speller.spell(&program.phrases, &self.bindings, self.model)
    }

    fn current(&self, slot: usize) -> Expr {
        match &self.bindings[slot] {
            Some(Binding::Int(variable, _)) => variable.clone(),
            _ => unreachable!("the memory is declared before it is read"),
        }
    }

    fn expression(&self, assignment: &Assignment, spelling: &Spelling) -> Expr {
        let mut cases = Vec::from_iter(assignment.cases.iter().map(|&(test, value)| {
            let value = match value {
                Value::Number(number) => Expr::Int(number as i64),
                Value::Same => self.current(assignment.slot),
                Value::OneMore => {
                    self.current(assignment.slot).arithmetic(Arithmetic::Add, Expr::Int(1))
                }
            };
            (spelling.of(test), value)
        }));
        let (_, last) = cases.pop().expect("an assignment has a last case");
        cases.retain(|(test, _)| *test != Expr::FALSE);
        if cases.is_empty() { last } else { Expr::If(cases, Box::new(last)) }
    }

    /// The variable of an update, and its value under a name that all events with this update share.
    fn update(
        &mut self,
        update: &Assignment,
        spelling: &Spelling,
        event: &str,
    ) -> (omegasup_model::VariableId, Expr) {
        let Expr::Variable(variable) = self.current(update.slot) else {
            unreachable!("only variables are updated")
        };
        if !self.values.contains_key(update) {
            let mut value = self.expression(update, spelling);
            if matches!(value, Expr::If(..)) {
                let own = self.model.variables[variable].name[self.name.len() + 1..].to_owned();
                let is_first = !self.values.keys().any(|other| other.slot == update.slot);
                let name = if is_first {
                    format!("next_{own}")
                } else {
                    format!("{own}_after_{}", word(event))
                };
                value = self.define(&name, value);
            }
            self.values.insert(update.clone(), value);
        }
        (variable, self.values[update].clone())
    }

    fn define(&mut self, name: &str, value: Expr) -> Expr {
        let name = format!("{}.{name}", self.name);
        Expr::Definition(self.model.definitions.push(Definition { name, value }))
    }
}

/// `sup`, with as many `_` as it takes to be new in the model.
pub(super) fn unused_name(model: &Model) -> String {
    let automata = model.automata.iter().map(|it| &it.name);
    let names = automata.chain(model.variables.iter().map(|it| &it.name));
    let names = names.chain(model.events.iter().map(|it| &it.name));
    let names = names.chain(model.definitions.iter().map(|it| &it.name));
    let names =
        names.chain(model.enumerations.iter().flat_map(|it| it.literals.iter().chain([&it.name])));
    let longest = names.filter_map(|name| name.split('.').next()?.strip_prefix("sup"));
    let longest = longest.filter(|rest| rest.bytes().all(|byte| byte == b'_')).map(str::len).max();
    format!("sup{}", "_".repeat(longest.map_or(0, |length| length + 1)))
}
