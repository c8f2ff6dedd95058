//! Types.

use std::rc::Rc;

use super::input::{
    Input, Parsed, accept, advance, after, ahead, commas, commas_until, expect, expected, here,
    identifier, name, nested, parameter_list, peek, since,
};
use super::terms::term;
use super::{Kind, Shape, Term, Type, TypeKind};

/// Whether a type comes next, where a name that is being declared or assigned might come instead.
pub(super) fn at_type(input: &Input) -> bool {
    use Kind::*;
    match peek(input) {
        Identifier | Path => ahead(input, 1) == Identifier,
        Bool | Int | Real | String | Void | List | Set | Dict | Tuple | Func | Dist => true,
        _ => false,
    }
}

/// The type of a declaration of several names.
pub(super) fn shared_type(input: &mut Input) -> Parsed<Rc<Type>> {
    type_(input).map(Rc::new)
}

pub(super) fn type_(input: &mut Input) -> Parsed<Type> {
    let start = here(input);
    let kind = match peek(input) {
        Kind::Identifier | Kind::Path => TypeKind::Named(name(input)?),
        _ if at_type(input) => nested(input, built_in)?,
        _ => return Err(expected(input, "a type").into()),
    };
    Ok(Type { kind, span: since(input, start) })
}

fn built_in(input: &mut Input) -> Parsed<TypeKind> {
    Ok(match advance(input) {
        Kind::Int if accept(input, Kind::OpenBracket) => {
            let low = term(input)?;
            expect(input, Kind::Range)?;
            let high = term(input)?;
            expect(input, Kind::CloseBracket)?;
            TypeKind::Range(Box::new([low, high]))
        }
        Kind::List => {
            let least = after(input, Kind::OpenBracket, least_length)?;
            TypeKind::Collection(Shape::List, Box::new(type_(input)?), least.map(Box::new))
        }
        Kind::Set => TypeKind::Collection(Shape::Set, Box::new(type_(input)?), None),
        Kind::Dict => TypeKind::Collection(Shape::Dictionary, Box::new(entry(input)?), None),
        Kind::Tuple => fields(input)?,
        Kind::Func => {
            type_(input)?;
            expect(input, Kind::Open)?;
            commas_until(input, Kind::Close, type_)?;
            TypeKind::Keyword(Kind::Func)
        }
        Kind::Dist => type_(input).map(|_| TypeKind::Keyword(Kind::Dist))?,
        keyword => TypeKind::Keyword(keyword),
    })
}

fn least_length(input: &mut Input) -> Parsed<Term> {
    let least = term(input)?;
    after(input, Kind::Range, term)?;
    expect(input, Kind::CloseBracket)?;
    Ok(least)
}

/// `(key: value)`, as a tuple.
fn entry(input: &mut Input) -> Parsed<Type> {
    let start = here(input);
    expect(input, Kind::Open)?;
    let key = shared_type(input)?;
    expect(input, Kind::Colon)?;
    let value = shared_type(input)?;
    expect(input, Kind::Close)?;
    Ok(Type { kind: TypeKind::Tuple(vec![(None, key), (None, value)]), span: since(input, start) })
}

fn fields(input: &mut Input) -> Parsed<TypeKind> {
    let mut fields = Vec::new();
    parameter_list(input, |input| {
        let shared = shared_type(input)?;
        let names = commas(input, identifier)?;
        fields.extend(names.iter().map(|name| (Some(name.symbol), Rc::clone(&shared))));
        Ok(())
    })?;
    Ok(TypeKind::Tuple(fields))
}
