//! Variants of a model with the same states, whose encodings show what its text leaves unsaid.

use std::collections::BTreeMap;

use omegasup_model::{AutomatonId, Edge, Event, EventId, Expr, Model, Port, Role, Table};

/// An edge by its automaton and its position there.
pub(super) type EdgeId = (AutomatonId, usize);

/// The model in which only some events occur, which is quicker to encode.
pub(super) fn limited_to(model: &Model, events: &Table<EventId, bool>) -> Model {
    let mut model = model.clone();
    for automaton in model.automata.iter_mut() {
        automaton.edges.retain(|edge| events[edge.event]);
        automaton.alphabet.retain(|&event| events[event]);
        automaton.monitored.retain(|&event| events[event]);
    }
    model.conditions.retain(|condition| events[condition.event]);
    model
}

/// The model as a controller executes it: an edge is taken wherever its guard holds, whether or not
/// the step keeps ranges and invariants. Only the sources of its transitions mean anything.
pub(super) fn by_guards_alone(model: &Model) -> Model {
    let mut model = without_invariants(model);
    for edge in model.automata.iter_mut().flat_map(|automaton| &mut automaton.edges) {
        for assignment in std::mem::take(&mut edge.assignments) {
            let next = Expr::Next(assignment.variable);
            edge.guard.walk_mut(&mut |part| {
                if *part == next {
                    *part = assignment.value.clone();
                }
            });
            edge.chooses.push(assignment.variable);
        }
    }
    model
}

pub(super) fn without_invariants(model: &Model) -> Model {
    let mut model = model.clone();
    model.invariants.clear();
    model
}

/// The model whose encoding reports every value out of range, as it does for uncontrollable events.
pub(super) fn showing_overflows(model: &Model) -> Model {
    let mut model = without_invariants(model);
    model.events.iter_mut().for_each(|event| event.controllable = false);
    model
}

/// For each event, the edges that may be enabled together with another that could be taken instead.
pub(super) fn rival_edges(model: &Model) -> Table<EventId, Vec<EdgeId>> {
    let mut rivals = BTreeMap::<_, Vec<_>>::new();
    for (id, automaton) in model.automata.entries().filter(|(_, it)| it.role != Role::Minimal) {
        for (at, edge) in automaton.edges.iter().enumerate() {
            let place = (edge.port == Port::Synchronise).then_some((id, edge.source));
            rivals
                .entry((edge.event, place, edge.port == Port::Receive))
                .or_default()
                .push((id, at));
        }
    }
    let mut edges = model.events.map(|_| Vec::new());
    for ((event, ..), rivals) in rivals.into_iter().filter(|(_, rivals)| rivals.len() > 1) {
        edges[event].extend(rivals);
    }
    edges
}

/// The model with one more event for each of `edges`, which is the edge's event with that edge taken.
pub(super) fn with_an_event_for_each(model: &Model, edges: &[EdgeId]) -> Model {
    let mut split = limited_to(model, &model.events.map(|_| false));
    let longest = model.events.iter().map(|event| event.name.len()).max().unwrap_or(0);
    for &(owner, position) in edges {
        let taken = &model.automata[owner].edges[position];
        let name = format!("{:0longest$}#", split.events.len());
        let own = split.events.push(Event::new(name, model.events[taken.event].controllable));
        for (id, automaton) in model.automata.entries().filter(|(_, it)| it.role != Role::Minimal) {
            let copy = &mut split.automata[id];
            copy.alphabet.extend(automaton.alphabet.contains(&taken.event).then_some(own));
            let monitors = automaton.monitored.contains(&taken.event) && id != owner;
            copy.monitored.extend(monitors.then_some(own));
            let edges = automaton.edges.iter().enumerate();
            for (at, edge) in edges.filter(|(_, edge)| edge.event == taken.event) {
                let mut edge = edge.clone();
                if are_alternatives((id, &edge), (owner, taken)) && (id, at) != (owner, position) {
                    edge.guard = Expr::FALSE;
                }
                edge.event = own;
                copy.edges.push(edge);
            }
        }
    }
    split
}

fn are_alternatives(first: (AutomatonId, &Edge), second: (AutomatonId, &Edge)) -> bool {
    match (&first.1.port, &second.1.port) {
        (Port::Synchronise, Port::Synchronise) => first.0 == second.0,
        (Port::Send(_), Port::Send(_)) | (Port::Receive, Port::Receive) => true,
        _ => false,
    }
}
