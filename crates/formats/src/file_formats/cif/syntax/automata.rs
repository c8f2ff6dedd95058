//! The bodies of automata.

use std::rc::Rc;

use omegasup_model::{Id, LocationId};

use super::annotations::{Annotations, annotations_in};
use super::declarations::{declaration, declare, equations, invariants, no_declaration, starts_io};
use super::input::{
    Input, Parsed, accept, advance, after, commas, expect, here, identifier, name, nested, peek,
    since,
};
use super::terms::{branches, conjunction, starts_term, term, unary};
use super::types::shared_type;
use super::{Body, Declared, Edge, Kind, Location, Member, NameId, Start, Update, Usage};
use crate::Diagnostic;

/// The declarations and locations of an automaton, and its `end`.
pub(super) fn automaton_body(input: &mut Input, body: &mut Body) -> Parsed<()> {
    loop {
        let mut annotations = annotations_in(input, body)?;
        match peek(input) {
            Kind::End if body.locations.is_empty() => {
                let error = Diagnostic::error("an automaton needs at least one location");
                return Err(error.at(here(input)).into());
            }
            Kind::End => {
                advance(input);
                return annotations.finish();
            }
            Kind::Location => location(input, body, &mut annotations)?,
            kind if body.locations.is_empty() || starts_io(kind) => {
                automaton_declaration(input, body, &mut annotations)?;
            }
            _ => location_element(input, body)?,
        }
        annotations.finish()?;
    }
}

fn automaton_declaration(
    input: &mut Input,
    body: &mut Body,
    annotations: &mut Annotations,
) -> Parsed<()> {
    match peek(input) {
        Kind::Alphabet => event_list(input, &mut body.alphabet)?,
        Kind::Monitor => event_list(input, &mut body.monitor)?,
        Kind::Disc => {
            advance(input);
            let shared = shared_type(input)?;
            declare(input, body, |input| {
                Ok(Declared::Discrete(Rc::clone(&shared), start(input)?))
            })?;
        }
        _ => return declaration(input, body, annotations),
    }
    expect(input, Kind::Semicolon)
}

fn event_list(input: &mut Input, list: &mut Option<Vec<NameId>>) -> Parsed<()> {
    let (span, keyword) = (here(input), advance(input).describe());
    if list.is_some() {
        let message = format!("an automaton has only one {keyword} declaration");
        return Err(Diagnostic::error(message).at(span).into());
    }
    *list = Some(if peek(input) == Kind::Semicolon { Vec::new() } else { commas(input, name)? });
    Ok(())
}

fn start(input: &mut Input) -> Parsed<Start> {
    if accept(input, Kind::Equal) {
        return Ok(Start::OneOf(vec![term(input)?]));
    }
    if !accept(input, Kind::In) {
        return Ok(Start::Default);
    }
    if accept(input, Kind::Any) {
        return Ok(Start::Any);
    }
    expect(input, Kind::OpenBrace)?;
    let values = commas(input, term)?;
    expect(input, Kind::CloseBrace)?;
    Ok(Start::OneOf(values))
}

/// The heading of a location.
fn location(input: &mut Input, body: &mut Body, annotations: &mut Annotations) -> Parsed<()> {
    let keyword = here(input);
    advance(input);
    let nameless = matches!(peek(input), Kind::Colon | Kind::Semicolon);
    let name = (!nameless).then(|| identifier(input)).transpose()?;
    let span = name.map_or(keyword, |name| name.span);
    if body.locations.first().is_some_and(|first| nameless || first.name.is_none()) {
        let message = "only an automaton with a single location may leave it without a name";
        return Err(Diagnostic::error(message).at(span).into());
    }
    let id = body.locations.push(Location {
        name,
        span,
        marks: annotations.take_marks(),
        initial: None,
        marked: None,
        edges: Vec::new(),
    });
    body.members.extend(name.map(|name| Member { name, declared: Declared::Location(id) }));
    if accept(input, Kind::Semicolon) { Ok(()) } else { expect(input, Kind::Colon) }
}

/// One more part of the last location.
fn location_element(input: &mut Input, body: &mut Body) -> Parsed<()> {
    let id = LocationId::new(body.locations.len() - 1);
    let location = &mut body.locations[id];
    match peek(input) {
        Kind::Edge => location.edges.push(edge(input)?),
        Kind::Initial | Kind::Marked => {
            let initial = advance(input) == Kind::Initial;
            let list = if initial { &mut location.initial } else { &mut location.marked };
            let predicates = list.get_or_insert_default();
            if starts_term(peek(input)) {
                predicates.push(conjunction(input)?);
            }
        }
        Kind::Plant | Kind::Requirement | Kind::Supervisor | Kind::Invariant => {
            invariants(input, body, Some(id))?;
        }
        Kind::Equation => equations(input, body, Some(id))?,
        // Urgency only keeps time from passing, and there is no time here.
        Kind::Urgent => _ = advance(input),
        _ => {
            let what = "`edge`, `initial`, `marked`, an invariant, `location` or `end`";
            return Err(no_declaration(input, what).into());
        }
    }
    expect(input, Kind::Semicolon)
}

fn edge(input: &mut Input) -> Parsed<Edge> {
    let start = here(input);
    advance(input);
    let mut events = Vec::with_capacity(1);
    let mut silent = matches!(peek(input), Kind::When | Kind::Now | Kind::Do);
    if !silent {
        commas(input, |input| {
            if accept(input, Kind::Tau) {
                silent = true;
            } else {
                events.push((name(input)?, usage(input)?));
            }
            Ok(())
        })?;
    }
    let guard = after(input, Kind::When, conjunction)?.map(Box::new);
    accept(input, Kind::Now);
    let updates = after(input, Kind::Do, updates)?.unwrap_or_default();
    let target = after(input, Kind::Goto, identifier)?;
    Ok(Edge { events: events.into(), silent, guard, updates, target, span: since(input, start) })
}

fn usage(input: &mut Input) -> Parsed<Usage> {
    if accept(input, Kind::Bang) {
        let value = starts_term(peek(input)).then(|| term(input)).transpose()?;
        return Ok(Usage::Send(value.map(Box::new)));
    }
    Ok(if accept(input, Kind::Question) { Usage::Receive } else { Usage::Synchronise })
}

fn updates(input: &mut Input) -> Parsed<Vec<Update>> {
    let mut updates = commas(input, |input| nested(input, update))?;
    updates.shrink_to_fit();
    Ok(updates)
}

fn update(input: &mut Input) -> Parsed<Update> {
    let start = here(input);
    if accept(input, Kind::If) {
        return Ok(Update::If(Box::new(branches(input, updates)?), start));
    }
    let target = unary(input)?;
    expect(input, Kind::Becomes)?;
    Ok(Update::Assign(target, term(input)?))
}
