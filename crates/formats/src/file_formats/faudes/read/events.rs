//! Events and their flags.

use std::collections::BTreeSet;

use omegasup_model::{Event, EventId, Span};

use super::{Kind, Open, Reader, Result, Token, expected};
use crate::Diagnostic;
use crate::file_formats::faudes::token::flag_letters;

const CONTROLLABLE: u64 = 1;
const OBSERVABLE: u64 = 2;

/// Quotes do not make a name of flags.
fn unquoted(token: Token) -> Token {
    let letters = if let Kind::Word(word) = token.kind { flag_letters(word) } else { None };
    Token { kind: letters.map_or(token.kind, Kind::Letters), ..token }
}

impl<'a> Reader<'a, '_> {
    pub(super) fn alphabet(&mut self, section: Open) -> Result<()> {
        // The event that flags may follow, and whether letters or bits have: only the first count.
        let (mut last, mut hidden) = (None, BTreeSet::new());
        while let Some(token) = self.inside(section)? {
            let token = unquoted(token);
            match (token.opens(), token.kind, last) {
                (Some(element), ..) if element.tag.name == "Event" => {
                    let event = self.list_event(element.attribute("name")?, element.span);
                    while let Some(token) = self.inside(element)? {
                        self.flags(unquoted(token), event, &mut hidden)?;
                    }
                    last = None;
                }
                (_, Kind::Begin(_) | Kind::Bits(_) | Kind::Letters(_), Some((event, false))) => {
                    self.flags(token, event, &mut hidden)?;
                    last = Some((event, token.opens().is_none()));
                }
                (Some(element), ..) => self.skip(element)?,
                (_, Kind::Bits(_) | Kind::Letters(_), Some(_)) => {
                    let ignored = Diagnostic::warning("only an event's first flags count");
                    self.warnings.push(ignored.at(token.span));
                }
                _ => last = Some((self.list_event(self.event_name(token)?, token.span), false)),
            }
        }
        hidden.into_iter().for_each(|event| self.single.events.set_unobservable(event));
        self.declares_events = !self.single.events.table.is_empty();
        Ok(())
    }

    /// An event that is listed again loses the flags that it had.
    fn list_event(&mut self, raw: &'a str, span: Span) -> EventId {
        let known = self.single.events.table.len();
        let event = self.declare_event(raw, span);
        if self.single.events.table.len() == known {
            let Event { name, controllable, .. } = &mut self.single.events.table[event];
            let message = format!("`{name}` is listed twice, and its last flags count");
            *controllable = false;
            self.warnings.push(Diagnostic::warning(message).at(span));
        }
        event
    }

    /// Letters, bits and elements may follow a name as well as stand inside an `<Event>`.
    fn flags(
        &mut self,
        token: Token<'a>,
        event: EventId,
        hidden: &mut BTreeSet<EventId>,
    ) -> Result<()> {
        let of_bits = |bits: u64| [CONTROLLABLE, OBSERVABLE].map(|flag| Some(bits & flag != 0));
        let [controllable, observable] = match (token.opens(), token.kind) {
            (Some(element), _) => {
                self.skip(element)?;
                match element.tag.name {
                    "Flags" => of_bits(element.number("value")?),
                    "Controllable" => [Some(element.is_set()?), None],
                    "Observable" => [None, Some(element.is_set()?)],
                    _ => [None, None],
                }
            }
            (None, Kind::Bits(bits)) => of_bits(bits),
            (None, Kind::Letters(letters)) => [['C', 'c'], ['O', 'o']].map(|[set, clear]| {
                letters.contains([set, clear]).then(|| !letters.contains(clear))
            }),
            _ => [None, None],
        };
        controllable.into_iter().for_each(|set| self.set_controllable(event, set));
        match observable {
            Some(true) => hidden.remove(&event),
            Some(false) => hidden.insert(event),
            None => false,
        };
        Ok(())
    }

    pub(super) fn set_controllable(&mut self, event: EventId, controllable: bool) {
        self.flags_events = true;
        self.single.events.table[event].controllable = controllable;
    }

    pub(super) fn event_list(&mut self, section: Open) -> Result<BTreeSet<EventId>> {
        let mut events = BTreeSet::new();
        while let Some(token) = self.inside(section)? {
            events.insert(self.event(self.event_name(token)?, token.span)?);
        }
        Ok(events)
    }

    pub(super) fn event_name(&self, token: Token<'a>) -> Result<&'a str> {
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

    pub(super) fn event(&mut self, raw: &'a str, span: Span) -> Result<EventId> {
        if !self.declares_events {
            return Ok(self.declare_event(raw, span));
        }
        let name = self.name(raw);
        self.single.events.find(&name).ok_or_else(|| self.single.events.unknown(&name, span))
    }
}
