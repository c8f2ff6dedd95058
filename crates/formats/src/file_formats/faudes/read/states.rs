//! States, which a generator refers to by name or by index.

use omegasup_model::{LocationId, Span};

use super::{Kind, Open, Reader, Result, Stage, Token, expected};
use crate::Diagnostic;
use crate::file_formats::common::file_model::Single;
use crate::text::limits::MAX_UNLISTED_STATES;

const POSITION: &str = "in `<States>`, a name without `#index` has its position as its index";

impl<'a> Reader<'a, '_> {
    /// Reads a set of states, and calls `add` on each.
    pub(super) fn states(&mut self, section: Open, add: fn(&mut Single, LocationId)) -> Result<()> {
        while let Some(token) = self.inside(section)? {
            let state = match (token.opens(), token.kind) {
                (Some(element), _) if element.tag.name == "Consecutive" => {
                    for index in self.range(element)? {
                        let state = self.state_at(index, element.span);
                        add(&mut self.single, state);
                    }
                    continue;
                }
                (Some(element), _) if element.tag.name == "State" => self.state_element(element)?,
                (Some(element), _) => {
                    self.skip(element)?;
                    continue;
                }
                (None, Kind::Bits(_) | Kind::Letters(_)) => continue,
                (None, _) => self.state(token)?,
            };
            add(&mut self.single, state);
        }
        Ok(())
    }

    fn range(&mut self, element: Open<'a>) -> Result<std::ops::RangeInclusive<u64>> {
        let mut bounds = Vec::new();
        while let Some(token) = self.inside(element)? {
            match token.kind {
                Kind::Integer(bound) if bounds.len() < 2 => bounds.push(bound),
                _ => return Err(expected("only a first and a last state index", token)),
            }
        }
        let (first, last) = match bounds[..] {
            [first, last] => (first, last),
            _ => (element.number("from")?, element.number("to")?),
        };
        // A state may be in the ranges of the state set, the initial and the marked states.
        self.in_ranges = self.in_ranges.saturating_add(last.saturating_sub(first));
        if last.saturating_sub(first) >= MAX_UNLISTED_STATES
            || self.in_ranges >= 3 * MAX_UNLISTED_STATES
        {
            let message = format!("ranges of over {MAX_UNLISTED_STATES} states are past the limit");
            return Err(Diagnostic::error(message).at(element.span));
        }
        Ok(first..=last)
    }

    fn state_element(&mut self, element: Open<'a>) -> Result<LocationId> {
        let state = match (element.tag.attribute("name"), element.tag.attribute("id")) {
            (Some(name), None) => self.state_named(name, None, element.span)?,
            (Some(name), _) if !name.is_empty() => {
                self.state_named(name, Some(element.number("id")?), element.span)?
            }
            _ => self.state_at(element.number("id")?, element.span),
        };
        while let Some(token) = self.inside(element)? {
            let Some(flag) = token.opens() else { continue };
            match flag.tag.name {
                "Initial" if flag.is_set()? => self.single.set_initial(state),
                "Marked" if flag.is_set()? => self.single.set_marked(state),
                _ => {}
            }
            self.skip(flag)?;
        }
        Ok(state)
    }

    pub(super) fn state(&mut self, token: Token<'a>) -> Result<LocationId> {
        match token.kind {
            Kind::Integer(index)
                if self.stage == Stage::Listing && self.by_index.contains_key(&index) =>
            {
                Err(Diagnostic::error(format!("the index {index} is listed twice"))
                    .at(token.span)
                    .help(POSITION))
            }
            Kind::Integer(index) => Ok(self.state_at(index, token.span)),
            Kind::Word(word) if !word.is_empty() => {
                let indexed = word.rsplit_once('#');
                match indexed.and_then(|(name, index)| Some((name, index.parse().ok()?))) {
                    Some((name, index)) => self.state_named(name, Some(index), token.span),
                    None => self.state_named(word, None, token.span),
                }
            }
            _ => Err(expected("a state", token)),
        }
    }

    pub(super) fn state_at(&mut self, index: u64, span: Span) -> LocationId {
        self.last_index = self.last_index.max(index);
        *self.by_index.entry(index).or_insert_with(|| {
            let state = self.single.add_state(index.to_string());
            self.unlisted.extend((self.stage == Stage::Closed).then_some((state, span)));
            state
        })
    }

    fn state_named(&mut self, raw: &'a str, index: Option<u64>, span: Span) -> Result<LocationId> {
        let known = self.by_name.get(raw).copied();
        if let (Some(state), None) = (known, index) {
            return Ok(state);
        }
        let before = match self.stage {
            Stage::Listing => self.by_index.len() as u64,
            Stage::Open | Stage::Closed => self.last_index,
        };
        let index = index.unwrap_or(before.saturating_add(1));
        if known != self.by_index.get(&index).copied() {
            let message = format!("state `{raw}` and index {index} belong to different states");
            return Err(Diagnostic::error(message).at(span).help(POSITION));
        }
        let state = self.state_at(index, span);
        if known.is_none() {
            self.single.automaton.locations[state].name = self.name(raw).into_owned();
            self.by_name.insert(raw, state);
        }
        Ok(state)
    }
}
