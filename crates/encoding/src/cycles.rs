//! What the automata alone tell about cycles of the product.

use omegasup_model::{Automaton, EventId, Id, Model, Port, Role, Table};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Those of the `candidates` that may lie on a cycle of candidates. An event that lies on no such
/// cycle of one of its plants or specifications lies on none of the product.
pub fn events_on_cycles(
    model: &Model,
    mut candidates: Table<EventId, bool>,
) -> Table<EventId, bool> {
    let automata = model.automata.iter();
    let automata: Vec<_> =
        automata.filter(|it| matches!(it.role, Role::Plant | Role::Spec)).collect();
    let mut users = model.events.map(|_| Vec::new());
    for (position, automaton) in automata.iter().enumerate() {
        automaton.alphabet.iter().for_each(|&event| users[event].push(position));
    }
    let mut pending: std::collections::BTreeSet<_> = (0..automata.len()).collect();
    while let Some(position) = pending.pop_first() {
        for event in acyclic_events(automata[position], &candidates) {
            candidates[event] = false;
            pending.extend(users[event].iter().filter(|&&user| user != position));
        }
    }
    candidates
}

/// The candidates that an automaton must take part in and that lie on none of its cycles.
fn acyclic_events(automaton: &Automaton, candidates: &Table<EventId, bool>) -> Vec<EventId> {
    let edges = || automaton.edges.iter().filter(|edge| candidates[edge.event]);
    let ends = edges().map(|edge| [edge.source, edge.target].map(|at| NodeIndex::new(at.index())));
    let graph: DiGraph<(), ()> = DiGraph::from_edges(ends.map(|[source, target]| (source, target)));
    let mut component = vec![0; automaton.locations.len()];
    for (number, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        members.into_iter().for_each(|member| component[member.index()] = number);
    }
    let mut acyclic = &automaton.alphabet - &automaton.monitored;
    for edge in edges().filter(|edge| edge.port == Port::Synchronise) {
        if component[edge.source.index()] == component[edge.target.index()] {
            acyclic.remove(&edge.event);
        }
    }
    acyclic.into_iter().filter(|&event| candidates[event]).collect()
}
