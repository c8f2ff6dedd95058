//! A local controller on its own: with just the automata that it has to follow to know what it reads.

use std::collections::BTreeSet;

use omegasup_model::{
    Automaton, AutomatonId, Edge, EventId, Expr, Graph, Id, Location, LocationId, Model, Port, Role,
};
use omegasup_symbolic_ops::Monitor;

use super::{ControlledSystem, ExportError, LocalController};
use crate::supervisor::{BindError, GraphError, Supervisor};

/// Some automata, variables and definitions of a model, by their positions.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Parts {
    pub automata: Vec<bool>,
    pub variables: Vec<bool>,
    definitions: Vec<bool>,
}

impl Parts {
    pub fn new(model: &Model) -> Self {
        let none = |length| vec![false; length];
        let (automata, variables) = (none(model.automata.len()), none(model.variables.len()));
        Self { automata, variables, definitions: none(model.definitions.len()) }
    }

    fn add_reads(&mut self, model: &Model, expr: &Expr) {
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

    fn includes(&self, model: &Model, expr: &Expr) -> (bool, bool) {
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
    fn close(&mut self, model: &Model) {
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

impl ControlledSystem {
    /// A local controller as a supervisor of its own, to [run](Supervisor::controller) or to
    /// [write in C](Supervisor::to_c). It knows only the events that it has to see, and of these it
    /// takes all but its own for uncontrollable.
    pub fn standalone(
        &self,
        local: &LocalController,
        monitor: &Monitor,
    ) -> Result<Supervisor, ExportError> {
        let (model, seen) = self.submodel(local)?;
        let mut supervisor = Supervisor::permitting_all(&model, monitor)?;
        supervisor.events.retain(|event| seen.contains(&event.name));
        Ok(supervisor)
    }

    /// A local controller as an automaton over the events that it has to see, marked everywhere.
    pub fn standalone_automaton(
        &self,
        local: &LocalController,
        monitor: &Monitor,
    ) -> Result<Graph, ExportError> {
        if let Some(state) = &self.dropped_start {
            return Err(GraphError::DroppedStart(state.clone()).into());
        }
        let mut graph =
            self.standalone(local, monitor)?.reachable_part(monitor)?.as_automaton(monitor)?;
        graph.name.clone_from(&local.name);
        graph.states.iter_mut().for_each(|state| state.marked = true);
        for event in graph.events.iter_mut() {
            event.controllable =
                self.model.events.iter().any(|it| it.name == event.name && it.controllable);
        }
        Ok(graph)
    }

    /// The model of a local controller, and the names of the events that it has to see.
    fn submodel(&self, local: &LocalController) -> Result<(Model, BTreeSet<String>), BindError> {
        let find = |name: &String| {
            let found = self.model.automata.entries().find(|(_, it)| it.name == *name);
            found.map(|(id, _)| id).ok_or_else(|| BindError::Missing(name.clone()))
        };
        let (id, mut parts, mut model) =
            (find(&local.name)?, Parts::new(&self.model), self.model.clone());
        parts.add_local(&model, id);
        parts.automata[find(&local.component)?.index()] = true;
        // One that can start where the whole does not would be less safe.
        for (keeper, automaton) in
            model.automata.entries().filter(|(_, it)| it.role == Role::Supervisor)
        {
            parts.automata[keeper.index()] |=
                automaton.locations.iter().any(|at| at.initial != Expr::TRUE);
        }
        parts.close(&model);
        let (own, whole) = (self.model.automata[id].alphabet.clone(), &self.model);
        model.initial.retain(|it| parts.includes(whole, &it.expr).1);
        model.initial.iter_mut().for_each(|it| it.owner = None);
        model.invariants.retain(|it| parts.includes(whole, &it.predicate.expr).1);
        model.conditions.retain(|it| parts.includes(whole, &it.needs.predicate.expr).1);
        (model.marked, model.goals, model.assumptions, model.reachable, model.responses) =
            Default::default();
        model
            .automata
            .iter_mut()
            .flat_map(|it| it.locations.iter_mut())
            .for_each(|it| it.marked = Expr::TRUE);
        let mut model = model
            .with_only(|id| parts.automata[id.index()], |id| parts.variables[id.index()])
            .expect("the parts are closed");

        let events = model
            .automata
            .iter()
            .flat_map(|it| it.alphabet.iter().chain(it.edges.iter().map(|edge| &edge.event)));
        let mut seen = BTreeSet::<EventId>::from_iter(events.copied());
        let inputs =
            Vec::from_iter(model.events.ids().filter(|&id| model.events[id].input.is_some()));
        // The automata that make an event possible may have been left out.
        let (mut anything, only) =
            (Automaton::new(format!("{}.sees", local.name), Role::Plant), LocationId::new(0));
        anything.add_location(Location::new("").initial(true).marked(true));
        seen.iter()
            .filter(|it| !inputs.contains(it))
            .for_each(|&event| anything.add_edge(Edge::new(only, event, only)));
        model.automata.push(anything);
        seen.extend(inputs);
        model.events.ids().for_each(|id| model.events[id].controllable = own.contains(&id));
        let seen = seen.into_iter().map(|id| model.events[id].name.clone()).collect();
        Ok((model, seen))
    }
}

impl Supervisor {
    /// With the reachable states for its solution, as a listing wants it.
    fn reachable_part(mut self, monitor: &Monitor) -> Result<Self, ExportError> {
        let arena = omegasup_symbolic_ops::Arena::new(self.layout.bits(), monitor);
        let relations = self.events.iter().map(|event| arena.relation(&event.transition));
        let system = arena.system(&relations.collect::<Result<Vec<_>, _>>()?)?;
        self.winning =
            system.saturate_forward(&arena.import(&self.initial)?, &arena.constant(true))?.to_bdd();
        Ok(self)
    }
}
