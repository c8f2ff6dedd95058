//! The events of all files, matched by name, and who decides whether each is controllable.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::{Event, EventId, SourceId, Table};

use super::bind::Directory;
use super::rebind::Bound;
use crate::file_formats::common::file_model::{Claim, controllability};
use crate::text::names::listed;
use crate::{Diagnostic, Sources};

/// A file's word on the controllability of its events.
#[derive(Clone, Copy)]
pub(super) struct Witness {
    pub file: SourceId,
    pub is_plant: bool,
    pub claim: Claim,
}

#[derive(Default)]
pub(super) struct EventBook {
    pub events: Table<EventId, Event>,
    decided_by: Table<EventId, Witness>,
    ids: Directory<EventId>,
}

impl EventBook {
    /// Enters a file's events. The files of the plant must come first.
    pub fn merge(
        &mut self,
        events: &[Event],
        witness: Witness,
        sources: &Sources,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Table<EventId, Bound<EventId>>, Diagnostic> {
        let mut bound = Table::default();
        let mut overruled = BTreeMap::<_, Vec<&Event>>::new();
        for event in events {
            let claim = if event.controllable { Claim::Stated } else { witness.claim };
            let new = Witness { claim, ..witness };
            let id = self.ids.get(&event.name).unwrap_or_else(|| self.add(event, new));
            bound.push(Ok(id));
            self.events[id].fair |= event.fair;
            let old = self.decided_by[id];
            if self.events[id].controllable == event.controllable || claim == Claim::Silent {
                continue;
            }
            if old.is_plant && new.is_plant && old.claim.min(claim) == Claim::Stated {
                let verdict = "the files of the plant must agree";
                let error = contradiction(&[event], (new.file, old.file), sources);
                return Err(Diagnostic::error(error).at(event.span).help(verdict));
            }
            if old.is_plant == new.is_plant && claim > old.claim {
                self.events[id].controllable = event.controllable;
                self.decided_by[id] = new;
                if old.claim == Claim::Silent {
                    continue;
                }
            }
            let outcome = self.events[id].controllable;
            overruled.entry((old.file, event.controllable, outcome)).or_default().push(event);
        }
        for ((other, _, outcome), events) in overruled {
            let message = contradiction(&events, (witness.file, other), sources);
            let message = format!("{message}: taken as {}", controllability(outcome));
            warnings.push(Diagnostic::warning(message).at(events[0].span));
        }
        Ok(bound)
    }

    fn add(&mut self, event: &Event, witness: Witness) -> EventId {
        // The merger links an input's event to its variable again.
        let mut event = event.clone();
        event.input = None;
        self.ids.insert(&event.name, self.decided_by.push(witness));
        self.events.push(event)
    }

    /// Finds the events of a file that may add none. Only the `used` ones must exist.
    pub fn bind(
        &self,
        events: &Table<EventId, Event>,
        used: &BTreeSet<EventId>,
    ) -> Result<Table<EventId, Bound<EventId>>, Diagnostic> {
        let bound = events.map(|event| self.ids.find(&event.name, "event"));
        let Some((id, error)) = used.iter().find_map(|&id| Some((id, bound[id].clone().err()?)))
        else {
            return Ok(bound);
        };
        let names = || self.events.iter().map(|event| event.name.as_str());
        Err(error
            .at(events[id].span)
            .help(format!("its events are {}", listed(names())))
            .suggest(&events[id].name, names()))
    }
}

fn contradiction(events: &[&Event], files: (SourceId, SourceId), sources: &Sources) -> String {
    let names = listed(events.iter().map(|event| &event.name));
    let subject =
        if events.len() == 1 { format!("event {names} is") } else { format!("events {names} are") };
    let (here, there) = (sources.get(files.0).path.display(), sources.get(files.1).path.display());
    format!("{subject} {} in {here}, but not in {there}", controllability(events[0].controllable))
}
