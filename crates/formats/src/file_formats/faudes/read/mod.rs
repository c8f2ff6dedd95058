//! Reads a generator, in the token form or the XML form.

mod events;
mod states;

use std::borrow::Cow;

use omegasup_model::{LocationId, Span};
use rustc_hash::FxHashMap;

use super::token::{Kind, Lexer, Tag, Token, plain};
use crate::Diagnostic;
use crate::file_formats::common::file_model::{Claim, FileModel, Single};
use crate::text::names::{ESCAPE_NOTICE, listed, unescape};
use crate::text::source::Text;

type Result<T> = std::result::Result<T, Diagnostic>;

/// An element that is being read.
#[derive(Clone, Copy)]
struct Open<'a> {
    tag: Tag<'a>,
    span: Span,
}

/// What a state means that has not come up before.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// It is in `<States>`, where a name has its position for an index.
    Listing,
    Open,
    /// The file has had its say on which states there are.
    Closed,
}

struct Reader<'a, 'w> {
    text: Text<'a>,
    lexer: Lexer<'a>,
    escaped: bool,
    single: Single,
    by_name: FxHashMap<&'a str, LocationId>,
    by_index: FxHashMap<u64, LocationId>,
    last_index: u64,
    in_ranges: u64,
    declares_events: bool,
    flags_events: bool,
    stage: Stage,
    /// The states that came up after they should have, which are likely slips.
    unlisted: Vec<(LocationId, Span)>,
    warnings: &'w mut Vec<Diagnostic>,
}

pub(crate) fn read(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<FileModel> {
    read_with(text, warnings, |reader| reader.file())
}

pub(crate) fn read_vio(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<FileModel> {
    read_with(text, warnings, |reader| reader.vio_file())
}

fn read_with(
    text: Text,
    warnings: &mut Vec<Diagnostic>,
    file: fn(&mut Reader) -> Result<()>,
) -> Result<FileModel> {
    let mut reader = Reader {
        text,
        lexer: Lexer::new(text),
        escaped: text.all.contains(ESCAPE_NOTICE),
        single: Single::new(text),
        by_name: FxHashMap::default(),
        by_index: FxHashMap::default(),
        last_index: 0,
        in_ranges: 0,
        declares_events: false,
        flags_events: false,
        stage: Stage::Open,
        unlisted: Vec::new(),
        warnings,
    };
    file(&mut reader)?;
    if let unlisted @ [(_, span), ..] = &reader.unlisted[..] {
        let locations = &reader.single.automaton.locations;
        let names = listed(unlisted.iter().map(|(state, _)| &locations[*state].name));
        let message = format!("states that the generator does not list are added: {names}");
        reader.warnings.push(Diagnostic::warning(message).at(*span));
    }
    let uncontrollable = if reader.flags_events { Claim::Implied } else { Claim::Silent };
    Ok(FileModel { uncontrollable, ..reader.single.finish(text, reader.warnings) })
}

/// What an element says that a plain automaton cannot hold.
fn unsupported(element: &str) -> Option<&'static str> {
    Some(match element {
        "RabinAcceptance" => "Rabin acceptance is",
        "FairnessConstraints" => "fairness constraints are",
        "Clocks" | "Timing" => "clocks are",
        "Invariant" => "the invariants of timed and hybrid automata are",
        "Rate" | "Guard" | "Reset" | "InitialConstraint" | "LhaStateSpace" => "hybrid automata are",
        "Colors" => "coloured marking is",
        "Priority" => "event priorities are",
        _ => return None,
    })
}

fn expected(what: &str, token: Token) -> Diagnostic {
    Diagnostic::error(format!("expected {what}")).at(token.span)
}

impl<'a> Open<'a> {
    fn attribute(&self, key: &str) -> Result<&'a str> {
        self.tag.attribute(key).ok_or_else(|| {
            Diagnostic::error(format!("`<{}>` needs the attribute `{key}`", self.tag.name))
                .at(self.span)
        })
    }

    /// As libFAUDES reads numbers: in decimal, in hexadecimal, or as a truth value.
    fn number(&self, key: &str) -> Result<u64> {
        let value = self.attribute(key)?;
        let number = match (value, value.strip_prefix("0x")) {
            ("true" | "True", _) if key == "value" => Ok(1),
            ("false" | "False", _) if key == "value" => Ok(0),
            (_, Some(digits)) => u64::from_str_radix(digits, 16),
            _ => value.parse(),
        };
        let wanted = if key == "value" { "`true`, `false` or a number" } else { "a state index" };
        number.map_err(|_| {
            Diagnostic::error(format!("`{key}` must be {wanted}, not `{value}`")).at(self.span)
        })
    }

    /// Whether an element such as `<Controllable/>` sets its flag.
    fn is_set(&self) -> Result<bool> {
        Ok(self.tag.attribute("value").is_none() || self.number("value")? != 0)
    }
}

impl<'a> Token<'a> {
    fn opens(self) -> Option<Open<'a>> {
        match self.kind {
            Kind::Begin(tag) => Some(Open { tag, span: self.span }),
            _ => None,
        }
    }
}

impl<'a> Reader<'a, '_> {
    /// The next token inside an element, or `None` at its end.
    fn inside(&mut self, open: Open) -> Result<Option<Token<'a>>> {
        let name = open.tag.name;
        match self.lexer.next()? {
            Some(Token { kind: Kind::End(end), .. }) if end == name => Ok(None),
            Some(end @ Token { kind: Kind::End(_), .. }) => {
                Err(expected(&format!("`</{name}>`"), end))
            }
            Some(token) => Ok(Some(token)),
            None => {
                Err(Diagnostic::error(format!("the file ends before `</{name}>`"))
                    .at(self.text.end()))
            }
        }
    }

    /// Passes over an element that means nothing for synthesis, and refuses one that does.
    fn skip(&mut self, outer: Open<'a>) -> Result<()> {
        let mut open = vec![outer];
        while let Some(&innermost) = open.last() {
            match self.inside(innermost)? {
                None => drop(open.pop()),
                Some(token) => match unsupported(innermost.tag.name) {
                    Some(feature) => {
                        let name = innermost.tag.name;
                        let message = format!("{feature} not supported (`<{name}>`)");
                        return Err(Diagnostic::error(message).at(innermost.span));
                    }
                    None => open.extend(token.opens()),
                },
            }
        }
        Ok(())
    }

    fn name(&self, raw: &'a str) -> Cow<'a, str> {
        if self.escaped { unescape(&plain(raw)).into_owned().into() } else { plain(raw) }
    }

    /// As libFAUDES does, passes over the sections before the generator and stops at its end.
    fn file(&mut self) -> Result<()> {
        let first = self.lexer.next()?;
        let mut next = first;
        loop {
            match next.and_then(Token::opens) {
                Some(root) if root.tag.name == "Generator" => break self.generator(root)?,
                Some(root) if root.tag.name == "cGenerator" => {
                    break self.wrapped_generator(root)?;
                }
                Some(other) => self.skip(other)?,
                None => {
                    let span = first.map_or(self.text.end(), |token| token.span);
                    return Err(Diagnostic::error("expected `<Generator>`").at(span));
                }
            }
            next = self.lexer.next()?;
        }
        let after = self.lexer.next().map_or_else(|error| error.span, |next| Some(next?.span));
        let message = "a file holds one generator, and what follows it is ignored";
        self.warnings.extend(after.map(|span| Diagnostic::warning(message).at(span)));
        if let Some(token) = first.filter(|token| Some(token.span) != next.map(|root| root.span)) {
            let message = "what comes before the generator is ignored";
            self.warnings.push(Diagnostic::warning(message).at(token.span));
        }
        Ok(())
    }

    /// What follows the generator repeats it for the editor.
    fn vio_file(&mut self) -> Result<()> {
        let wrapper = self.lexer.next()?.and_then(Token::opens);
        let missing =
            |span| Diagnostic::error("expected a `<Generator>` inside this file").at(span);
        let wrapper = wrapper.ok_or_else(|| missing(self.text.end()))?;
        while let Some(token) = self.inside(wrapper)? {
            match token.opens() {
                Some(root) if root.tag.name == "Generator" => {
                    self.generator(root)?;
                    // DESTool names a variable's file, and calls most generators `generator`.
                    self.single.automaton.name = self.text.stem();
                    return Ok(());
                }
                Some(other) => self.skip(other)?,
                None => {}
            }
        }
        Err(missing(wrapper.span))
    }

    /// Early releases list the controllable and the observable events after the generator.
    fn wrapped_generator(&mut self, root: Open) -> Result<()> {
        while let Some(token) = self.inside(root)? {
            let section = token.opens().ok_or_else(|| expected("a section", token))?;
            match section.tag.name {
                "Generator" if self.single.automaton.span.is_none() => self.generator(section)?,
                "Generator" => return Err(expected("only one generator", token)),
                "Controllable" => {
                    for event in self.event_list(section)? {
                        self.set_controllable(event, true);
                    }
                }
                "Observable" => {
                    let observable = self.event_list(section)?;
                    let events = &mut self.single.events;
                    let hidden = events.table.ids().filter(|id| !observable.contains(id));
                    hidden.for_each(|event| events.set_unobservable(event));
                }
                _ => self.skip(section)?,
            }
        }
        Ok(())
    }

    fn generator(&mut self, root: Open<'a>) -> Result<()> {
        self.single.automaton.span = Some(root.span);
        let mut named = false;
        if let Some(name) = root.tag.attribute("name") {
            self.single.offer_name(&self.name(name));
        }
        while let Some(token) = self.inside(root)? {
            match (token.opens(), token.kind) {
                (Some(section), _) => self.section(section)?,
                (None, Kind::Word(name)) if !named => self.single.offer_name(&self.name(name)),
                (None, Kind::Integer(_)) if !named => {}
                (None, Kind::Bits(_) | Kind::Letters(_)) => {}
                _ => return Err(expected("a section such as `<TransRel>`", token)),
            }
            named = true;
        }
        Ok(())
    }

    fn section(&mut self, section: Open<'a>) -> Result<()> {
        const SECTIONS: [&str; 5] =
            ["Alphabet", "States", "TransRel", "InitStates", "MarkedStates"];
        match section.tag.name {
            "Alphabet" | "A" => self.alphabet(section),
            "States" | "StateSet" | "S" => {
                self.stage = if self.by_index.is_empty() { Stage::Listing } else { Stage::Open };
                self.states(section, |_, _| {}).map(|()| self.close())
            }
            "TransRel" | "TransitionRelation" | "T" => {
                self.transitions(section).map(|()| self.close())
            }
            "InitStates" | "I" => self.states(section, Single::set_initial),
            "MarkedStates" | "M" => self.states(section, Single::set_marked),
            name => {
                if unsupported(name).is_none() {
                    let ignored = Diagnostic::warning(format!("the section `<{name}>` is ignored"));
                    self.warnings.push(ignored.at(section.span).suggest(name, SECTIONS));
                }
                self.skip(section)
            }
        }
    }

    fn close(&mut self) {
        self.stage = if self.by_index.is_empty() { Stage::Open } else { Stage::Closed };
    }

    fn transitions(&mut self, section: Open) -> Result<()> {
        while let Some(token) = self.inside(section)? {
            match (token.opens(), token.kind) {
                (Some(element), _) => {
                    if element.tag.name == "Transition" {
                        let source = self.state_at(element.number("x1")?, element.span);
                        let event = self.event(element.attribute("event")?, element.span)?;
                        let target = self.state_at(element.number("x2")?, element.span);
                        self.single.add_transition((source, event, target), Some(element.span));
                    }
                    self.skip(element)?;
                }
                (None, Kind::Bits(_) | Kind::Letters(_)) => {}
                (None, _) => self.triple(section, token)?,
            }
        }
        Ok(())
    }

    fn triple(&mut self, section: Open, first: Token<'a>) -> Result<()> {
        let short = || expected("a source state, an event and a target state", first);
        let source = self.state(first)?;
        let second = self.inside(section)?.ok_or_else(short)?;
        let event = self.event(self.event_name(second)?, second.span)?;
        let third = self.inside(section)?.ok_or_else(short)?;
        let target = self.state(third)?;
        let span = Span { end: third.span.end, ..first.span };
        self.single.add_transition((source, event, target), Some(span));
        Ok(())
    }
}
