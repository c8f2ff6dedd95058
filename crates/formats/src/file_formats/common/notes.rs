//! What a format cannot hold.

use std::collections::BTreeSet;

use omegasup_model::{Event, EventId, Graph, LocationId};

use crate::text::names::listed;
use crate::{Diagnostic, Format};

/// What a writer has to say about its format's shortcomings.
pub(crate) struct Notes {
    pub format: Format,
    pub list: Vec<Diagnostic>,
}

impl Notes {
    pub fn new(format: Format) -> Self {
        Self { format, list: Vec::new() }
    }

    /// Adds a note, unless an earlier file has led to the same one.
    pub fn add(&mut self, note: Diagnostic) {
        if self.list.iter().take(16).all(|earlier| *earlier != note) {
            self.list.push(note);
        }
    }

    /// Notes something that is left out, and whose loss changes no language.
    pub fn lost(&mut self, what: &str) {
        self.add(Diagnostic::warning(format!("{} cannot hold {what}", self.format)));
    }

    /// The error for something whose loss would change the problem.
    pub fn refuse(&self, what: &str) -> Diagnostic {
        Diagnostic::error(format!("{} cannot hold {what}", self.format)).help("CIF can hold it")
    }

    /// Notes the events whose names the format does not allow.
    pub fn escaped_events<'a>(
        &mut self,
        events: impl Iterator<Item = &'a Event>,
        escape: impl Fn(&str) -> String,
    ) {
        let changed: Vec<_> =
            events.map(|event| &event.name).filter(|name| escape(name) != **name).collect();
        if let Some(first) = changed.first() {
            let (format, names) = (self.format, listed(&changed));
            let note = format!("{format} does not allow the names of some events: {names}");
            let example = format!("`{first}` is written as `{}`", escape(first));
            self.add(Diagnostic::warning(note).help(example));
        }
    }

    /// Notes the events without a transition, for a format without alphabets, and returns them.
    pub fn blocked_events(&mut self, graph: &Graph, fate: &str) -> Vec<EventId> {
        let mut used = graph.events.map(|_| false);
        graph.transitions.iter().for_each(|step| used[step.event] = true);
        let blocked: Vec<_> = used.ids().filter(|&id| !used[id]).collect();
        if !blocked.is_empty() {
            let names = listed(blocked.iter().map(|&id| &graph.events[id].name));
            let (format, name) = (self.format, &graph.name);
            self.add(Diagnostic::warning(format!(
                "{format} has no alphabet, so the events that `{name}` always blocks {fate}: {names}"
            )));
        }
        blocked
    }
}

/// The states for a format whose first state is the initial one. Without one, the language is that
/// of no states at all.
pub(crate) fn initial_first(graph: &Graph, notes: &Notes) -> Result<Vec<LocationId>, Diagnostic> {
    let (initial, others): (Vec<_>, Vec<_>) =
        graph.states.ids().partition(|&id| graph.states[id].initial);
    match initial.len() {
        0 => Ok(Vec::new()),
        1 => Ok([initial, others].concat()),
        count => Err(notes.refuse(&format!("the {count} initial states of `{}`", graph.name))),
    }
}

pub(crate) fn is_deterministic(graph: &Graph) -> bool {
    let steps: BTreeSet<_> =
        graph.transitions.iter().map(|it| (it.source, it.event, it.target)).collect();
    let choices: BTreeSet<_> = steps.iter().map(|&(source, event, _)| (source, event)).collect();
    steps.len() == choices.len() && graph.states.iter().filter(|state| state.initial).count() <= 1
}
