//! Functions and their statements.

use std::rc::Rc;

use super::annotations::annotations;
use super::declarations::declare;
use super::input::{
    Input, Parsed, accept, advance, after, body, commas, expect, here, identifier, nested,
    parameter_list, peek, since,
};
use super::terms::{branches, conjunction, one_or_tuple, term, unary};
use super::types::{at_type, shared_type, type_};
use super::{Body, Declared, Function, Kind, Member, Statement, Type, TypeKind};

/// What follows `func`.
pub(super) fn function(input: &mut Input) -> Parsed<Member> {
    let result = result_type(input)?;
    let name = identifier(input)?;
    let (body, (parameters, statements)) = body(input, |input, body| {
        parameter_list(input, |input| {
            annotations(input)?.finish()?;
            let shared = shared_type(input)?;
            declare(input, body, |_| Ok(Declared::Local(Rc::clone(&shared), None)))
        })?;
        expect(input, Kind::Colon)?;
        Ok((body.members.len(), implementation(input, body)?))
    })?;
    let function = Function { result, parameters, body, statements };
    Ok(Member { name, declared: Declared::Function(Box::new(function)) })
}

fn result_type(input: &mut Input) -> Parsed<Type> {
    let start = here(input);
    let mut types = commas(input, type_)?;
    if types.len() == 1 {
        return Ok(types.remove(0));
    }
    let fields = types.into_iter().map(|field| (None, Rc::new(field))).collect();
    Ok(Type { kind: TypeKind::Tuple(fields), span: since(input, start) })
}

fn implementation(input: &mut Input, body: &mut Body) -> Parsed<Option<Vec<Statement>>> {
    if accept(input, Kind::Quoted) {
        return expect(input, Kind::Semicolon).map(|()| None);
    }
    while at_type(input) || peek(input) == Kind::Annotation {
        annotations(input)?.finish()?;
        let shared = shared_type(input)?;
        declare(input, body, |input| {
            Ok(Declared::Local(Rc::clone(&shared), after(input, Kind::Equal, term)?.map(Box::new)))
        })?;
        expect(input, Kind::Semicolon)?;
    }
    block(input).map(Some)
}

/// Statements and the `end` after them.
fn block(input: &mut Input) -> Parsed<Vec<Statement>> {
    let block = statements(input)?;
    expect(input, Kind::End)?;
    Ok(block)
}

fn statements(input: &mut Input) -> Parsed<Vec<Statement>> {
    let mut statements = Vec::new();
    while !matches!(peek(input), Kind::End | Kind::Elif | Kind::Else | Kind::EndOfInput) {
        statements.push(nested(input, statement)?);
    }
    Ok(statements)
}

fn statement(input: &mut Input) -> Parsed<Statement> {
    let keywords = [Kind::If, Kind::While, Kind::Break, Kind::Continue, Kind::Return];
    let statement = match keywords.contains(&peek(input)).then(|| advance(input)) {
        Some(Kind::If) => return Ok(Statement::If(branches(input, statements)?)),
        Some(Kind::While) => {
            let condition = conjunction(input)?;
            expect(input, Kind::Colon)?;
            return Ok(Statement::While(condition, block(input)?));
        }
        Some(Kind::Break) => Statement::Break,
        Some(Kind::Continue) => Statement::Continue,
        Some(_) => Statement::Return(one_or_tuple(input, term)?),
        None => {
            let target = one_or_tuple(input, unary)?;
            expect(input, Kind::Becomes)?;
            Statement::Assign(target, one_or_tuple(input, term)?)
        }
    };
    expect(input, Kind::Semicolon)?;
    Ok(statement)
}
