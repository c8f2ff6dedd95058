//! The `.fsm` files of DESUMA and DESops.

use std::fmt::Write;

use omegasup_model::{EventId, Graph, Id, LocationId};
use rustc_hash::FxHashMap;

use super::common::file_model::{FileModel, Single};
use super::common::notes::{Notes, initial_first};
use crate::Diagnostic;
use crate::text::names::{UniqueNames, escape, unescape};
use crate::text::source::Text;

/// A line's fields. Only where it has no tab do spaces part them, since names may have spaces.
fn fields(line: &str) -> Vec<&str> {
    if line.contains('\t') {
        line.split('\t').map(str::trim).filter(|field| !field.is_empty()).collect()
    } else {
        line.split_whitespace().collect()
    }
}

pub(crate) fn read(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<FileModel, Diagnostic> {
    let refuse = |at: &str, message: String| Diagnostic::error(message).at(text.span_of(at));
    let count = |field: &str, what: &str| {
        field.parse::<usize>().map_err(|_| refuse(field, format!("expected the number of {what}")))
    };
    let mut lines = text.all.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut single = Single::new(text);
    let Some(first) = lines.next() else { return Ok(single.finish(text, warnings)) };
    let declared = count(first, "states")?;
    single.automaton.span = Some(text.span_of(first));
    let (mut states, mut steps, mut probable) = (FxHashMap::default(), Vec::new(), None);
    while let Some(line) = lines.next().filter(|&line| line != "EVENTS") {
        let [name, marked @ ("0" | "1"), leaving] = fields(line)[..] else {
            let shape = "its name, 0 or 1 for marked, and the number of its transitions";
            return Err(refuse(line, format!("expected a state: {shape}")));
        };
        let state = single.add_state(unescape(name));
        if states.insert(name, state).is_some() {
            return Err(refuse(name, format!("state `{name}` is listed twice")));
        }
        if marked == "1" {
            single.set_marked(state);
        }
        for listed in 0..count(leaving, "transitions")? {
            let short = || refuse(leaving, format!("only {listed} of these transitions follow"));
            let line = lines.next().ok_or_else(short)?;
            let (event, target, flags) = match &fields(line)[..] {
                [_, "0" | "1", last] if last.parse::<usize>().is_ok() => return Err(short()),
                ["EVENTS"] => return Err(short()),
                [event, target, flags @ ..] => (*event, *target, Flags::parse(flags)),
                _ => (line, line, None),
            };
            let flags = flags.ok_or_else(|| {
                refuse(line, format!("expected a transition: its event, its target, {FLAGS}"))
            })?;
            probable = probable.or(flags.probability);
            let id = flags.declare(event, text, &mut single)?;
            steps.push((state, id, target, text.span_of(line)));
        }
    }
    // What follows `EVENTS` joins the alphabet.
    for line in lines {
        let fields = fields(line);
        let flags = Flags::parse(&fields[1..]);
        let flags =
            flags.ok_or_else(|| refuse(line, format!("expected an event: its name, {FLAGS}")))?;
        flags.declare(fields[0], text, &mut single)?;
    }
    if states.len() != declared {
        return Err(refuse(first, format!("the file has {} states, not {declared}", states.len())));
    }
    for (source, event, name, span) in steps {
        let target = states.get(name).ok_or_else(|| {
            let mut known: Vec<_> = states.keys().copied().collect();
            known.sort_unstable();
            refuse(name, format!("state `{name}` is not listed")).suggest(name, known)
        })?;
        single.add_transition((source, event, *target), Some(span));
    }
    if declared > 0 {
        single.set_initial(LocationId::new(0));
    }
    let ignored = |at| Diagnostic::warning("probabilities are ignored").at(text.span_of(at));
    warnings.extend(probable.map(ignored));
    Ok(single.finish(text, warnings))
}

const FLAGS: &str = "and optionally `c` or `uc`, and `o` or `uo`";

/// The columns after an event. By default it is controllable and observable.
struct Flags<'a> {
    controllable: bool,
    observable: bool,
    probability: Option<&'a str>,
}

impl<'a> Flags<'a> {
    fn parse(columns: &[&'a str]) -> Option<Self> {
        let (control, observation, probability) = match *columns {
            [] => ("c", "o", None),
            [control @ ("c" | "uc")] => (control, "o", None),
            [observation @ ("o" | "uo")] => ("c", observation, None),
            [observation @ ("o" | "uo"), control @ ("c" | "uc")] => (control, observation, None),
            [_, "c" | "uc", ..] => return None,
            // DESops takes whatever is not `uo` for `o`, and has the digit 0 there in places.
            [control @ ("c" | "uc"), observation] => (control, observation, None),
            [control @ ("c" | "uc"), observation, chance] => (control, observation, Some(chance)),
            _ => return None,
        };
        Some(Self { controllable: control == "c", observable: observation != "uo", probability })
    }

    fn declare(&self, name: &str, text: Text, single: &mut Single) -> Result<EventId, Diagnostic> {
        let id = single.events.repeat(&unescape(name), self.controllable, text.span_of(name))?;
        if !self.observable {
            single.events.set_unobservable(id);
        }
        Ok(id)
    }
}

fn spelled(name: &str) -> String {
    escape(name, |at, c| {
        let outer = at == 0 || at + c.len_utf8() == name.len();
        !(c.is_control() || (outer && c.is_whitespace()))
    })
}

pub(crate) fn write(out: &mut String, graph: &Graph, notes: &mut Notes) -> Result<(), Diagnostic> {
    let order = initial_first(graph, notes)?;
    notes.escaped_events(graph.events.iter(), spelled);
    let states = graph.states.map(|state| spelled(&state.name));
    let events = graph.events.map(|event| spelled(&event.name));
    let transition = |out: &mut String, event: EventId, target: &str| {
        let control = if graph.events[event].controllable { "c" } else { "uc" };
        writeln!(out, "{}\t{target}\t{control}\to", events[event])
    };
    // The format has no alphabet, so a state that nothing reaches carries the blocked events.
    let blocked = match order[..] {
        [] => Vec::new(),
        _ => notes.blocked_events(graph, "are self-loops at an extra, unreachable state"),
    };
    writeln!(out, "{}", order.len() + usize::from(!blocked.is_empty()))?;
    let mut leaving = graph.states.map(|_| Vec::new());
    graph.transitions.iter().for_each(|step| leaving[step.source].push(step));
    for state in order {
        let marked = u8::from(graph.states[state].marked);
        writeln!(out, "\n{}\t{marked}\t{}", states[state], leaving[state].len())?;
        leaving[state]
            .iter()
            .try_for_each(|step| transition(out, step.event, &states[step.target]))?;
    }
    if !blocked.is_empty() {
        let mut names = UniqueNames::default();
        states.iter().for_each(|name| drop(names.claim(name)));
        let name = names.claim("unreachable");
        writeln!(out, "\n{name}\t0\t{}", blocked.len())?;
        blocked.iter().try_for_each(|&event| transition(out, event, &name))?;
    }
    Ok(())
}
