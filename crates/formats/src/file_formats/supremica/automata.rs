//! Reads the files whose root element is `<Automata>`.

use omegasup_model::{Automaton, Edge, EventId, Location, LocationId, Model};
use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::file_formats::common::file_model::{Events, complete};
use crate::text::source::Text;
use crate::text::xml::{Document, Element};

pub(crate) fn read(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<Model, Diagnostic> {
    let document = Document::parse(text, "Automata")?;
    let (mut model, mut events) = (Model::default(), Events::default());
    for element in document.root().children_named("Automaton") {
        let name = element.required("name")?;
        let kind = element.attribute("type").unwrap_or("Specification");
        let Some(role) = super::role(element, kind, name, warnings)? else { continue };
        let mut automaton = Automaton::new(name, role);
        automaton.span = Some(element.span());
        let alphabet = alphabet(element, &mut automaton, &mut events)?;
        let (states, forbidden) = states(element, &mut automaton)?;
        for transition in element.entries("Transitions") {
            let mut edge = Edge::new(
                look_up(&states, transition, "source")?,
                look_up(&alphabet, transition, "event")?,
                look_up(&states, transition, "dest")?,
            );
            edge.span = Some(transition.span());
            automaton.edges.push(edge);
        }
        complete(&mut automaton);
        let id = model.automata.push(automaton);
        super::forbid(&mut model, id, &forbidden);
    }
    model.events = events.finish(warnings);
    Ok(model)
}

/// What the ids of one automaton stand for.
type Ids<'d, T> = FxHashMap<&'d str, T>;

fn enter<'d, T>(
    ids: &mut Ids<'d, T>,
    element: Element,
    id: &'d str,
    value: T,
) -> Result<(), Diagnostic> {
    match ids.insert(id, value) {
        Some(_) => Err(element.error(format!("the id `{id}` is used twice"))),
        None => Ok(()),
    }
}

fn look_up<T: Copy>(ids: &Ids<T>, transition: Element, key: &str) -> Result<T, Diagnostic> {
    let id = transition.required(key)?;
    let kind = if key == "event" { "event" } else { "state" };
    let unknown = || transition.error(format!("the automaton has no {kind} with the id `{id}`"));
    ids.get(id).copied().ok_or_else(unknown)
}

/// An element's id and name. Either stands for the other.
fn id_and_name<'d>(element: Element<'d>, key: &str) -> Result<(&'d str, &'d str), Diagnostic> {
    match element.attribute(key) {
        Some(name) => Ok((element.attribute("id").unwrap_or(name), name)),
        None => element.required("id").map(|id| (id, id)),
    }
}

fn alphabet<'d>(
    element: Element<'d>,
    automaton: &mut Automaton,
    events: &mut Events,
) -> Result<Ids<'d, EventId>, Diagnostic> {
    let mut ids = Ids::default();
    for declaration in element.entries("Events") {
        let (id, name) = id_and_name(declaration, "label")?;
        let controllable = declaration.flag("controllable", true)?;
        let event = events.repeat(name, controllable, declaration.span())?;
        enter(&mut ids, declaration, id, event)?;
        automaton.alphabet.insert(event);
        if !declaration.flag("observable", true)? || declaration.flag("epsilon", false)? {
            events.set_unobservable(event);
        }
        // An automaton cannot block an event on which it has no priority.
        if !declaration.flag("prioritized", true)? {
            automaton.monitored.insert(event);
        }
    }
    Ok(ids)
}

/// Adds the states, and returns their ids and the forbidden ones.
fn states<'d>(
    element: Element<'d>,
    automaton: &mut Automaton,
) -> Result<(Ids<'d, LocationId>, Vec<LocationId>), Diagnostic> {
    let (mut ids, mut forbidden) = (Ids::default(), Vec::new());
    for state in element.entries("States") {
        let (id, name) = id_and_name(state, "name")?;
        let (initial, marked) = (state.flag("initial", false)?, state.flag("accepting", false)?);
        let location = automaton.add_location(Location::new(name).initial(initial).marked(marked));
        enter(&mut ids, state, id, location)?;
        forbidden.extend(state.flag("forbidden", false)?.then_some(location));
    }
    Ok((ids, forbidden))
}
