//! Recasts a model into one with the same behaviour that CIF can hold.

use std::borrow::Cow;
use std::collections::BTreeSet;

use omegasup_model::{
    Automaton, Edge, Expr, Id, Location, LocationId, Model, Port, Predicate, Role, Side,
};

use super::holder::add_holder;
use super::refusal::cannot_hold;
use super::{choices, shared};
use crate::Diagnostic;
use crate::file_formats::cif::evaluate::number_of;
use crate::text::names::{UniqueNames, listed};

pub(super) fn to_cif(mut model: Model, notes: &mut Vec<Diagnostic>) -> Result<Model, Diagnostic> {
    if let Cow::Owned(observed) = model.with_plain_responses() {
        model = observed;
    }
    model.automata.iter().try_for_each(|automaton| check_ports(&model, automaton))?;
    let given = model.automata.len();
    expose_input_events(&mut model, notes);
    choices::inline_assigned(&mut model);
    shared::settle_agreements(&mut model)?;
    choices::enumerate(&mut model)?;
    shared::house(&mut model, notes)?;
    house_spec_markings(&mut model);
    drop_impossible_starts(&mut model);
    drop_values_never_sent(&mut model);
    model.automata.iter_mut().try_for_each(give_acceptance)?;
    name_additions_apart(&mut model, given);
    Ok(model)
}

fn name_additions_apart(model: &mut Model, given: usize) {
    let mut names = UniqueNames::default();
    let variables = model.variables.iter().map(|variable| &variable.name);
    let automata = model.automata.iter().take(given).map(|automaton| &automaton.name);
    variables.chain(automata).for_each(|name| drop(names.claim(name)));
    model.automata.iter_mut().skip(given).for_each(|added| added.name = names.claim(&added.name));
}

/// The event that changes an input has no name in CIF. Where something refers to it, the input
/// becomes a discrete variable with an uncontrollable event.
fn expose_input_events(model: &mut Model, notes: &mut Vec<Diagnostic>) {
    let alphabets = model.automata.iter().flat_map(|automaton| automaton.alphabet.iter().copied());
    let conditioned = model.conditions.iter().map(|condition| condition.event);
    let named = model.responses.iter().flat_map(|response| response.events());
    let hidden = alphabets
        .chain(conditioned)
        .chain(named)
        .filter(|&event| model.events[event].input.is_some());
    let mut exposed = Vec::new();
    for event in BTreeSet::from_iter(hidden) {
        let Some(input) = model.events[event].input.take() else { continue };
        let name = model.variables[input].name.clone();
        let (holder, only) =
            (add_holder(model, format!("{name}_input"), Role::Plant), LocationId::new(0));
        let changes = !Expr::Next(input).equals(Expr::Variable(input));
        let mut edge = Edge::new(only, event, only).when(changes);
        edge.chooses.push(input);
        model.automata[holder].add_edge(edge);
        exposed.push(name);
    }
    if !exposed.is_empty() {
        let cause = "a CIF automaton cannot see an input change";
        let message = format!("{cause}: a plant with an event now stands for {}", listed(exposed));
        notes.push(Diagnostic::warning(message));
    }
}

/// A `marked` predicate is the specification's if it stands in a requirement, and else the plant's.
fn house_spec_markings(model: &mut Model) {
    let mut holder = None;
    let mut markings = std::mem::take(&mut model.marked);
    for marked in &mut markings {
        let role = marked.predicate.owner.map(|owner| model.automata[owner].role);
        marked.predicate.owner = match (marked.side, role) {
            (Side::Plant, Some(Role::Plant)) | (Side::Spec, Some(Role::Spec)) => continue,
            (Side::Plant, _) => None,
            (Side::Spec, _) => {
                Some(*holder.get_or_insert_with(|| add_holder(model, "marking".into(), Role::Spec)))
            }
        };
    }
    model.marked = markings;
}

/// CIF refuses an initial value outside the domain, and an empty set of them.
fn drop_impossible_starts(model: &mut Model) {
    for id in model.variables.ids() {
        let (low, high) = model.bounds(model.variables[id].domain);
        let possible = |value: &Expr| number_of(value).is_none_or(|n| (low..=high).contains(&n));
        let variable = &mut model.variables[id];
        variable.initial.iter_mut().for_each(|values| values.retain(possible));
        if variable.initial.take_if(|values| values.is_empty()).is_some() {
            let mut never = Predicate::new("false", Expr::FALSE);
            never.owner = variable.owner;
            model.initial.push(never);
        }
    }
}

/// In CIF an automaton either sends on a channel, or receives, or synchronises.
fn check_ports(model: &Model, automaton: &Automaton) -> Result<(), Diagnostic> {
    let receiving = automaton.edges.iter().filter(|edge| edge.port == Port::Receive);
    let received: BTreeSet<_> = receiving.map(|edge| edge.event).collect();
    let mixed = automaton.edges.iter().find(|edge| match edge.port {
        Port::Synchronise => false,
        Port::Send(_) if received.contains(&edge.event) => true,
        _ => automaton.alphabet.contains(&edge.event),
    });
    mixed.map_or(Ok(()), |edge| {
        let (name, channel) = (&automaton.name, &model.events[edge.event].name);
        Err(cannot_hold(&format!("`{name}` taking part in `{channel}` in two ways")).at(edge.span))
    })
}

/// A channel gets its type from what is sent. Without a sender, nothing is ever received.
fn drop_values_never_sent(model: &mut Model) {
    let edges = model.automata.iter().flat_map(|automaton| &automaton.edges);
    let sending = edges.filter(|edge| matches!(edge.port, Port::Send(_)));
    let sent: BTreeSet<_> = sending.map(|edge| edge.event).collect();
    for edge in model.automata.iter_mut().flat_map(|automaton| &mut automaton.edges) {
        if edge.port == Port::Receive && !sent.contains(&edge.event) {
            edge.assignments.clear();
        }
    }
}

/// A minimal automaton without `@omega:live` accepts everywhere, so one that accepts nowhere gets
/// an accepting location that cannot be reached.
fn give_acceptance(automaton: &mut Automaton) -> Result<(), Diagnostic> {
    if automaton.role != Role::Minimal {
        return Ok(());
    }
    if automaton.locations.iter().any(|location| !matches!(location.marked, Expr::Bool(_))) {
        let what = format!("the conditions under which `{}` accepts", automaton.name);
        return Err(cannot_hold(&what).at(automaton.span));
    }
    if automaton.locations.iter().all(|location| location.marked == Expr::FALSE) {
        let mut names = UniqueNames::default();
        automaton.locations.iter().for_each(|location| drop(names.claim(&location.name)));
        automaton.add_location(Location::new(names.claim("unreachable")).marked(true));
    }
    Ok(())
}
