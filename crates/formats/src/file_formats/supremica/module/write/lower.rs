//! Says with automata and guards alone what a module has no word for.
//!
//! The automata that are added have one location, so the problem keeps its number of states.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::{
    Automaton, AutomatonId, Comparison, Edge, Event, EventId, Expr, Id, Location, LocationId,
    Model, Port, Role, Side, VariableId,
};

use super::{Result, cases};
use crate::file_formats::common::flags::Flags;
use crate::file_formats::common::inline::inline;
use crate::file_formats::common::notes::Notes;
use crate::file_formats::supremica::module::ranges::range_checks;
use crate::file_formats::supremica::module::variables::primed;
use crate::text::limits::Budget;
use crate::text::names::UniqueNames;

/// The guards that added automata put on events, by the automaton's name and role.
type Guards = BTreeMap<(&'static str, Role), BTreeMap<EventId, Vec<Expr>>>;

pub(super) fn to_automata(
    original: &Model,
    flags: &Flags,
    budget: &mut Budget,
    notes: &Notes,
) -> Result<Model> {
    if let Some(invariant) = original.invariants.iter().find(|it| it.side == Side::Plant) {
        return Err(notes.refuse("an invariant of the plant").at(invariant.predicate.span));
    }
    let mut model = original.clone();
    let mut guards = Guards::new();
    for (id, automaton) in model.automata.ids().zip(model.automata.iter_mut()) {
        for edge in &mut automaton.edges {
            if edge.port != Port::Synchronise {
                let name = &original.events[edge.event].name;
                return Err(notes.refuse(&format!("the channel `{name}`")).at(edge.span));
            }
            let values = edge.assignments.iter_mut().map(|assignment| &mut assignment.value);
            for expr in values.chain([&mut edge.guard]) {
                *expr = inline(original, expr, budget)?;
            }
        }
        automaton.edges = automaton.edges.drain(..).flat_map(cases::edges).collect();
        stay_when_monitoring(automaton);
        refuse_overflows(original, id, automaton, &mut guards);
        spell_out_writes(automaton);
    }
    let mut add = |name, role, event, guard| {
        guards.entry((name, role)).or_default().entry(event).or_default().push(guard);
    };
    let mut possible: BTreeSet<_> = (original.automata.iter())
        .filter(|automaton| matches!(automaton.role, Role::Plant | Role::Spec))
        .flat_map(|automaton| automaton.alphabet.iter().copied())
        .collect();
    for (id, event) in original.events.entries() {
        if let Some(input) = event.input {
            add(
                "inputs",
                Role::Plant,
                id,
                Expr::Next(input).compare(Comparison::NotEqual, Expr::Variable(input)),
            );
            possible.insert(id);
        }
    }
    for condition in
        original.conditions.iter().filter(|condition| possible.contains(&condition.event))
    {
        let needs = inline(original, &condition.needs.predicate.expr, budget)?;
        match condition.needs.side {
            Side::Plant => add("plant_conditions", Role::Plant, condition.event, needs),
            Side::Spec => add("conditions", Role::Spec, condition.event, needs),
        }
    }
    if !flags.invariants.is_empty() {
        // A state is bad if the plant can take an uncontrollable event that is refused.
        let mut names = UniqueNames::default();
        original.events.iter().for_each(|event| drop(names.claim(&event.name)));
        let alarm = model.events.push(Event::new(names.claim("invariant_violated"), false));
        let holds =
            flags.invariants.iter().map(|invariant| inline(original, &invariant.expr, budget));
        add("alarm", Role::Plant, alarm, !Expr::all(holds.collect::<Result<Vec<_>>>()?));
        add("invariants", Role::Spec, alarm, Expr::FALSE);
    }
    add_guarding_automata(&mut model, guards);
    Ok(model)
}

fn add_guarding_automata(model: &mut Model, guards: Guards) {
    let mut names = UniqueNames::default();
    model.automata.iter().for_each(|automaton| drop(names.claim(&automaton.name)));
    model.variables.iter().for_each(|variable| drop(names.claim(&variable.name)));
    for ((name, role), events) in guards {
        let mut automaton = Automaton::new(names.claim(name), role);
        let only = automaton.add_location(Location::new(""));
        for (event, guards) in events {
            automaton
                .add_edge(Edge::new(only, event, only).when(cases::predicate(Expr::all(guards))));
        }
        automaton.edges.retain(|edge| edge.guard != Expr::FALSE);
        model.automata.push(automaton);
    }
}

fn stay_when_monitoring(automaton: &mut Automaton) {
    let mut enabled = BTreeMap::<_, Vec<Expr>>::new();
    for edge in automaton.edges.iter().filter(|edge| automaton.monitored.contains(&edge.event)) {
        enabled.entry((edge.source, edge.event)).or_default().push(edge.guard.clone());
    }
    for &event in &automaton.monitored {
        for at in (0..automaton.locations.len()).map(LocationId::new) {
            let blocked = !Expr::any(enabled.remove(&(at, event)).unwrap_or_default());
            automaton
                .edges
                .extend((blocked != Expr::FALSE).then(|| Edge::new(at, event, at).when(blocked)));
        }
    }
}

/// In a module an overflow disables any edge. That of an uncontrollable edge must make its source
/// bad, so the edge gets a twin that stays possible, and a specification refuses the twin.
fn refuse_overflows(
    model: &Model,
    id: AutomatonId,
    automaton: &mut Automaton,
    guards: &mut Guards,
) {
    let mut twins = Vec::new();
    for edge in automaton.edges.iter().filter(|edge| !model.events[edge.event].controllable) {
        let checks = |assignment| range_checks(model, &edge.guard, assignment);
        let in_range: Vec<_> = edge.assignments.iter().flat_map(checks).collect();
        if !in_range.is_empty() && automaton.role != Role::Supervisor {
            let overflows = Expr::all([edge.guard.clone(), !Expr::all(in_range)]);
            let refused = Expr::all([Expr::At(id, edge.source), overflows.clone()]);
            guards
                .entry(("ranges", Role::Spec))
                .or_default()
                .entry(edge.event)
                .or_default()
                .push(!refused);
            twins.push(Edge::new(edge.source, edge.event, edge.source).when(overflows));
        }
    }
    automaton.edges.append(&mut twins);
}

/// In a module an edge writes just the variables that it assigns or primes, and leaves free those
/// that another edge for its event writes.
fn spell_out_writes(automaton: &mut Automaton) {
    let mut written = BTreeMap::<EventId, BTreeSet<VariableId>>::new();
    automaton
        .edges
        .iter()
        .for_each(|edge| written.entry(edge.event).or_default().extend(edge.written()));
    for edge in &mut automaton.edges {
        let mentioned = primed(&edge.guard);
        let unconstrained = edge.chooses.iter().filter(|chosen| !mentioned.contains(chosen));
        let anything = unconstrained.map(|&chosen| Expr::Next(chosen).equals(Expr::Next(chosen)));
        edge.guard = Expr::all([edge.guard.clone()].into_iter().chain(anything));
        for variable in &written[&edge.event] - &edge.written().collect() {
            *edge = edge.clone().assign(variable, Expr::Variable(variable));
        }
    }
}
