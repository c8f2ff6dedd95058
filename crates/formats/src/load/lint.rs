//! The usual modelling mistakes that show without exploring any state.

use std::collections::BTreeSet;

use omegasup_model::{Automaton, Event, EventId, Expr, LocationId, Model, Port, Role, Table};

use crate::Diagnostic;
use crate::text::names::listed;

/// Warnings about what is probably not meant, in a model from any format.
///
/// They cover automata that cannot start or cannot become marked, events that can never occur,
/// events that only a specification knows, and goals and assumptions that hold nowhere.
pub fn lint(model: &Model) -> Vec<Diagnostic> {
    let uses = Uses::of(model);
    let mut warnings = Vec::new();
    if model.automata.iter().all(|automaton| automaton.role != Role::Plant) {
        warnings.push(Diagnostic::warning("the problem has no plant automaton"));
    }
    for automaton in model.automata.iter() {
        warnings.extend(locations(automaton));
        warnings.extend(blocked_events(model, automaton));
    }
    warnings.extend(unknown_to_the_plant(model, &uses));
    warnings.extend(impossible_events(model, &uses));
    for (kind, sets) in [
        ("goal", &model.goals),
        ("assumption", &model.assumptions),
        ("reachable set", &model.reachable),
    ] {
        warnings.extend(sets.iter().filter(|set| set.expr == Expr::FALSE).map(|set| {
            Diagnostic::warning(format!("the {kind} `{}` holds in no state", set.name)).at(set.span)
        }));
    }
    warnings
}

/// Who takes part in an event.
#[derive(Clone, Copy, Default)]
struct Uses {
    plant: bool,
    spec: bool,
    sender: bool,
    receiver: bool,
}

impl Uses {
    fn of(model: &Model) -> Table<EventId, Self> {
        let mut uses = model.events.map(|it| Self { plant: it.input.is_some(), ..Self::default() });
        for automaton in model.automata.iter() {
            for &event in &automaton.alphabet {
                uses[event].plant |= automaton.role == Role::Plant;
                uses[event].spec |= automaton.role == Role::Spec;
            }
            for edge in automaton.edges.iter().filter(|edge| edge.port != Port::Synchronise) {
                let own = &mut uses[edge.event];
                own.plant = true;
                *(if edge.port == Port::Receive { &mut own.receiver } else { &mut own.sender }) =
                    true;
            }
        }
        uses
    }
}

fn locations(automaton: &Automaton) -> Option<Diagnostic> {
    let marked = |at: LocationId| automaton.locations[at].marked != Expr::FALSE;
    let reached = reachable(automaton);
    let (kind, consequence) = match automaton.role {
        Role::Minimal => ("accepting", "it demands nothing"),
        _ => ("marked", "no state is a marker state"),
    };
    let complaint = if reached.is_empty() && automaton.role == Role::Minimal {
        format!("has no initial location, so {consequence}")
    } else if reached.is_empty() {
        "has no initial location, so there is no initial state".to_owned()
    } else if automaton.role == Role::Supervisor || reached.into_iter().any(marked) {
        return None;
    } else if automaton.locations.ids().any(marked) {
        format!("has no path from an initial location to one that is {kind}")
    } else {
        format!("has no {kind} location, so {consequence}")
    };
    Some(Diagnostic::warning(format!("`{}` {complaint}", automaton.name)).at(automaton.span))
}

/// The locations that an automaton reaches by itself, whatever its guards.
fn reachable(automaton: &Automaton) -> Vec<LocationId> {
    let mut targets = automaton.locations.map(|_| Vec::new());
    automaton.edges.iter().for_each(|edge| targets[edge.source].push(edge.target));
    let mut seen = automaton.locations.map(|location| location.initial != Expr::FALSE);
    let mut pending = Vec::from_iter(seen.ids().filter(|&at| seen[at]));
    while let Some(source) = pending.pop() {
        let new = |target: &&LocationId| !std::mem::replace(&mut seen[**target], true);
        pending.extend(targets[source].iter().filter(new));
    }
    seen.ids().filter(|&at| seen[at]).collect()
}

fn blocked_events(model: &Model, automaton: &Automaton) -> Option<Diagnostic> {
    let verb = match automaton.role {
        // An automaton that does nothing else is there to block them.
        _ if automaton.edges.is_empty() && automaton.locations.len() == 1 => return None,
        Role::Plant => "blocks",
        Role::Spec => "forbids",
        Role::Minimal | Role::Supervisor => return None,
    };
    let on_edges: BTreeSet<_> = automaton.edges.iter().map(|edge| edge.event).collect();
    let blocked = automaton.alphabet.difference(&on_edges);
    let blocked = blocked.filter(|event| !automaton.monitored.contains(event));
    let names = Vec::from_iter(blocked.map(|&event| &model.events[event].name));
    (!names.is_empty()).then(|| {
        let message = format!("`{}` {verb} {} in every state", automaton.name, listed(names));
        let help = "an event that is in its alphabet but on none of its edges can never occur";
        Diagnostic::warning(message).at(automaton.span).help(help)
    })
}

/// One warning for each specification, about the events that no earlier one was warned for.
fn unknown_to_the_plant(model: &Model, uses: &Table<EventId, Uses>) -> Vec<Diagnostic> {
    /// A suggestion looks at every event, so only the first warnings get one.
    const SUGGESTIONS: usize = 20;
    let (mut reported, mut warnings) = (BTreeSet::new(), Vec::new());
    for spec in model.automata.iter().filter(|automaton| automaton.role == Role::Spec) {
        let own =
            spec.alphabet.iter().filter(|&&event| !uses[event].plant && reported.insert(event));
        let names = Vec::from_iter(own.map(|&event| &*model.events[event].name));
        let Some(first) = names.first() else { continue };
        let message = format!("no plant knows {}, which `{}` uses", listed(&names), spec.name);
        let help = "the plant does not restrict an event that only specifications know";
        let of_plants = model.events.entries().filter(|&(event, _)| uses[event].plant);
        let mut warning = Diagnostic::warning(message).at(spec.span).help(help);
        if warnings.len() < SUGGESTIONS {
            warning = warning.suggest(first, of_plants.map(|(_, event)| &*event.name));
        }
        warnings.push(warning);
    }
    warnings
}

fn impossible_events(model: &Model, uses: &Table<EventId, Uses>) -> Vec<Diagnostic> {
    let warn = |applies: fn(Uses) -> bool, cause: &str| {
        let affected = model.events.entries().filter(|&(id, _)| applies(uses[id]));
        let events: Vec<&Event> = affected.map(|(_, event)| event).collect();
        let names = listed(events.iter().map(|event| &event.name));
        let first = events.first()?;
        Some(Diagnostic::warning(format!("{names} can never occur: {cause}")).at(first.span))
    };
    let warnings = [
        warn(|uses| !uses.plant && !uses.spec, "not in the alphabet of any plant or specification"),
        warn(|uses| uses.receiver && !uses.sender, "no automaton sends"),
        warn(|uses| uses.sender && !uses.receiver, "no automaton receives"),
    ];
    warnings.into_iter().flatten().collect()
}
