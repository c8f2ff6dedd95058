//! The tokens of a HOA file, each a slice of its text.

use omegasup_model::Span;

use crate::Diagnostic;
use crate::text::source::Text;

pub(super) struct Tokens<'a> {
    text: Text<'a>,
    rest: &'a str,
    /// The current token, which is empty at the end of the file.
    pub next: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: Text<'a>) -> Result<Self, Diagnostic> {
        let mut tokens = Self { text, rest: text.all, next: &text.all[..0] };
        tokens.take()?;
        Ok(tokens)
    }

    /// Returns the current token and moves on.
    pub fn take(&mut self) -> Result<&'a str, Diagnostic> {
        self.skip_comments()?;
        let (token, rest) = self.rest.split_at(self.token_length()?);
        self.rest = rest;
        Ok(std::mem::replace(&mut self.next, token))
    }

    pub fn eat(&mut self, token: &str) -> Result<bool, Diagnostic> {
        Ok(self.next == token && self.take().map(|_| true)?)
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Diagnostic> {
        if self.eat(token)? { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub fn at_number(&self) -> bool {
        self.next.starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn number(&mut self) -> Result<usize, Diagnostic> {
        let number = self.next.parse::<u32>().map_err(|_| self.expected("a number"))?;
        self.take().map(|_| number as usize)
    }

    /// The number of one of `count` things of a kind.
    pub fn number_below(&mut self, count: usize, kind: &str) -> Result<usize, Diagnostic> {
        let (span, number) = (self.span(), self.number()?);
        below(count, kind, (number, span))
    }

    /// The content of the current token if it is a string.
    pub fn string(&mut self) -> Result<Option<String>, Diagnostic> {
        let Some(quoted) = self.next.strip_prefix('"') else { return Ok(None) };
        let mut chars = quoted[..quoted.len() - 1].chars();
        let next = || chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) });
        let content = std::iter::from_fn(next).collect();
        self.take().map(|_| Some(content))
    }

    pub fn span(&self) -> Span {
        if self.next.is_empty() { self.text.end() } else { self.text.span_of(self.next) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = if self.next.is_empty() { ", but the file ends" } else { "" };
        Diagnostic::error(format!("expected {what}{found}")).at(self.span())
    }

    fn unclosed(&self, what: &str) -> Diagnostic {
        Diagnostic::error(format!("this {what} is never closed"))
            .at(self.text.span_of(&self.rest[..1]))
    }

    fn skip_comments(&mut self) -> Result<(), Diagnostic> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with("/*") {
            let (mut depth, mut at) = (1, 2);
            while depth > 0 {
                (depth, at) = match self.rest.as_bytes()[at..] {
                    [b'/', b'*', ..] => (depth + 1, at + 2),
                    [b'*', b'/', ..] => (depth - 1, at + 2),
                    [] => return Err(self.unclosed("comment")),
                    _ => (depth, at + 1),
                };
            }
            self.rest = self.rest[at..].trim_start();
        }
        Ok(())
    }

    fn token_length(&self) -> Result<usize, Diagnostic> {
        let rest = self.rest;
        let in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '@' | '.');
        match rest.chars().next() {
            None => Ok(0),
            Some('"') => {
                let mut escaped = false;
                let end = rest.bytes().skip(1).position(|byte| {
                    let closes = byte == b'"' && !escaped;
                    escaped = byte == b'\\' && !escaped;
                    closes
                });
                end.map(|end| end + 2).ok_or_else(|| self.unclosed("string"))
            }
            Some(first) if in_word(first) => {
                let end = rest.find(|c| !in_word(c)).unwrap_or(rest.len());
                Ok(end + usize::from(rest[end..].starts_with(':')))
            }
            Some(symbol) => Ok(symbol.len_utf8()),
        }
    }
}

/// The number, if it is that of one of `count` things of a kind.
pub(super) fn below(
    count: usize,
    kind: &str,
    (number, span): (usize, Span),
) -> Result<usize, Diagnostic> {
    if number < count {
        return Ok(number);
    }
    Err(Diagnostic::error(format!("there is no {kind} {number}: the header declares {count}"))
        .at(span))
}
