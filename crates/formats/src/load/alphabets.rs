//! What depends on the events that a file does not name, and so waits for the whole problem.

use std::collections::BTreeSet;

use omegasup_model::{
    AutomatonId, Edge, EventId, LocationId, Model, Occurrence, Port, Role, Table,
};
use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::file_formats::common::file_model::Split;
use crate::text::names::listed;

/// The events that the automata with a role take part in.
fn events_of(model: &Model, roles: &[Role]) -> BTreeSet<EventId> {
    let mut events = BTreeSet::new();
    for automaton in model.automata.iter().filter(|automaton| roles.contains(&automaton.role)) {
        let channels = automaton.edges.iter().filter(|edge| edge.port != Port::Synchronise);
        events.extend(automaton.alphabet.iter().copied().chain(channels.map(|edge| edge.event)));
    }
    events
}

/// Replaces each event that was split by its parts, wherever it is still named.
pub(super) fn split(model: &mut Model, splits: &[Split]) {
    if splits.is_empty() {
        return;
    }
    let parts: FxHashMap<_, _> = splits.iter().map(|split| (&split.whole, &split.parts)).collect();
    let before = std::mem::take(&mut model.events);
    let kept = before.iter().filter(|event| !parts.contains_key(&event.name));
    let ids: FxHashMap<_, _> =
        kept.map(|event| (&event.name, model.events.push(event.clone()))).collect();
    let after: Table<EventId, Vec<EventId>> = before.map(|event| {
        let names = parts.get(&event.name).map_or(std::slice::from_ref(&event.name), |parts| parts);
        names.iter().filter_map(|name| ids.get(name)).copied().collect()
    });
    for automaton in model.automata.iter_mut() {
        for events in [&mut automaton.alphabet, &mut automaton.monitored] {
            *events = events.iter().flat_map(|&event| &after[event]).copied().collect();
        }
        repeat_for(&mut automaton.edges, &after, |edge| &mut edge.event);
    }
    for side in model.responses.iter_mut().flat_map(|it| [&mut it.trigger, &mut it.reply]) {
        if let Occurrence::Events(events) = side {
            repeat_for(events, &after, |event| event);
        }
    }
    repeat_for(&mut model.conditions, &after, |condition| &mut condition.event);
}

/// Replaces each item by a copy for each event that its event has become.
fn repeat_for<T: Clone>(
    items: &mut Vec<T>,
    after: &Table<EventId, Vec<EventId>>,
    event_of: fn(&mut T) -> &mut EventId,
) {
    for mut item in std::mem::take(items) {
        for &event in &after[*event_of(&mut item)] {
            *event_of(&mut item) = event;
            items.push(item.clone());
        }
    }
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
