//! Text to tokens.

use omegasup_model::{SourceId, Span};
use winnow::ascii::digit1;
use winnow::combinator::{alt, opt, repeat};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, none_of, one_of, take_till, take_until, take_while};

use super::token::{Kind, Token};
use crate::Diagnostic;

type Scanned<T = ()> = winnow::Result<T, EmptyError>;

/// How names are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Names {
    /// As CIF has them.
    Cif,
    /// As other formats need them: a part may also be quoted, and after a dot begin with a digit.
    Free,
}

/// The tokens of `text`, ended by [`Kind::EndOfInput`].
pub(super) fn tokens(text: &str, source: SourceId, names: Names) -> Result<Vec<Token>, Diagnostic> {
    if u32::try_from(text.len()).is_err() {
        return Err(Diagnostic::error("a CIF file is limited to 4 GiB"));
    }
    let offset = |rest: &str| (text.len() - rest.len()) as u32;
    let mut tokens = Vec::<Token>::new();
    let mut rest = text;
    loop {
        skip_blanks(&mut rest);
        let (from, start) = (rest, offset(rest));
        let Some(first) = rest.chars().next() else {
            let end = tokens.last().map_or(0, |last| last.end);
            tokens.push(Token { kind: Kind::EndOfInput, start: end, end });
            return Ok(tokens);
        };
        let kind = token(&mut rest, first, names).map_err(|EmptyError| {
            unreadable(from, first).at(Span { source, start, end: start + first.len_utf8() as u32 })
        })?;
        tokens.push(Token { kind, start, end: offset(rest) });
    }
}

fn skip_blanks(rest: &mut &str) {
    loop {
        *rest = rest.trim_start();
        let before = *rest;
        if !rest.starts_with('/') || comment(rest).is_err() {
            *rest = before;
            return;
        }
    }
}

fn comment(rest: &mut &str) -> Scanned {
    let line = ("//", take_till(0.., ['\n', '\r'])).void();
    alt((line, ("/*", take_until(0.., "*/"), "*/").void())).parse_next(rest)
}

fn token(rest: &mut &str, first: char, names: Names) -> Scanned<Kind> {
    match first {
        '0'..='9' => number(rest),
        '"' if names == Names::Cif => quoted.value(Kind::Quoted).parse_next(rest),
        '@' => annotation.value(Kind::Annotation).parse_next(rest),
        '.' if rest.starts_with("..") => sign(rest),
        '.' | '^' => (any, |rest: &mut _| name(rest, names)).value(Kind::Path).parse_next(rest),
        '/' if rest.starts_with("/*") => Err(EmptyError),
        _ if starts_word(first) || matches!(first, '$' | '"') => name(rest, names),
        _ => sign(rest),
    }
}

fn starts_word(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn letters(rest: &mut &str) -> Scanned {
    take_while(1.., |c: char| c.is_alphanumeric() || c == '_').void().parse_next(rest)
}

fn name(rest: &mut &str, names: Names) -> Scanned<Kind> {
    let mut part = |rest: &mut &str| match names {
        Names::Free if rest.starts_with('"') => quoted(rest),
        Names::Free => (opt('$'), letters).void().parse_next(rest),
        Names::Cif => {
            *rest = rest.strip_prefix('$').unwrap_or(rest);
            if rest.starts_with(starts_word) { letters(rest) } else { Err(EmptyError) }
        }
    };
    let first = part.by_ref().take().parse_next(rest)?;
    if rest.starts_with('.') && repeat::<_, _, usize, _, _>(0.., ('.', part)).parse_next(rest)? > 0
    {
        return Ok(Kind::Path);
    }
    Ok(Kind::spelt(first).unwrap_or(Kind::Identifier))
}

fn number(rest: &mut &str) -> Scanned<Kind> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    match (digit1, opt(('.', digit1)), opt(exponent)).parse_next(rest)? {
        (_, None, None) => Ok(Kind::Number),
        _ => Ok(Kind::Fraction),
    }
}

fn quoted(rest: &mut &str) -> Scanned {
    let character = alt((('\\', none_of('\n')).void(), none_of(['"', '\\', '\n']).void()));
    ('"', repeat::<_, _, (), _, _>(0.., character), '"').void().parse_next(rest)
}

fn annotation(rest: &mut &str) -> Scanned {
    let more = repeat::<_, _, (), _, _>(0.., (':', letters));
    ('@', opt('@'), letters, more).void().parse_next(rest)
}

fn sign(rest: &mut &str) -> Scanned<Kind> {
    let of_length = |length| Some((Kind::spelt(rest.get(..length)?)?, length));
    let longest = if rest.starts_with(['<', '>', '=', '!', ':', '.']) { 3 } else { 1 };
    let (kind, length) = (1..=longest).rev().find_map(of_length).ok_or(EmptyError)?;
    *rest = &rest[length..];
    Ok(kind)
}

fn unreadable(rest: &str, first: char) -> Diagnostic {
    let unexpected = Diagnostic::error(format!("unexpected character `{}`", first.escape_debug()));
    match first {
        '"' => Diagnostic::error("this string has no closing `\"` on its line"),
        _ if rest.starts_with("/*") => Diagnostic::error("this comment has no closing `*/`"),
        '&' => unexpected.help("conjunction is written `and`"),
        '|' => unexpected.help("disjunction is written `or`"),
        '%' => unexpected.help("the remainder is written `mod`"),
        '#' => unexpected.help("a comment begins with `//`"),
        _ => unexpected,
    }
}

/// The parts of a name or the content of a string, without `$`, quotes and escapes.
pub(super) fn unquote(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let (mut characters, mut in_quotes) = (text.chars(), false);
    while let Some(character) = characters.next() {
        match character {
            '"' => in_quotes = !in_quotes,
            '$' if !in_quotes => {}
            '\\' => match characters.next() {
                Some('n') => plain.push('\n'),
                Some('t') => plain.push('\t'),
                Some(escaped @ ('"' | '\\')) => plain.push(escaped),
                other => plain.extend(std::iter::once('\\').chain(other)),
            },
            _ => plain.push(character),
        }
    }
    plain
}
