//! Reads a generator, in the token form or the XML form.

mod states;

use std::borrow::Cow;
use std::collections::BTreeSet;

use omegasup_model::{EventId, LocationId, Span};
use rustc_hash::FxHashMap;

use super::token::{Kind, Lexer, Tag, Token, plain};
use crate::Diagnostic;
use crate::names::{ESCAPE_NOTICE, listed, unescape};
use crate::part::{Claim, Part, Single};
use crate::source::Text;

type Result<T> = std::result::Result<T, Diagnostic>;

/// An element that is being read.
#[derive(Clone, Copy)]
struct Open<'a> {
    tag: Tag<'a>,
    span: Span,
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
    /// The states that `<States>` leaves out, if it names any.
    unlisted: Option<Vec<(&'a str, Span)>>,
    warnings: &'w mut Vec<Diagnostic>,
}

pub(crate) fn read(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<Part> {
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
        unlisted: None,
        warnings,
    };
    reader.file()?;
    if let Some(unlisted @ [(_, span), ..]) = reader.unlisted.as_deref() {
        let names = listed(unlisted.iter().map(|(name, _)| name));
        let message = format!("states that `<States>` does not list are added: {names}");
        reader.warnings.push(Diagnostic::warning(message).at(*span));
    }
    let uncontrollable = if reader.flags_events { Claim::Implied } else { Claim::Silent };
    Ok(Part { uncontrollable, ..reader.single.finish(text, reader.warnings) })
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

    fn number(&self, key: &str) -> Result<u64> {
        let value = self.attribute(key)?;
        value.parse().map_err(|_| {
            Diagnostic::error(format!("`{key}` must be a state index, not `{value}`")).at(self.span)
        })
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

    fn file(&mut self) -> Result<()> {
        let first = self.lexer.next()?;
        match first.and_then(Token::opens) {
            Some(root) if root.tag.name == "Generator" => self.generator(root)?,
            Some(root) if root.tag.name == "cGenerator" => self.wrapped_generator(root)?,
            _ => {
                let span = first.map_or(self.text.end(), |token| token.span);
                return Err(Diagnostic::error("expected `<Generator>`").at(span));
            }
        }
        match self.lexer.next()? {
            Some(token) => Err(expected("the end of the file, which holds one generator", token)),
            None => Ok(()),
        }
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

    fn event_list(&mut self, section: Open) -> Result<BTreeSet<EventId>> {
        let mut events = BTreeSet::new();
        while let Some(token) = self.inside(section)? {
            events.insert(self.event(self.event_name(token)?, token.span)?);
        }
        Ok(events)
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
                self.states(section, |_, _| {})?;
                self.unlisted = (!self.by_name.is_empty()).then(Vec::new);
                Ok(())
            }
            "TransRel" | "TransitionRelation" | "T" => self.transitions(section),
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

    fn alphabet(&mut self, section: Open) -> Result<()> {
        const CONTROLLABLE: u64 = 1;
        const OBSERVABLE: u64 = 2;
        let mut last = None;
        while let Some(token) = self.inside(section)? {
            match (token.opens(), token.kind, last) {
                (Some(element), ..) if element.tag.name == "Event" => {
                    let event = self.declare_event(element.attribute("name")?, element.span);
                    self.event_element(element, event)?;
                }
                (Some(element), ..) => self.skip(element)?,
                (None, Kind::Bits(bits), Some(event)) => {
                    self.set_controllable(event, bits & CONTROLLABLE != 0);
                    if bits & OBSERVABLE == 0 {
                        self.single.events.set_unobservable(event);
                    }
                }
                (None, Kind::Letters(letters), Some(event)) => {
                    if letters.contains(['C', 'c']) {
                        self.set_controllable(event, letters.contains('C'));
                    }
                    if letters.contains('o') {
                        self.single.events.set_unobservable(event);
                    }
                }
                _ => last = Some(self.declare_event(self.event_name(token)?, token.span)),
            }
        }
        self.declares_events = !self.single.events.table.is_empty();
        Ok(())
    }

    fn event_element(&mut self, element: Open, event: EventId) -> Result<()> {
        while let Some(token) = self.inside(element)? {
            let Some(flag) = token.opens() else { continue };
            let set = !matches!(flag.tag.attribute("value"), Some("false" | "0"));
            match flag.tag.name {
                "Controllable" => self.set_controllable(event, set),
                "Observable" if !set => self.single.events.set_unobservable(event),
                _ => {}
            }
            self.skip(flag)?;
        }
        Ok(())
    }

    fn set_controllable(&mut self, event: EventId, controllable: bool) {
        self.flags_events = true;
        self.single.events.table[event].controllable = controllable;
    }

    fn event_name(&self, token: Token<'a>) -> Result<&'a str> {
        match token.kind {
            Kind::Word(name) if !name.is_empty() => Ok(name),
            Kind::Integer(_) => {
                Ok(&self.text.all[token.span.start as usize..token.span.end as usize])
            }
            _ => Err(expected("the name of an event", token)),
        }
    }

    fn declare_event(&mut self, raw: &'a str, span: Span) -> EventId {
        self.single.events.declare(&self.name(raw), false, Some(span))
    }

    fn event(&mut self, raw: &'a str, span: Span) -> Result<EventId> {
        if !self.declares_events {
            return Ok(self.declare_event(raw, span));
        }
        let name = self.name(raw);
        self.single.events.find(&name).ok_or_else(|| self.single.events.unknown(&name, span))
    }

    fn transitions(&mut self, section: Open) -> Result<()> {
        while let Some(token) = self.inside(section)? {
            match (token.opens(), token.kind) {
                (Some(element), _) => {
                    if element.tag.name == "Transition" {
                        let source = self.state_at(element.number("x1")?);
                        let event = self.event(element.attribute("event")?, element.span)?;
                        let target = self.state_at(element.number("x2")?);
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
