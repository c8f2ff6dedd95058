//! The tokens of a `.gen` file.
//!
//! The usual form is not XML: it has `%` comments, bare words and unescaped ampersands. As in
//! libFAUDES, one lexer serves it and the XML form.

use std::borrow::Cow;

use omegasup_model::Span;

use crate::Diagnostic;
use crate::text::source::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind<'a> {
    /// `<name attributes>`. An empty element is this and an `End`.
    Begin(Tag<'a>),
    /// `</name>`
    End(&'a str),
    /// A string, still with its entities.
    Word(&'a str),
    /// A decimal number without quotes.
    Integer(u64),
    /// `0x1f`
    Bits(u64),
    /// `+Co+`
    Letters(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tag<'a> {
    pub name: &'a str,
    attributes: &'a str,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

impl<'a> Tag<'a> {
    /// The value of an attribute, still with its entities.
    pub fn attribute(&self, wanted: &str) -> Option<&'a str> {
        let mut rest = self.attributes;
        loop {
            let (key, after) = rest.split_once('=')?;
            let after = after.trim_start();
            let (value, after) = match after.chars().next()? {
                quote @ ('"' | '\'') => after[1..].split_once(quote)?,
                _ => after.split_once(char::is_whitespace).unwrap_or((after, "")),
            };
            if key.trim() == wanted {
                return Some(value);
            }
            rest = after;
        }
    }
}

/// The `Co` of `+Co+`, if a word is an event's flags.
pub(super) fn flag_letters(word: &str) -> Option<&str> {
    let letters = word.strip_prefix('+')?.strip_suffix('+')?;
    (!letters.is_empty() && letters.chars().all(|c| "CcOoFfAa".contains(c))).then_some(letters)
}

/// `raw` with XML's own five entities replaced. Any other `&` stands for itself.
pub(super) fn plain(raw: &str) -> Cow<'_, str> {
    const ENTITIES: [(&str, &str); 5] =
        [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")];
    if !raw.contains('&') {
        return raw.into();
    }
    ENTITIES.iter().fold(raw.to_owned(), |text, (entity, c)| text.replace(entity, c)).into()
}

pub(super) struct Lexer<'a> {
    text: Text<'a>,
    rest: &'a str,
    end_of_empty_element: Option<Token<'a>>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self { text, rest: text.all, end_of_empty_element: None }
    }

    pub fn next(&mut self) -> Result<Option<Token<'a>>, Diagnostic> {
        if let Some(end) = self.end_of_empty_element.take() {
            return Ok(Some(end));
        }
        self.skip_comments()?;
        match self.rest.chars().next() {
            None => Ok(None),
            Some('<') => self.tag().map(Some),
            Some(quote @ ('"' | '\'')) => self.quoted(quote).map(Some),
            Some(_) => Ok(Some(self.bare())),
        }
    }

    fn take(&mut self, length: usize) -> (&'a str, Span) {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        (taken, self.text.span_of(taken))
    }

    fn unclosed(&self, open: usize, close: &str) -> Diagnostic {
        let open = &self.rest[..open];
        Diagnostic::error(format!("this `{open}` is never closed by `{close}`"))
            .at(self.text.span_of(open))
    }

    fn skip_comments(&mut self) -> Result<(), Diagnostic> {
        const SKIPPED: [(&str, &str); 4] =
            [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<!", ">"), ("<?", "?>")];
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with('%') {
                self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else if let Some((open, close)) =
                SKIPPED.iter().find(|(open, _)| self.rest.starts_with(open))
            {
                let end = self.rest.find(close).ok_or_else(|| self.unclosed(open.len(), close))?;
                self.take(end + close.len());
            } else {
                return Ok(());
            }
        }
    }

    fn tag(&mut self) -> Result<Token<'a>, Diagnostic> {
        let mut quote = None;
        let end = self.rest.bytes().skip(1).position(|byte| {
            match (quote, byte) {
                (None, b'"' | b'\'') => quote = Some(byte),
                (Some(open), _) if open == byte => quote = None,
                _ => {}
            }
            quote.is_none() && matches!(byte, b'<' | b'>')
        });
        let end = end.filter(|end| self.rest.as_bytes()[end + 1] == b'>');
        let (whole, span) = self.take(end.ok_or_else(|| self.unclosed(1, ">"))? + 2);
        let inside = whole[1..whole.len() - 1].trim();
        if let Some(name) = inside.strip_prefix('/') {
            return Ok(Token { kind: Kind::End(name.trim()), span });
        }
        let (inside, empty) = inside.strip_suffix('/').map_or((inside, false), |rest| (rest, true));
        let (name, attributes) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
        self.end_of_empty_element = empty.then_some(Token { kind: Kind::End(name), span });
        Ok(Token { kind: Kind::Begin(Tag { name, attributes }), span })
    }

    fn quoted(&mut self, quote: char) -> Result<Token<'a>, Diagnostic> {
        let end = self.rest[1..].find([quote, '\n']).map(|end| end + 1);
        let end = end.filter(|&end| self.rest[end..].starts_with(quote));
        let (whole, span) = self.take(end.ok_or_else(|| self.unclosed(1, &self.rest[..1]))? + 1);
        Ok(Token { kind: Kind::Word(&whole[1..whole.len() - 1]), span })
    }

    fn bare(&mut self) -> Token<'a> {
        let end = self.rest.find(|c: char| c.is_whitespace() || c == '<');
        let (word, span) = self.take(end.unwrap_or(self.rest.len()));
        let kind = if let Some(letters) = word.strip_prefix('+') {
            letters.strip_suffix('+').map(Kind::Letters)
        } else if let Some(digits) = word.strip_prefix("0x") {
            u64::from_str_radix(digits, 16).ok().map(Kind::Bits)
        } else {
            word.parse().ok().map(Kind::Integer)
        };
        Token { kind: kind.unwrap_or(Kind::Word(word)), span }
    }
}
