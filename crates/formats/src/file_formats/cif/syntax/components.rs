//! Files, groups, automata, definitions and instantiations.

use omegasup_model::{Role, Span};

use super::annotations::{Annotations, annotations_in};
use super::automata::automaton_body;
use super::declarations::{declaration, declare, event_heading, role};
use super::functions::function;
use super::input::{
    Input, Parsed, accept, advance, ahead, body, commas, commas_until, expect, expected, here,
    identifier, name, parameter_list, peek, spelling, string,
};
use super::terms::{starts_term, term};
use super::types::shared_type;
use super::{
    Body, Component, ComponentKind, Declared, File, Identifier, Instantiation, Kind, Member,
    Parameter,
};
use crate::Diagnostic;
use crate::file_formats::cif::limits::{COMPONENT_NESTING, too_deep};

pub(super) fn file(input: &mut Input) -> Parsed<File> {
    let tokens = input.input.len();
    let (mut imports, mut groups) = (Vec::<(String, Span)>::new(), Vec::new());
    let (mut inner, ()) = body(input, |input, body| {
        loop {
            let mut annotations = annotations_in(input, body)?;
            match peek(input) {
                Kind::EndOfInput => return annotations.finish(),
                Kind::Import => {
                    advance(input);
                    imports.extend(commas(input, string)?);
                    expect(input, Kind::Semicolon)?;
                }
                Kind::Namespace if groups.is_empty() => groups = namespace(input)?,
                _ => group_declaration(input, body, &mut annotations)?,
            }
            annotations.finish()?;
        }
    })?;
    for name in groups.into_iter().rev() {
        let group = Box::new(Component { kind: ComponentKind::Group, body: inner });
        (inner, _) = body(input, |_, _| Ok(()))?;
        inner.members.push(Member { name, declared: Declared::Component(group) });
    }
    Ok(File { imports, body: inner, tokens })
}

fn namespace(input: &mut Input) -> Parsed<Vec<Identifier>> {
    advance(input);
    let (span, path) = (here(input), spelling(input));
    if !matches!(peek(input), Kind::Identifier | Kind::Path) || path.starts_with(['.', '^']) {
        return Err(expected(input, "a name").into());
    }
    if path.split('.').count() > COMPONENT_NESTING {
        return Err(too_deep("components", COMPONENT_NESTING, span).into());
    }
    advance(input);
    expect(input, Kind::Semicolon)?;
    let vocabulary = &mut input.state.vocabulary;
    let group = |part: &str| vocabulary.intern(part.trim_start_matches('$'));
    Ok(path.split('.').map(group).map(|symbol| Identifier { symbol, span }).collect())
}

fn group_body(input: &mut Input, body: &mut Body) -> Parsed<()> {
    while !matches!(peek(input), Kind::End | Kind::EndOfInput) {
        let mut annotations = annotations_in(input, body)?;
        if peek(input) != Kind::End {
            group_declaration(input, body, &mut annotations)?;
        }
        annotations.finish()?;
    }
    expect(input, Kind::End)
}

fn group_declaration(
    input: &mut Input,
    body: &mut Body,
    annotations: &mut Annotations,
) -> Parsed<()> {
    let misplaced = |message: &str| Err(Diagnostic::error(message).at(here(input)).into());
    let member = match peek(input) {
        Kind::Import => return misplaced("an import belongs at the top level of a file"),
        Kind::Namespace => return misplaced("a file has one namespace, at its top level"),
        Kind::Disc => return misplaced("a discrete variable belongs in an automaton"),
        Kind::Func => {
            advance(input);
            function(input)?
        }
        Kind::Identifier if ahead(input, 1) == Kind::Colon => {
            annotations.move_reachable(input, body);
            instantiation(input, annotations)?
        }
        _ if at_component(input) => component(input, annotations)?,
        _ => return declaration(input, body, annotations),
    };
    body.members.push(member);
    Ok(())
}

/// `plant p: ...` is an automaton, unless an expression follows: then it is a named invariant.
fn at_component(input: &Input) -> bool {
    match (peek(input), ahead(input, 1)) {
        (Kind::Group | Kind::Automaton, _) => true,
        (Kind::Plant | Kind::Requirement | Kind::Supervisor, second) => {
            // No expression begins like this, but a declaration with a misspelt keyword may.
            let misspelt = ahead(input, 3) == Kind::Identifier
                && matches!(
                    ahead(input, 4),
                    Kind::Identifier | Kind::Colon | Kind::Int | Kind::Bool
                );
            matches!(second, Kind::Automaton | Kind::Def)
                || ahead(input, 2) == Kind::Colon && (misspelt || !starts_term(ahead(input, 3)))
        }
        _ => false,
    }
}

fn component(input: &mut Input, annotations: &mut Annotations) -> Parsed<Member> {
    let kind = if accept(input, Kind::Group) {
        ComponentKind::Group
    } else {
        let role = role(input).or_else(|| annotations.take_minimal().then_some(Role::Minimal));
        accept(input, Kind::Automaton);
        ComponentKind::Automaton(role)
    };
    let is_definition = accept(input, Kind::Def);
    let name = identifier(input)?;
    if input.state.component_depth == COMPONENT_NESTING {
        return Err(too_deep("components", COMPONENT_NESTING, name.span).into());
    }
    input.state.component_depth += 1;
    let (body, ()) = body(input, |input, body| {
        annotations.move_reachable(input, body);
        if is_definition {
            parameter_list(input, |input| parameters(input, body))?;
        }
        expect(input, Kind::Colon)?;
        match kind {
            ComponentKind::Group => group_body(input, body),
            ComponentKind::Automaton(_) => automaton_body(input, body),
        }
    })?;
    input.state.component_depth -= 1;
    let declared = if is_definition { Declared::Definition } else { Declared::Component };
    Ok(Member { name, declared: declared(Box::new(Component { kind, body })) })
}

/// Parameters of one kind.
fn parameters(input: &mut Input, body: &mut Body) -> Parsed<()> {
    let parameter = match peek(input) {
        Kind::Event | Kind::Controllable | Kind::Uncontrollable => {
            Parameter::Event { controllable: event_heading(input)?.0 }
        }
        Kind::Identifier | Kind::Path => Parameter::Component(name(input)?),
        _ if accept(input, Kind::Location) => Parameter::Location,
        _ if accept(input, Kind::Alg) => Parameter::Algebraic(shared_type(input)?),
        _ => return Err(expected(input, "an event, `alg`, `location` or a definition").into()),
    };
    declare(input, body, |input| {
        // These flags promise how an event is used, and leave its meaning alone.
        while matches!(peek(input), Kind::Bang | Kind::Question | Kind::Tilde) {
            advance(input);
        }
        Ok(Declared::Parameter(parameter.clone()))
    })
}

fn instantiation(input: &mut Input, annotations: &mut Annotations) -> Parsed<Member> {
    let instance = identifier(input)?;
    advance(input);
    let definition = name(input)?;
    expect(input, Kind::Open)?;
    let arguments = commas_until(input, Kind::Close, term)?;
    expect(input, Kind::Semicolon)?;
    let call = Instantiation { definition, arguments, minimal: annotations.take_minimal() };
    Ok(Member { name: instance, declared: Declared::Instance(Box::new(call)) })
}
