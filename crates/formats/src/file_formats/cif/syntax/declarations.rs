//! The declarations that groups and automata have in common.

use std::rc::Rc;

use omegasup_model::{LocationId, Role};

use super::annotations::{Annotations, annotations};
use super::input::{
    Input, Parsed, accept, advance, after, ahead, commas, commas_until, expect, expected, here,
    identifier, name, peek, since, spelling,
};
use super::terms::{starts_term, term};
use super::types::{at_type, shared_type};
use super::{
    Body, Declared, Equation, Invariant, Kind, Member, NameId, Shape, Term, TermKind, Trigger, Type,
};
use crate::Diagnostic;

/// The keywords that a misspelt one is compared with.
#[rustfmt::skip]
const KEYWORDS: [&str; 22] = [
    "alg", "alphabet", "automaton", "const", "controllable", "disc", "edge", "end", "enum",
    "equation", "group", "import", "initial", "input", "location", "marked", "monitor", "plant",
    "requirement", "supervisor", "type", "uncontrollable",
];

/// The error that no declaration begins here.
pub(super) fn no_declaration(input: &Input, what: &str) -> Diagnostic {
    let error = expected(input, what);
    match peek(input) {
        Kind::Identifier => error.suggest(spelling(input), KEYWORDS),
        _ => error,
    }
}

/// Names with commas between them, each declared as what `rest` reads after it.
pub(super) fn declare<'a>(
    input: &mut Input<'a>,
    body: &mut Body,
    mut rest: impl FnMut(&mut Input<'a>) -> Parsed<Declared>,
) -> Parsed<()> {
    let member = |input: &mut _| Ok(Member { name: identifier(input)?, declared: rest(input)? });
    body.members.extend(commas(input, member)?);
    Ok(())
}

/// A declaration with its semicolon.
pub(super) fn declaration(
    input: &mut Input,
    body: &mut Body,
    annotations: &mut Annotations,
) -> Parsed<()> {
    use Kind::*;
    match peek(input) {
        Event | Controllable | Uncontrollable => {
            let ((controllable, channel), fair) = (event_heading(input)?, annotations.take_fair());
            declare(input, body, |_| {
                Ok(Declared::Event { controllable, channel: channel.clone(), fair })
            })?;
        }
        Plant | Requirement | Supervisor | Invariant => invariants(input, body, None)?,
        Equation => equations(input, body, None)?,
        Initial | Marked => {
            let list = if advance(input) == Initial { &mut body.initial } else { &mut body.marked };
            list.extend(commas(input, term)?);
        }
        Type | Enum | Const | Alg | Input | Cont => named_data(input, body, annotations)?,
        kind if starts_io(kind) => skip_io(input),
        _ => return Err(no_declaration(input, "a declaration").into()),
    }
    expect(input, Semicolon)
}

fn named_data(input: &mut Input, body: &mut Body, annotations: &mut Annotations) -> Parsed<()> {
    let keyword = advance(input);
    match keyword {
        Kind::Enum => return enumeration(input, body),
        Kind::Type => {
            return declare(input, body, |input| {
                expect(input, Kind::Equal)?;
                Ok(Declared::Type(shared_type(input)?))
            });
        }
        Kind::Cont => {
            return declare(input, body, |input| {
                after(input, Kind::Equal, term)?;
                after(input, Kind::Der, term).map(|_| Declared::Continuous)
            });
        }
        _ => {}
    }
    let shared = shared_type(input)?;
    let marks = (keyword == Kind::Alg).then(|| annotations.take_predicate_marks());
    let triggers = if keyword == Kind::Alg { annotations.take_triggers() } else { Vec::new() };
    let (fair, first) = (keyword == Kind::Input && annotations.take_fair(), body.members.len());
    declare(input, body, |input| {
        let shared = Rc::clone(&shared);
        if let Some(marks) = marks {
            Ok(Declared::Algebraic(shared, after(input, Kind::Equal, term)?.map(Box::new), marks))
        } else if keyword == Kind::Const {
            expect(input, Kind::Equal)?;
            Ok(Declared::Constant(shared, Box::new(term(input)?)))
        } else {
            Ok(Declared::Input(shared, fair))
        }
    })?;
    for reply in body.members[first..].iter().map(|member| member.name.symbol) {
        let asking =
            triggers.iter().cloned().map(|(term, assumed)| Trigger { term, assumed, reply });
        body.triggers.extend(asking);
    }
    Ok(())
}

/// What comes before the names of events: whether they are controllable, and what they carry.
pub(super) fn event_heading(input: &mut Input) -> Parsed<(Option<bool>, Option<Rc<Type>>)> {
    let controllable = (peek(input) != Kind::Event).then(|| advance(input) == Kind::Controllable);
    accept(input, Kind::Event);
    let keyword_as_name = matches!(ahead(input, 1), Kind::Comma | Kind::Semicolon);
    let typed = at_type(input) && !keyword_as_name;
    Ok((controllable, typed.then(|| shared_type(input)).transpose()?))
}

fn enumeration(input: &mut Input, body: &mut Body) -> Parsed<()> {
    let name = identifier(input)?;
    expect(input, Kind::Equal)?;
    let literals = commas(input, |input| {
        annotations(input)?.finish()?;
        identifier(input)
    })?;
    body.members.push(Member { name, declared: Declared::Enumeration(literals.clone()) });
    body.members.extend(literals.into_iter().zip(0..).map(|(literal, position)| Member {
        name: literal,
        declared: Declared::Literal { enumeration: name.symbol, position },
    }));
    Ok(())
}

pub(super) fn equations(
    input: &mut Input,
    body: &mut Body,
    location: Option<LocationId>,
) -> Parsed<()> {
    advance(input);
    body.equations.extend(commas(input, |input| {
        let variable = identifier(input)?;
        accept(input, Kind::Prime);
        expect(input, Kind::Equal)?;
        Ok(Equation { variable, location, value: term(input)? })
    })?);
    Ok(())
}

/// The kind of an automaton or invariant, if one comes next.
pub(super) fn role(input: &mut Input) -> Option<Role> {
    let role = match peek(input) {
        Kind::Plant => Role::Plant,
        Kind::Requirement => Role::Spec,
        Kind::Supervisor => Role::Supervisor,
        _ => return None,
    };
    advance(input);
    Some(role)
}

pub(super) fn invariants(
    input: &mut Input,
    body: &mut Body,
    location: Option<LocationId>,
) -> Parsed<()> {
    let role = role(input);
    accept(input, Kind::Invariant);
    let invariants = commas(input, |input| {
        let label = (ahead(input, 1) == Kind::Colon).then(|| identifier(input)).transpose()?;
        if let Some(name) = label {
            advance(input);
            body.members.push(Member { name, declared: Declared::Invariant });
        }
        let start = here(input);
        let (events, predicate, disables) = restriction(input)?;
        let span = since(input, start);
        Ok(Invariant { role, name: label, location, events, predicate, disables, span })
    })?;
    body.invariants.extend(invariants);
    Ok(())
}

/// `predicate`, `events needs predicate` or `predicate disables events`.
fn restriction(input: &mut Input) -> Parsed<(Vec<NameId>, Term, bool)> {
    let first = term(input)?;
    if accept(input, Kind::Needs) {
        return Ok((events_named_by(&first)?, term(input)?, false));
    }
    if !accept(input, Kind::Disables) {
        return Ok((Vec::new(), first, false));
    }
    if !accept(input, Kind::OpenBrace) {
        return Ok((vec![name(input)?], first, true));
    }
    if peek(input) == Kind::CloseBrace {
        return Err(expected(input, "an event").into());
    }
    Ok((commas_until(input, Kind::CloseBrace, name)?, first, true))
}

fn events_named_by(subject: &Term) -> Parsed<Vec<NameId>> {
    let terms = match &subject.kind {
        TermKind::Compound(Shape::Set, items) if !items.is_empty() => items,
        _ => std::slice::from_ref(subject),
    };
    let event = |term: &Term| match term.kind {
        TermKind::Name(name) => Ok(name),
        _ => Err(Diagnostic::error("only events come before `needs`").at(term.span).into()),
    };
    terms.iter().map(event).collect()
}

pub(super) fn starts_io(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Print | PrintFile | SvgCopy | SvgFile | SvgIn | SvgMove | SvgOut)
}

/// Skips a declaration for the simulator, up to its semicolon. Where that is missing, it stops at
/// the next declaration rather than swallow it.
fn skip_io(input: &mut Input) {
    use Kind::*;
    let (mut open, mut previous) = (0usize, advance(input));
    loop {
        match peek(input) {
            Open | OpenBrace | OpenBracket | If | Switch => open += 1,
            Close | CloseBrace | CloseBracket => open = open.saturating_sub(1),
            Semicolon if open > 0 => {}
            End if open > 0 => open -= 1,
            Initial if !starts_term(ahead(input, 1)) || previous == Comma => {}
            Semicolon | EndOfInput | End | Annotation | Initial | Marked | Equation | Import
            | Plant | Requirement | Supervisor | Invariant | Automaton | Group | Location
            | Edge | Alphabet | Monitor | Controllable | Uncontrollable | Alg | Const | Cont
            | Disc | Input | Enum | Type | Namespace => return,
            Identifier if open == 0 && ahead(input, 1) == Colon => return,
            _ => {}
        }
        previous = advance(input);
    }
}
