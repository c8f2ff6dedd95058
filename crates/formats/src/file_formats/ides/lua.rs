//! Nadzoru's `.nza`: one Lua table. Nadzoru runs it as code; here only its constants are parsed.

use std::borrow::Cow;

use omegasup_model::Span;
use rustc_hash::FxHashSet;

use super::{Event, Lists, Result, State, Transition};
use crate::Diagnostic;
use crate::file_formats::common::file_model::FileModel;
use crate::text::limits::{Budget, Nested};
use crate::text::source::Text;

struct Value<'a> {
    kind: Kind<'a>,
    span: Span,
}

enum Kind<'a> {
    Nil,
    Truth(bool),
    /// A string, or a number as it is written.
    Word(Cow<'a, str>),
    Table(Vec<(Cow<'a, str>, Value<'a>)>),
}

pub(crate) fn read(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<FileModel> {
    let mut parser = Parser { text, rest: text.all, budget: Budget::for_bytes(text.all.len()) };
    parser.eat("return");
    let root = parser.value()?;
    if !parser.next().is_empty() {
        return Err(parser.expected("the end of the file"));
    }
    let mut lists = Lists::default();
    for (id, state) in root.required("states")?.entries()? {
        let (initial, marked) = (state.truth("initial")?, state.truth("marked")?);
        lists.states.push(State { id, name: state.name()?, initial, marked, span: state.span });
    }
    for (id, event) in root.required("events")?.entries()? {
        let (controllable, observable) = (event.truth("controllable")?, event.truth("observable")?);
        let (name, span) = (event.name()?, event.span);
        lists.events.push(Event { id, name, controllable, observable, span });
    }
    for (_, step) in root.required("transitions")?.entries()? {
        lists.transitions.push(Transition {
            source: step.required("source")?.word()?,
            event: Some(step.required("event")?.word()?),
            target: step.required("target")?.word()?,
            has_probability: step.get("probability")?.is_some(),
            span: step.span,
        });
    }
    lists.into_file_model(text, root.span, warnings)
}

impl<'a> Value<'a> {
    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span)
    }

    fn entries(&self) -> Result<&[(Cow<'a, str>, Self)]> {
        match &self.kind {
            Kind::Table(entries) => Ok(entries),
            _ => Err(self.error("expected a table")),
        }
    }

    fn word(&self) -> Result<&str> {
        match &self.kind {
            Kind::Word(word) => Ok(word),
            _ => Err(self.error("expected a string or a number")),
        }
    }

    fn get(&self, wanted: &str) -> Result<Option<&Self>> {
        Ok(self.entries()?.iter().find(|(key, _)| key == wanted).map(|(_, value)| value))
    }

    fn required(&self, key: &str) -> Result<&Self> {
        self.get(key)?.ok_or_else(|| self.error(format!("this table needs the key `{key}`")))
    }

    fn name(&self) -> Result<&str> {
        self.get("name")?.map_or(Ok(""), Self::word)
    }

    fn truth(&self, key: &str) -> Result<bool> {
        match self.get(key)? {
            None => Ok(false),
            Some(Self { kind: Kind::Truth(holds), .. }) => Ok(*holds),
            Some(other) => Err(other.error(format!("`{key}` must be true or false"))),
        }
    }
}

struct Parser<'a> {
    text: Text<'a>,
    rest: &'a str,
    budget: Budget,
}

impl Nested for Parser<'_> {
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }
}

impl<'a> Parser<'a> {
    /// The next word or symbol, past spaces and comments. It is empty at the end.
    fn next(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        while let Some(comment) = self.rest.strip_prefix("--") {
            let close = if comment.starts_with("[[") { "]]" } else { "\n" };
            let end = comment.find(close).map_or(comment.len(), |end| end + close.len());
            self.rest = comment[end..].trim_start();
        }
        let in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '-' | '+' | '#');
        match self.rest.find(|c| !in_word(c)) {
            Some(0) => &self.rest[..self.rest.chars().next().map_or(0, char::len_utf8)],
            end => &self.rest[..end.unwrap_or(self.rest.len())],
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.next() == token;
        self.rest = &self.rest[if found { token.len() } else { 0 }..];
        found
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        match self.next() {
            "" => {
                Diagnostic::error(format!("expected {what}, but the file ends")).at(self.text.end())
            }
            found => Diagnostic::error(format!("expected {what}"))
                .at(self.text.span_of(found))
                .help("the file is read as a table of constants, and never run"),
        }
    }

    fn value(&mut self) -> Result<Value<'a>> {
        let token = self.next();
        let span = self.text.span_of(token);
        let kind = match token {
            "{" => return self.nested(span, Self::table).map(|kind| Value { kind, span }),
            "\"" | "'" => {
                return self.string(token).map(|word| Value { kind: Kind::Word(word), span });
            }
            "nil" => Kind::Nil,
            "true" | "false" => Kind::Truth(token == "true"),
            // Lua 5.3 writes a whole number that was computed as `2.0`.
            _ if token.parse::<f64>().is_ok() => Kind::Word(token.trim_end_matches(".0").into()),
            _ => return Err(self.expected("a table, a string, a number, `true` or `false`")),
        };
        self.eat(token);
        Ok(Value { kind, span })
    }

    /// An entry without a key has its position. So has the 5 that a decimal comma leaves of `20,5`.
    fn table(&mut self) -> Result<Kind<'a>> {
        self.expect("{")?;
        let (mut entries, mut keys, mut position) = (Vec::new(), FxHashSet::default(), 0);
        while !self.eat("}") {
            let key = self.key()?.unwrap_or_else(|| {
                position += 1;
                position.to_string().into()
            });
            let value = self.value()?;
            if !keys.insert(key.clone()) {
                return Err(value.error(format!("the key `{key}` has a value already")));
            }
            if !matches!(value.kind, Kind::Nil) {
                entries.push((key, value));
            }
            if !(self.eat(",") || self.eat(";") || self.next() == "}") {
                return Err(self.expected("`,` or `}`"));
            }
        }
        // Lua writes entries in any order, and states keep that of their numbers.
        entries.sort_by_cached_key(|(key, _)| key.parse::<u64>().ok());
        Ok(Kind::Table(entries))
    }

    fn key(&mut self) -> Result<Option<Cow<'a, str>>> {
        if self.eat("[") {
            let key = self.value()?;
            let Kind::Word(word) = key.kind else {
                return Err(key.error("expected a string or a number"));
            };
            return self.expect("]").and_then(|()| self.expect("=")).map(|()| Some(word));
        }
        let (word, before) = (self.next(), self.rest);
        if word.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && self.eat(word)
            && self.eat("=")
        {
            return Ok(Some(word.into()));
        }
        self.rest = before;
        Ok(None)
    }

    fn string(&mut self, quote: &str) -> Result<Cow<'a, str>> {
        let refuse = |message| Diagnostic::error(message).at(self.text.span_of(quote));
        let (mut rest, mut bytes) = (&self.rest.as_bytes()[1..], Vec::new());
        loop {
            let (byte, length) = match rest {
                [end, ..] if quote.as_bytes() == [*end] => break,
                [b'\\', b'0'..=b'9', ..] => {
                    let digits = rest[1..].iter().take(3).take_while(|byte| byte.is_ascii_digit());
                    let code =
                        digits.clone().fold(0, |code, digit| code * 10 + u32::from(digit - b'0'));
                    let byte = u8::try_from(code)
                        .map_err(|_| refuse("this string has a code past 255"))?;
                    (byte, 1 + digits.count())
                }
                [b'\\', b'n', ..] => (b'\n', 2),
                [b'\\', b'r', ..] => (b'\r', 2),
                [b'\\', b't', ..] => (b'\t', 2),
                [b'\\', same @ (b'\\' | b'"' | b'\'' | b'\n'), ..] => (*same, 2),
                [b'\\', _, ..] => {
                    return Err(refuse("this string has an unknown escape; write `\\\\` for `\\`"));
                }
                [] | [b'\n', ..] => return Err(refuse("this string is never closed")),
                [byte, ..] => (*byte, 1),
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
        self.rest = &self.rest[self.rest.len() - rest.len() + 1..];
        Ok(String::from_utf8_lossy(&bytes).into_owned().into())
    }
}
