//! What depends on the events that a file does not name, and so waits for the whole problem.

use std::collections::BTreeSet;

use omegasup_model::{AutomatonId, Edge, EventId, LocationId, Model, Port, Role};

use crate::Diagnostic;
use crate::names::listed;

/// The events that the automata with a role take part in.
fn events_of(model: &Model, roles: &[Role]) -> BTreeSet<EventId> {
    let mut events = BTreeSet::new();
    for automaton in model.automata.iter().filter(|automaton| roles.contains(&automaton.role)) {
        let channels = automaton.edges.iter().filter(|edge| edge.port != Port::Synchronise);
        events.extend(automaton.alphabet.iter().copied().chain(channels.map(|edge| edge.event)));
    }
    events
}

/// Makes an automaton take `steps` on every event outside its alphabet.
pub(super) fn widen(model: &mut Model, id: AutomatonId, steps: &[(LocationId, LocationId)]) {
    let possible = events_of(model, &[Role::Plant, Role::Spec]);
    let automaton = &mut model.automata[id];
    let stays = steps.len() == automaton.locations.len() && steps.iter().all(|(a, b)| a == b);
    // Only a minimal automaton needs self-loops for that.
    if stays && automaton.role != Role::Minimal {
        return;
    }
    for event in &possible - &automaton.alphabet {
        automaton.alphabet.insert(event);
        automaton.edges.extend(steps.iter().map(|&(from, to)| Edge::new(from, event, to)));
    }
}

/// Warns of the plant's events that are free here, but that TCT would take as disabled because none
/// of the `from_tct` automata with this role mentions them.
pub(super) fn unmentioned(
    model: &Model,
    from_tct: &[AutomatonId],
    role: Role,
) -> Option<Diagnostic> {
    let automata = || from_tct.iter().map(|&id| &model.automata[id]).filter(|one| one.role == role);
    let names = listed(automata().map(|automaton| &automaton.name));
    let mentioned = automata().flat_map(|automaton| &automaton.alphabet).copied().collect();
    let free = &events_of(model, &[Role::Plant]) - &mentioned;
    (!names.is_empty() && !free.is_empty()).then(|| {
        let free = listed(free.iter().map(|&event| &model.events[event].name));
        Diagnostic::warning(format!("events without a transition in {names} are left free: {free}"))
            .help("that is how TCT's `sync` reads it; its `supcon` would take them as disabled")
    })
}
