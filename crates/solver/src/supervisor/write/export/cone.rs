//! The cone of influence: the automata and variables that something depends on.

use std::collections::BTreeSet;

use omegasup_model::{AutomatonId, Expr, Id, Model, Port, Role};

/// Some automata, variables and definitions of a model, by their positions.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Cone {
    pub automata: Vec<bool>,
    pub variables: Vec<bool>,
    pub definitions: Vec<bool>,
}

impl Cone {
    pub fn new(model: &Model) -> Self {
        let none = |length| vec![false; length];
        let (automata, variables) = (none(model.automata.len()), none(model.variables.len()));
        Self { automata, variables, definitions: none(model.definitions.len()) }
    }

    pub(super) fn add_reads(&mut self, model: &Model, expr: &Expr) {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            expr.walk(&mut |part| match *part {
                Expr::At(id, _) => self.automata[id.index()] = true,
                Expr::Variable(id) | Expr::Next(id) => self.variables[id.index()] = true,
                Expr::Definition(id)
                    if !std::mem::replace(&mut self.definitions[id.index()], true) =>
                {
                    pending.push(&model.definitions[id].value);
                }
                _ => {}
            });
        }
    }

    /// Adds what an automaton's start and edges read or write.
    pub fn add_reads_of(&mut self, model: &Model, id: AutomatonId) {
        let automaton = &model.automata[id];
        automaton.locations.iter().for_each(|location| self.add_reads(model, &location.initial));
        for edge in &automaton.edges {
            let sent = if let Port::Send(value) = &edge.port { value.as_ref() } else { None };
            let values = edge.assignments.iter().map(|assignment| &assignment.value);
            values.chain(sent).chain([&edge.guard]).for_each(|expr| self.add_reads(model, expr));
            edge.written().for_each(|variable| self.variables[variable.index()] = true);
        }
    }

    /// Adds a local controller with what it reads, and the specifications that can refuse its events.
    pub fn add_local(&mut self, model: &Model, id: AutomatonId) {
        self.automata[id.index()] = true;
        self.add_reads_of(model, id);
        let own = &model.automata[id].alphabet;
        for (spec, automaton) in model.automata.entries().filter(|(_, it)| it.role == Role::Spec) {
            let refuses = |event| !automaton.monitored.contains(event);
            if automaton.alphabet.intersection(own).any(refuses) {
                self.automata[spec.index()] = true;
                let edges = automaton.edges.iter().filter(|edge| own.contains(&edge.event));
                edges.for_each(|edge| self.add_reads(model, &edge.guard));
            }
        }
    }

    pub(super) fn includes(&self, model: &Model, expr: &Expr) -> (bool, bool) {
        let mut read = Self::new(model);
        read.add_reads(model, expr);
        let pairs = || {
            self.automata
                .iter()
                .zip(&read.automata)
                .chain(self.variables.iter().zip(&read.variables))
        };
        (pairs().any(|(own, read)| *own && *read), pairs().all(|(own, read)| *own || !read))
    }

    /// Adds all that it takes to follow these parts from event to event.
    pub(super) fn close(&mut self, model: &Model) {
        let mut before = None;
        while before.replace(self.clone()).as_ref() != Some(self) {
            let mut channels = BTreeSet::new();
            for (id, automaton) in model
                .automata
                .entries()
                .filter(|(id, _)| before.as_ref().is_some_and(|it| it.automata[id.index()]))
            {
                self.add_reads_of(model, id);
                channels.extend(
                    automaton
                        .edges
                        .iter()
                        .filter(|it| it.port != Port::Synchronise)
                        .map(|it| it.event),
                );
            }
            for (id, variable) in model.variables.entries() {
                if self.variables[id.index()] {
                    variable
                        .initial
                        .iter()
                        .flatten()
                        .for_each(|value| self.add_reads(model, value));
                    variable
                        .owner
                        .into_iter()
                        .for_each(|owner| self.automata[owner.index()] = true);
                }
            }
            for (id, automaton) in model.automata.entries() {
                self.automata[id.index()] |= automaton.edges.iter().any(|edge| {
                    edge.written().any(|variable| self.variables[variable.index()])
                        || edge.port != Port::Synchronise && channels.contains(&edge.event)
                });
            }
            for predicate in &model.initial {
                if self.includes(model, &predicate.expr).0 {
                    self.add_reads(model, &predicate.expr);
                }
            }
        }
    }
}
