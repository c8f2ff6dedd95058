//! In CIF only the automaton that declares a variable assigns it.
//!
//! A variable with one writer moves into that automaton. One with several gets a **holder**: a
//! monitor that watches which edge the writer of each event takes, and makes its assignment.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::{
    AutomatonId, Definition, Edge, EventId, Expr, Id, LocationId, Model, Port, Role, Table,
    VariableId,
};

use super::choices::fix_next;
use super::fold::never_holds;
use super::holder::add_holder;
use super::refusal::cannot_hold;
use crate::Diagnostic;
use crate::text::names::listed;

/// The work that may go into showing that guards exclude each other.
const PROOF_STEPS: usize = 20_000_000;

/// The automata that write a variable, on each event.
type Writers = BTreeMap<EventId, BTreeSet<AutomatonId>>;

/// The model with the positions of each automaton's edges for each event.
struct Rewriter<'a> {
    model: &'a mut Model,
    edges: BTreeMap<(AutomatonId, EventId), Vec<usize>>,
    writers: Table<VariableId, Writers>,
    steps: usize,
}

/// Where several automata write a variable on one event, lets one of them do it and makes the
/// others' agreement part of their guards.
pub(super) fn settle_agreements(model: &mut Model) -> Result<(), Diagnostic> {
    let mut rewriter = Rewriter::new(model);
    for variable in rewriter.model.variables.ids() {
        for (event, writers) in std::mem::take(&mut rewriter.writers[variable]) {
            if writers.len() > 1 {
                rewriter.settle(variable, event, &writers)?;
            }
        }
    }
    Ok(())
}

/// Gives every discrete variable an owner that is its only writer. No edge chooses a value, and no
/// event has two writers of a variable.
pub(super) fn house(model: &mut Model, notes: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
    let inputs: BTreeSet<_> = model.events.iter().filter_map(|event| event.input).collect();
    let mut rewriter = Rewriter::new(model);
    let mut held = Vec::new();
    for variable in rewriter.model.variables.ids() {
        let by_event = std::mem::take(&mut rewriter.writers[variable]);
        let writers = Vec::from_iter(BTreeSet::from_iter(by_event.values().flatten().copied()));
        let role = rewriter.holder_role(variable, &writers)?;
        let owner = match (&writers[..], rewriter.model.variables[variable].owner) {
            ([], _) if inputs.contains(&variable) || rewriter.model.is_owed(variable) => continue,
            _ if inputs.contains(&variable) => {
                return Err(rewriter.refusal("an assignment to the input", variable));
            }
            ([], Some(only)) | (&[only], _) => only,
            _ => {
                held.push(rewriter.model.variables[variable].name.clone());
                rewriter.hold(variable, role, &by_event)?
            }
        };
        rewriter.model.variables[variable].owner = Some(owner);
    }
    if !held.is_empty() {
        let cause = "a CIF variable belongs to one automaton";
        notes.push(Diagnostic::warning(format!("{cause}: one was added for {}", listed(held))));
    }
    Ok(())
}

/// What an edge leaves in a variable.
fn new_value(edge: &Edge, variable: VariableId) -> Expr {
    let assigned = edge.assignments.iter().find(|assignment| assignment.variable == variable);
    assigned.map_or(Expr::Variable(variable), |assignment| assignment.value.clone())
}

/// Whether two edges do the same to everything but `variable`.
fn alike_but_for(variable: VariableId, first: &Edge, second: &Edge) -> bool {
    let others = |edge| Edge::written(edge).filter(|&other| other != variable);
    let agree = |other| new_value(first, other) == new_value(second, other);
    first.target == second.target && others(first).chain(others(second)).all(agree)
}

impl<'a> Rewriter<'a> {
    fn new(model: &'a mut Model) -> Self {
        let mut writers = model.variables.map(|_| Writers::new());
        let mut edges = BTreeMap::<_, Vec<_>>::new();
        for (id, automaton) in model.automata.entries().filter(|_| !model.variables.is_empty()) {
            for (position, edge) in automaton.edges.iter().enumerate() {
                edges.entry((id, edge.event)).or_default().push(position);
                for variable in edge.written() {
                    writers[variable].entry(edge.event).or_default().insert(id);
                }
            }
        }
        Self { model, edges, writers, steps: PROOF_STEPS }
    }

    fn refusal(&self, what: &str, variable: VariableId) -> Diagnostic {
        let variable = &self.model.variables[variable];
        cannot_hold(&format!("{what} `{}`", variable.name)).at(variable.span)
    }

    fn edges_of(&self, id: AutomatonId, event: EventId) -> impl Iterator<Item = &Edge> {
        self.edges[&(id, event)].iter().map(move |&at| &self.model.automata[id].edges[at])
    }

    /// Applies `change` to each of an automaton's edges for an event.
    fn change(&mut self, id: AutomatonId, event: EventId, mut change: impl FnMut(&mut Edge)) {
        for &position in &self.edges[&(id, event)] {
            change(&mut self.model.automata[id].edges[position]);
        }
    }

    /// Whether an automaton's edges for an event are plain ones, and any two that can be enabled
    /// together are `compatible`.
    fn overlaps_are(
        &mut self,
        id: AutomatonId,
        event: EventId,
        compatible: impl Fn(&Edge, &Edge) -> bool,
    ) -> bool {
        let mut by_source = BTreeMap::<_, Vec<_>>::new();
        self.edges_of(id, event)
            .for_each(|edge| by_source.entry(edge.source).or_default().push(edge));
        let mut steps = self.steps;
        let mut harmless = |first: &Edge, second: &Edge| {
            let both = || Expr::all([first.guard.clone(), second.guard.clone()]);
            steps = steps.saturating_sub(1);
            steps > 0 && (compatible(first, second) || never_holds(self.model, &both(), &mut steps))
        };
        let holds = by_source.values().all(|edges| {
            edges.iter().enumerate().all(|(count, edge)| {
                let plain = edge.port == Port::Synchronise && edge.chooses.is_empty();
                plain && edges[..count].iter().all(|earlier| harmless(earlier, edge))
            })
        });
        self.steps = steps;
        holds
    }

    fn settle(
        &mut self,
        variable: VariableId,
        event: EventId,
        writers: &BTreeSet<AutomatonId>,
    ) -> Result<(), Diagnostic> {
        let roles = |id: &AutomatonId| self.model.automata[*id].role;
        let first_role = writers.iter().map(roles).min();
        let candidates = Vec::from_iter(writers.iter().filter(|id| Some(roles(id)) == first_role));
        let same = |a: &Edge, b: &Edge| new_value(a, variable) == new_value(b, variable);
        let leader = candidates.into_iter().find(|&&id| self.overlaps_are(id, event, same));
        let monitors = |id: &AutomatonId| self.model.automata[*id].monitored.contains(&event);
        let Some(&leader) = leader.filter(|_| !writers.iter().any(monitors)) else {
            let event = &self.model.events[event].name;
            let what = format!("the choice that several automata make together on `{event}` for");
            return Err(self.refusal(&what, variable));
        };
        let branches = self.edges_of(leader, event).map(|edge| taken(leader, edge, variable));
        let value = Expr::If(branches.collect(), Box::new(Expr::Variable(variable)));
        let (of, on) = (&self.model.variables[variable].name, &self.model.events[event].name);
        let name = format!("{of} after {on}");
        let next = Expr::Definition(self.model.definitions.push(Definition { name, value }));
        for &follower in writers.iter().filter(|&&id| id != leader) {
            self.change(follower, event, |edge| {
                if edge.chooses.contains(&variable) {
                    fix_next(edge, variable, &next);
                } else {
                    let agrees = new_value(edge, variable).equals(next.clone());
                    edge.guard = Expr::all([edge.guard.clone(), agrees]);
                }
                edge.chooses.retain(|&chosen| chosen != variable);
                edge.assignments.retain(|assignment| assignment.variable != variable);
            });
        }
        Ok(())
    }

    /// A supervisor's memory stays with the supervisors, and the problem's state with the problem.
    fn holder_role(&self, id: VariableId, writers: &[AutomatonId]) -> Result<Role, Diagnostic> {
        let supervises = |id: &AutomatonId| self.model.automata[*id].role == Role::Supervisor;
        let is_memory = self.model.variables[id].owner.as_ref().is_some_and(supervises);
        if writers.iter().any(|writer| supervises(writer) != is_memory) {
            return Err(self.refusal("a supervisor that shares with the plant the variable", id));
        }
        Ok(if is_memory { Role::Supervisor } else { Role::Plant })
    }

    /// Moves the assignments of a variable to a new holder. That chooses its edge by itself, so no
    /// choice of a writer may decide the variable together with something else.
    fn hold(
        &mut self,
        variable: VariableId,
        role: Role,
        writers: &Writers,
    ) -> Result<AutomatonId, Diagnostic> {
        let name = format!("{}_holder", self.model.variables[variable].name);
        let (holder, only) = (add_holder(self.model, name, role), LocationId::new(0));
        let independent = |a: &Edge, b: &Edge| {
            new_value(a, variable) == new_value(b, variable) || alike_but_for(variable, a, b)
        };
        for (&event, writer) in
            writers.iter().flat_map(|(e, ids)| ids.iter().map(move |&id| (e, id)))
        {
            if !self.overlaps_are(writer, event, independent) {
                let (by, on) = (&self.model.automata[writer].name, &self.model.events[event].name);
                let what =
                    format!("the choice that `{by}` makes on `{on}` for the shared variable");
                return Err(self.refusal(&what, variable));
            }
            let mut moves = Vec::new();
            self.change(writer, event, |edge| {
                let (guard, value) = taken(writer, edge, variable);
                moves.push(Edge::new(only, event, only).when(guard).assign(variable, value));
                edge.assignments.retain(|assignment| assignment.variable != variable);
            });
            moves.into_iter().for_each(|edge| self.model.automata[holder].add_edge(edge));
            self.model.automata[holder].monitored.insert(event);
        }
        Ok(holder)
    }
}

/// When an automaton can take an edge, and what that leaves in a variable.
fn taken(id: AutomatonId, edge: &Edge, variable: VariableId) -> (Expr, Expr) {
    (Expr::all([Expr::At(id, edge.source), edge.guard.clone()]), new_value(edge, variable))
}
