//! A controlled system has plants and supervisors, and no requirements.

use std::collections::BTreeSet;

use omegasup_model::{Constraint, Edge, Expr, Id, LocationId, Model, Port, Predicate, Role, Side};

use super::holder::add_holder;
use crate::Diagnostic;
use crate::text::names::{UniqueNames, listed};

/// Gives the plant what a specification says and a supervisor does not: which states are marked,
/// and that an event which no plant knows is possible.
pub(super) fn hand_to_plant(model: &mut Model) {
    for marked in model.marked.iter_mut().filter(|marked| marked.side == Side::Spec) {
        (marked.side, marked.predicate.owner) = (Side::Plant, None);
    }
    let mut unknown = BTreeSet::new();
    for (id, spec) in model.automata.entries().filter(|(_, it)| it.role == Role::Spec) {
        unknown.extend(&spec.alphabet);
        if spec.locations.iter().any(|location| location.marked != Expr::TRUE) {
            let predicate = Predicate::new(&spec.name, model.marking(id));
            model.marked.push(Constraint { side: Side::Plant, predicate });
        }
    }
    for plant in model.automata.iter().filter(|automaton| automaton.role == Role::Plant) {
        let channels = plant.edges.iter().filter(|edge| edge.port != Port::Synchronise);
        for event in plant.alphabet.iter().chain(channels.map(|edge| &edge.event)) {
            unknown.remove(event);
        }
    }
    unknown.retain(|&event| model.events[event].input.is_none());
    if !unknown.is_empty() {
        let mut names = UniqueNames::default();
        let automata = model.automata.iter().map(|it| &it.name);
        automata
            .chain(model.variables.iter().map(|it| &it.name))
            .for_each(|it| drop(names.claim(it)));
        let (id, only) =
            (add_holder(model, names.claim("free_events"), Role::Plant), LocationId::new(0));
        unknown
            .into_iter()
            .for_each(|event| model.automata[id].add_edge(Edge::new(only, event, only)));
    }
}

pub(super) fn relabel(model: &mut Model, notes: &mut Vec<Diagnostic>) {
    for spec in model.automata.iter_mut().filter(|automaton| automaton.role == Role::Spec) {
        spec.role = Role::Supervisor;
    }
    let kept = model.invariants.iter().filter(|invariant| invariant.side == Side::Plant);
    let names = listed(kept.map(|invariant| &invariant.predicate.name));
    if !names.is_empty() {
        let message = format!("no guard can keep {names}, so the file only assumes it");
        let help = "an invariant that restricts an input is written as `@omega:invariant`, which ESCET ignores";
        notes.push(Diagnostic::warning(message).help(help));
    }
}
