//! Expressions.

use omegasup_model::Span;

use super::input::{
    Input, Parsed, accept, advance, after, ahead, commas, commas_until, expect, expected, here,
    name, nested, peek, since, spelling, string,
};
use super::token::LIBRARY;
use super::types::type_;
use super::{Branches, Kind, Shape, Term, TermKind};
use crate::Diagnostic;

pub(super) fn term(input: &mut Input) -> Parsed<Term> {
    nested(input, |input| operation(input, 0))
}

/// Predicates with commas between them, which must all hold.
pub(super) fn conjunction(input: &mut Input) -> Parsed<Term> {
    let first = term(input)?;
    let mut rest = Vec::new();
    while accept(input, Kind::Comma) {
        rest.push((Kind::And, term(input)?));
    }
    Ok(chain(first, rest))
}

/// One term, or the tuple of several with commas between them.
pub(super) fn one_or_tuple(
    input: &mut Input,
    item: fn(&mut Input) -> Parsed<Term>,
) -> Parsed<Term> {
    let start = here(input);
    let mut items = commas(input, item)?;
    if items.len() == 1 {
        return Ok(items.remove(0));
    }
    Ok(Term { kind: TermKind::Compound(Shape::Tuple, items), span: since(input, start) })
}

/// Everything from after `if` to its `end`.
pub(super) fn branches<'a, T>(
    input: &mut Input<'a>,
    mut branch: impl FnMut(&mut Input<'a>) -> Parsed<T>,
) -> Parsed<Branches<T>> {
    let mut guarded = Vec::new();
    while guarded.is_empty() || accept(input, Kind::Elif) {
        let condition = conjunction(input)?;
        expect(input, Kind::Colon)?;
        guarded.push((condition, branch(input)?));
    }
    let otherwise = after(input, Kind::Else, branch)?;
    expect(input, Kind::End)?;
    Ok(Branches { guarded, otherwise })
}

pub(super) fn starts_term(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Identifier | Path | Number | Fraction | Quoted | True | False | Time | This)
        || matches!(kind, Open | OpenBrace | OpenBracket | Less | If | Switch | Question)
        || matches!(kind, Not | Minus | Plus | Sample)
}

fn precedence(operator: Kind) -> Option<u8> {
    use Kind::*;
    match operator {
        Implies | Equivalent => Some(0),
        Or => Some(1),
        And => Some(2),
        Less | LessOrEqual | Equal | NotEqual | GreaterOrEqual | Greater | In | Sub => Some(3),
        Plus | Minus => Some(4),
        Times | Slash | Div | Mod => Some(5),
        _ => None,
    }
}

/// Operands joined by operators of at least this precedence.
fn operation(input: &mut Input, least: u8) -> Parsed<Term> {
    let mut left = unary(input)?;
    while let Some(level) = precedence(peek(input)).filter(|&level| level >= least) {
        let mut rest = Vec::with_capacity(1);
        while precedence(peek(input)) == Some(level) {
            if level == 0 && !rest.is_empty() {
                let message = "a chain of `=>` or `<=>` needs parentheses";
                return Err(Diagnostic::error(message).at(here(input)).into());
            }
            rest.push((advance(input), operation(input, level + 1)?));
        }
        left = chain(left, rest);
    }
    Ok(left)
}

fn chain(first: Term, rest: Vec<(Kind, Term)>) -> Term {
    let Some((_, last)) = rest.last() else { return first };
    let span = Span { end: last.span.end, ..first.span };
    Term { kind: TermKind::Chain(Box::new(first), rest), span }
}

pub(super) fn unary(input: &mut Input) -> Parsed<Term> {
    let start = here(input);
    if !matches!(peek(input), Kind::Not | Kind::Minus | Kind::Plus | Kind::Sample) {
        let operand = factor(input)?;
        return suffixes(input, operand);
    }
    let kind = match (advance(input), nested(input, unary)?) {
        (Kind::Sample, _) => TermKind::Hybrid("`sample`"),
        (operator, operand) => TermKind::Unary(operator, Box::new(operand)),
    };
    Ok(Term { kind, span: since(input, start) })
}

/// The calls, projections and slices of `operand`.
fn suffixes(input: &mut Input, operand: Term) -> Parsed<Term> {
    let start = operand.span;
    let kind = if accept(input, Kind::Open) {
        TermKind::Call(Box::new(operand), commas_until(input, Kind::Close, term)?)
    } else if accept(input, Kind::OpenBracket) {
        subscript(input, operand)?
    } else {
        return Ok(operand);
    };
    let applied = Term { kind, span: since(input, start) };
    nested(input, |input| suffixes(input, applied))
}

fn subscript(input: &mut Input, operand: Term) -> Parsed<TermKind> {
    let first = (peek(input) != Kind::Colon).then(|| key(input)).transpose()?;
    let kind = match (first, accept(input, Kind::Colon)) {
        (Some(index), false) => TermKind::Project(Box::new([operand, index])),
        (from, _) => {
            let to = (peek(input) != Kind::CloseBracket).then(|| term(input)).transpose()?;
            TermKind::Slice(Box::new(operand), Box::new([from, to]))
        }
    };
    expect(input, Kind::CloseBracket)?;
    Ok(kind)
}

/// An index or the key of a case: an identifier here may name a field or a location.
fn key(input: &mut Input) -> Parsed<Term> {
    let key = term(input)?;
    if let TermKind::Name(name) = key.kind {
        let vocabulary = &mut input.state.vocabulary;
        vocabulary.uses[name].contextual = vocabulary.single(name).is_some();
    }
    Ok(key)
}

fn factor(input: &mut Input) -> Parsed<Term> {
    let (start, text) = (here(input), spelling(input));
    let too_large = || Diagnostic::error("this number is too large").at(start);
    let kind = match peek(input) {
        Kind::Identifier | Kind::Path => named(input)?,
        Kind::Quoted => TermKind::Text(string(input)?.0.into()),
        next if !starts_term(next) => return Err(no_term(input).into()),
        _ => match advance(input) {
            Kind::True => TermKind::Bool(true),
            Kind::False => TermKind::Bool(false),
            Kind::Number => TermKind::Int(text.parse().map_err(|_| too_large())?),
            Kind::Fraction => TermKind::Real(text.parse().map_err(|_| too_large())?),
            Kind::Time => TermKind::Hybrid("`time`"),
            Kind::This => TermKind::This,
            Kind::Question => TermKind::Received,
            Kind::Open => parenthesised(input)?,
            Kind::OpenBracket => {
                TermKind::Compound(Shape::List, commas_until(input, Kind::CloseBracket, term)?)
            }
            Kind::OpenBrace => set_or_dictionary(input)?,
            Kind::If => TermKind::If(Box::new(branches(input, term)?)),
            Kind::Switch => switch(input)?,
            Kind::Less => cast(input)?,
            _ => return Err(Diagnostic::error("this needs parentheses").at(start).into()),
        },
    };
    Ok(Term { kind, span: since(input, start) })
}

fn no_term(input: &Input) -> Diagnostic {
    let error = expected(input, "an expression");
    match peek(input) {
        Kind::Equal => error.help("equality is written with a single `=`"),
        Kind::Bang => error.help("negation is written `not`"),
        _ => error,
    }
}

fn named(input: &mut Input) -> Parsed<TermKind> {
    if ahead(input, 1) == Kind::Open
        && let Some(function) = LIBRARY.into_iter().find(|&function| function == spelling(input))
    {
        advance(input);
        advance(input);
        return Ok(TermKind::Library(function, commas_until(input, Kind::Close, term)?.into()));
    }
    let name = name(input)?;
    let derivative = accept(input, Kind::Prime);
    Ok(if derivative { TermKind::Hybrid("a derivative") } else { TermKind::Name(name) })
}

fn parenthesised(input: &mut Input) -> Parsed<TermKind> {
    let inner = one_or_tuple(input, term)?;
    expect(input, Kind::Close)?;
    Ok(inner.kind)
}

fn set_or_dictionary(input: &mut Input) -> Parsed<TermKind> {
    let mut shape = None;
    let items = commas_until(input, Kind::CloseBrace, |input| {
        let key = term(input)?;
        let first = if peek(input) == Kind::Colon { Shape::Dictionary } else { Shape::Set };
        if *shape.get_or_insert(first) == Shape::Set {
            return Ok(key);
        }
        expect(input, Kind::Colon)?;
        let (start, pair) = (key.span, vec![key, term(input)?]);
        Ok(Term { kind: TermKind::Compound(Shape::Tuple, pair), span: since(input, start) })
    })?;
    Ok(TermKind::Compound(shape.unwrap_or(Shape::Set), items))
}

fn switch(input: &mut Input) -> Parsed<TermKind> {
    let subject = term(input)?;
    expect(input, Kind::Colon)?;
    let mut guarded = Vec::new();
    while accept(input, Kind::Case) {
        let key = key(input)?;
        expect(input, Kind::Colon)?;
        guarded.push((key, term(input)?));
    }
    let otherwise = after(input, Kind::Else, term)?;
    expect(input, Kind::End)?;
    Ok(TermKind::Switch(Box::new(subject), Box::new(Branches { guarded, otherwise })))
}

fn cast(input: &mut Input) -> Parsed<TermKind> {
    let target = type_(input)?;
    expect(input, Kind::Greater)?;
    Ok(TermKind::Cast(Box::new(target), Box::new(nested(input, factor)?)))
}
