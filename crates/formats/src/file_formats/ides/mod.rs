//! The files of IDES and of Nadzoru, which took over its layout: one automaton, whose transitions
//! refer to states and events by ids.

pub(crate) mod lua;
pub(crate) mod xml;

use std::collections::hash_map::Entry;

use omegasup_model::{EventId, LocationId, Span};
use rustc_hash::FxHashMap;

use super::common::file_model::{FileModel, Single};
use crate::Diagnostic;
use crate::text::source::Text;

type Result<T> = std::result::Result<T, Diagnostic>;

/// What an event is called whose name is empty. Nadzoru matches events by name, this one too.
const UNNAMED: &str = "unnamed";

struct State<'a> {
    id: &'a str,
    name: &'a str,
    initial: bool,
    marked: bool,
    span: Span,
}

#[derive(Clone, Copy)]
struct Event<'a> {
    id: &'a str,
    name: &'a str,
    controllable: bool,
    observable: bool,
    span: Span,
}

struct Transition<'a> {
    source: &'a str,
    event: Option<&'a str>,
    target: &'a str,
    has_probability: bool,
    span: Span,
}

/// What a file lists, in any order.
#[derive(Default)]
struct Lists<'a> {
    states: Vec<State<'a>>,
    events: Vec<Event<'a>>,
    transitions: Vec<Transition<'a>>,
}

/// What the ids of one kind stand for.
struct Ids<'a, T> {
    kind: &'static str,
    known: FxHashMap<&'a str, T>,
}

impl<'a, T: Copy> Ids<'a, T> {
    fn of(kind: &'static str) -> Self {
        Self { kind, known: FxHashMap::default() }
    }

    fn enter(&mut self, id: &'a str, value: T, span: Span) -> Result<()> {
        let Entry::Vacant(entry) = self.known.entry(id) else {
            return Err(
                Diagnostic::error(format!("two {}s have the id `{id}`", self.kind)).at(span)
            );
        };
        entry.insert(value);
        Ok(())
    }

    fn find(&self, id: &str, span: Span) -> Result<T> {
        let unknown = || format!("the automaton has no {} with the id `{id}`", self.kind);
        self.known.get(id).copied().ok_or_else(|| Diagnostic::error(unknown()).at(span))
    }
}

impl Lists<'_> {
    fn into_file_model(
        self,
        text: Text,
        span: Span,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<FileModel> {
        let mut single = Single::new(text);
        single.automaton.span = Some(span);
        let states = self.add_states(&mut single)?;
        let mut events = Ids::of("event");
        for event in &self.events {
            // An editor leaves nameless rows behind. They count only if a transition has them.
            let named = (!event.name.is_empty()).then(|| event.declare(event.name, &mut single));
            events.enter(event.id, named.transpose()?.ok_or(event), event.span)?;
        }
        let (mut unnamed, mut silent) = (None, None);
        let epsilon = format!("{}.epsilon", text.stem());
        for &Transition { source, event, target, span, .. } in &self.transitions {
            let event = match event.map(|id| events.find(id, span)).transpose()? {
                Some(Ok(event)) => event,
                Some(Err(nameless)) => {
                    unnamed.get_or_insert(nameless.span);
                    nameless.declare(UNNAMED, &mut single)?
                }
                None => single.events.declare(&epsilon, false, Some(*silent.get_or_insert(span))),
            };
            let step = (states.find(source, span)?, event, states.find(target, span)?);
            single.add_transition(step, Some(span));
        }
        let probable = self.transitions.iter().find(|it| it.has_probability).map(|it| it.span);
        for (place, message) in [
            (unnamed, format!("an event without a name is called `{UNNAMED}`")),
            (silent, format!("a transition without an event gets the uncontrollable `{epsilon}`")),
            (probable, "probabilities are ignored".to_owned()),
        ] {
            warnings.extend(place.map(|span| Diagnostic::warning(message).at(span)));
        }
        Ok(single.finish(text, warnings))
    }

    fn add_states(&self, single: &mut Single) -> Result<Ids<'_, LocationId>> {
        let mut ids = Ids::of("state");
        for state in &self.states {
            let location =
                single.add_state(if state.name.is_empty() { state.id } else { state.name });
            ids.enter(state.id, location, state.span)?;
            if state.initial {
                single.set_initial(location);
            }
            if state.marked {
                single.set_marked(location);
            }
        }
        Ok(ids)
    }
}

impl Event<'_> {
    fn declare(&self, name: &str, single: &mut Single) -> Result<EventId> {
        let id = single.events.repeat(name, self.controllable, self.span)?;
        if !self.observable {
            single.events.set_unobservable(id);
        }
        Ok(id)
    }
}
