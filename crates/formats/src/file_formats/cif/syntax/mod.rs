//! Step 1: text to a syntax tree.
//!
//! The whole of CIF is parsed, so that what has no meaning here can be refused by name, and only
//! where a model uses it.

mod annotations;
mod automata;
mod components;
mod declarations;
mod functions;
mod input;
mod lexer;
mod names;
mod terms;
mod token;
mod tree;
mod types;

use omegasup_model::SourceId;

use self::input::{expect, parse_with};
use self::lexer::Names;
pub(super) use self::names::{Anchor, BodyId, Identifier, NameId, Symbol, Vocabulary};
pub(super) use self::token::{Kind, is_reserved};
pub(super) use self::tree::*;
use crate::Diagnostic;

/// Parses a file.
pub(super) fn parse_file(
    text: &str,
    source: SourceId,
    vocabulary: &mut Vocabulary,
) -> Result<File, Diagnostic> {
    parse_with(text, source, Names::Cif, vocabulary, components::file)
}

/// Parses a predicate as [`parse_predicate`] does, or the two sides of `P leads to Q`.
pub(super) fn parse_recurring(
    text: &str,
    source: SourceId,
    vocabulary: &mut Vocabulary,
) -> Result<(Term, Option<Term>), Diagnostic> {
    parse_with(text, source, Names::Free, vocabulary, |input| {
        let (first, mut reply) = (terms::conjunction(input)?, None);
        if input::peek(input) != Kind::EndOfInput {
            for word in ["leads", "to"] {
                if input::spelling(input) != word {
                    let wanted = if word == "to" { "`to`" } else { "`leads to` or the end" };
                    return Err(input::expected(input, wanted).into());
                }
                input::advance(input);
            }
            reply = Some(terms::conjunction(input)?);
        }
        expect(input, Kind::EndOfInput)?;
        Ok((first, reply))
    })
}

/// Parses one expression, in which each name is a single word, dots included.
pub(super) fn parse_predicate(
    text: &str,
    source: SourceId,
    vocabulary: &mut Vocabulary,
) -> Result<Term, Diagnostic> {
    parse_with(text, source, Names::Free, vocabulary, |input| {
        let predicate = terms::conjunction(input)?;
        expect(input, Kind::EndOfInput)?;
        Ok(predicate)
    })
}
