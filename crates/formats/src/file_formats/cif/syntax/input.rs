//! The stream of tokens, and the parsers that all others are made of.
//!
//! The grammar is decided by looking ahead, so only a single token ever backtracks, and an error
//! is at the first token that cannot continue the text.

use omegasup_model::{SourceId, Span};
use winnow::combinator::separated;
use winnow::error::ParserError;
use winnow::prelude::*;
use winnow::stream::{Stateful, TokenSlice};

use super::lexer::{self, Names, unquote};
use super::names::Name;
use super::token::Token;
use super::{Anchor, Body, BodyId, Identifier, Kind, NameId, Vocabulary};
use crate::Diagnostic;
use crate::file_formats::cif::limits::{NESTING, too_deep, with_stack};

pub(super) type Input<'a> = Stateful<TokenSlice<'a, Token>, State<'a>>;
pub(super) type Parsed<T> = winnow::Result<T, Failure>;

#[derive(Debug)]
pub(super) struct State<'a> {
    text: &'a str,
    source: SourceId,
    names: Names,
    pub vocabulary: &'a mut Vocabulary,
    body: BodyId,
    /// The tokens of the finished bodies inside the current one.
    inner_tokens: usize,
    depth: usize,
    pub component_depth: usize,
    /// An `@omega:name` that waits for the next identifier to be declared.
    pub alias: Option<(String, Span)>,
}

#[derive(Debug)]
pub(super) enum Failure {
    /// An optional token is absent.
    Absent,
    Fatal(Box<Diagnostic>),
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Fatal(Box::new(diagnostic))
    }
}

impl<'a> ParserError<Input<'a>> for Failure {
    type Inner = Self;

    fn from_input(_: &Input<'a>) -> Self {
        Self::Absent
    }

    fn is_backtrack(&self) -> bool {
        matches!(self, Self::Absent)
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

impl<'a> Parser<Input<'a>, (), Failure> for Kind {
    fn parse_next(&mut self, input: &mut Input<'a>) -> Parsed<()> {
        if accept(input, *self) { Ok(()) } else { Err(Failure::Absent) }
    }
}

pub(super) fn parse_with<T>(
    text: &str,
    source: SourceId,
    names: Names,
    vocabulary: &mut Vocabulary,
    parser: impl FnOnce(&mut Input) -> Parsed<T>,
) -> Result<T, Diagnostic> {
    let tokens = lexer::tokens(text, source, names)?;
    let (body, inner_tokens, depth, component_depth) = (0, 0, 0, 0);
    let state = State {
        text,
        source,
        names,
        vocabulary,
        body,
        inner_tokens,
        depth,
        component_depth,
        alias: None,
    };
    let mut input = Input { input: TokenSlice::new(&tokens), state };
    parser(&mut input).map_err(|failure| match failure {
        Failure::Fatal(diagnostic) => *diagnostic,
        Failure::Absent => expected(&input, "something else"),
    })
}

/// The kind of the token that comes `distance` after the next.
pub(super) fn ahead(input: &Input, distance: usize) -> Kind {
    input.input.get(distance).map_or(Kind::EndOfInput, |token| token.kind)
}

pub(super) fn peek(input: &Input) -> Kind {
    ahead(input, 0)
}

/// The place of the next token.
pub(super) fn here(input: &Input) -> Span {
    let Token { start, end, .. } = input.input[0];
    Span { source: input.state.source, start, end }
}

/// From `start` to the last token taken.
pub(super) fn since(input: &Input, start: Span) -> Span {
    let end = input.input.previous_tokens().next().map_or(start.end, |token| token.end);
    Span { end: end.max(start.start), ..start }
}

/// The text of the next token.
pub(super) fn spelling<'a>(input: &Input<'a>) -> &'a str {
    let Span { start, end, .. } = here(input);
    &input.state.text[start as usize..end as usize]
}

/// Takes the next token, unless it is the end.
pub(super) fn advance(input: &mut Input) -> Kind {
    let kind = peek(input);
    if kind != Kind::EndOfInput {
        input.next_token();
    }
    kind
}

/// Takes the next token if it is of this kind.
pub(super) fn accept(input: &mut Input, kind: Kind) -> bool {
    peek(input) == kind && advance(input) == kind
}

pub(super) fn expect(input: &mut Input, kind: Kind) -> Parsed<()> {
    if accept(input, kind) {
        return Ok(());
    }
    let mut error = expected(input, kind.describe());
    let line_break = |last: &Token| {
        input.state.text[last.end as usize..here(input).start as usize].contains('\n')
    };
    let last_of_line = input.input.previous_tokens().next().filter(|last| line_break(last));
    if let (Kind::Semicolon, Some(&Token { start, end, .. })) = (kind, last_of_line) {
        error = error.at(Span { start, end, ..here(input) }).help("put a `;` after this");
    }
    Err(error.into())
}

/// The error that the next token is not `what` the grammar needs.
pub(super) fn expected(input: &Input, what: &str) -> Diagnostic {
    let found = match peek(input) {
        Kind::Identifier | Kind::Path | Kind::Annotation => {
            format!("`{}`", spelling(input).chars().take(80).collect::<String>())
        }
        other => other.describe().to_owned(),
    };
    Diagnostic::error(format!("expected {what}, found {found}")).at(here(input))
}

fn not_a_name(input: &Input) -> Failure {
    let (error, word) = (expected(input, "a name"), spelling(input));
    if peek(input).is_word() {
        return error
            .help(format!("`{word}` is a keyword; as a name it is written `${word}`"))
            .into();
    }
    error.into()
}

/// Items with commas between them, at least one.
pub(super) fn commas<'a, T>(
    input: &mut Input<'a>,
    item: impl FnMut(&mut Input<'a>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    separated(1.., item, Kind::Comma).parse_next(input)
}

/// Items with commas between them, maybe none, and then `close`.
pub(super) fn commas_until<'a, T>(
    input: &mut Input<'a>,
    close: Kind,
    item: impl FnMut(&mut Input<'a>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let items = if peek(input) == close { Vec::new() } else { commas(input, item)? };
    expect(input, close)?;
    Ok(items)
}

/// `(` groups with semicolons between them `)`.
pub(super) fn parameter_list<'a>(
    input: &mut Input<'a>,
    group: impl FnMut(&mut Input<'a>) -> Parsed<()>,
) -> Parsed<()> {
    expect(input, Kind::Open)?;
    if peek(input) != Kind::Close {
        separated::<_, _, (), _, _, _, _>(1.., group, Kind::Semicolon).parse_next(input)?;
    }
    expect(input, Kind::Close)
}

/// What follows `keyword`, if that comes next.
pub(super) fn after<'a, T>(
    input: &mut Input<'a>,
    keyword: Kind,
    parser: impl FnOnce(&mut Input<'a>) -> Parsed<T>,
) -> Parsed<Option<T>> {
    accept(input, keyword).then(|| parser(input)).transpose()
}

/// Runs a parser one level of nesting deeper.
pub(super) fn nested<'a, T>(
    input: &mut Input<'a>,
    parser: impl FnOnce(&mut Input<'a>) -> Parsed<T>,
) -> Parsed<T> {
    if input.state.depth == NESTING {
        return Err(too_deep("expressions and types", NESTING, here(input)).into());
    }
    input.state.depth += 1;
    let parsed = with_stack(|| parser(input));
    input.state.depth -= 1;
    parsed
}

/// A new body, which the names that `fill` meets are written in.
pub(super) fn body<'a, T>(
    input: &mut Input<'a>,
    fill: impl FnOnce(&mut Input<'a>, &mut Body) -> Parsed<T>,
) -> Parsed<(Body, T)> {
    let mut body = Body { id: input.state.vocabulary.bodies, ..Body::default() };
    input.state.vocabulary.bodies += 1;
    let outer = std::mem::replace(&mut input.state.body, body.id);
    let (left, siblings) = (input.input.len(), std::mem::take(&mut input.state.inner_tokens));
    let result = with_stack(|| fill(input, &mut body))?;
    let length = left - input.input.len();
    body.tokens = length - input.state.inner_tokens;
    (input.state.body, input.state.inner_tokens) = (outer, siblings + length);
    Ok((body, result))
}

/// A name that is being declared.
pub(super) fn identifier(input: &mut Input) -> Parsed<Identifier> {
    if peek(input) != Kind::Identifier {
        return Err(not_a_name(input));
    }
    let (span, word) = (here(input), spelling(input).trim_start_matches('$'));
    advance(input);
    let State { vocabulary, alias, .. } = &mut input.state;
    vocabulary.aliases.extend(alias.take().map(|(alias, _)| (span, alias)));
    Ok(Identifier { symbol: vocabulary.intern(word), span })
}

/// A use of a name.
pub(super) fn name(input: &mut Input) -> Parsed<NameId> {
    if !matches!(peek(input), Kind::Identifier | Kind::Path) {
        return Err(not_a_name(input));
    }
    let (span, text) = (here(input), spelling(input));
    advance(input);
    let State { vocabulary, names, body, .. } = &mut input.state;
    let (anchor, path) = match text.as_bytes()[0] {
        b'.' => (Anchor::Definition, &text[1..]),
        b'^' => (Anchor::Top, &text[1..]),
        _ => (Anchor::Nearest, text),
    };
    let first = vocabulary.parts.len();
    let mut push = |word: &str| {
        let symbol = vocabulary.intern(word);
        vocabulary.parts.push(symbol);
    };
    match names {
        Names::Cif => path.split('.').for_each(|part| push(part.trim_start_matches('$'))),
        Names::Free => push(&unquote(path)),
    }
    let parts = first..vocabulary.parts.len();
    vocabulary.uses.push(Name { anchor, parts, body: *body, contextual: false, span });
    Ok(vocabulary.uses.len() - 1)
}

pub(super) fn string(input: &mut Input) -> Parsed<(String, Span)> {
    let (span, text) = (here(input), spelling(input));
    expect(input, Kind::Quoted)?;
    Ok((unquote(text), span))
}
