//! Writes a graph as a generator in the token form.

use std::fmt::{self, Write};

use omegasup_model::{Graph, GraphState};

use super::token::flag_letters;
use crate::file_formats::common::notes::Notes;
use crate::text::names::{ESCAPE_NOTICE, escape};

/// libFAUDES takes only these in a name.
fn allowed(_: usize, c: char) -> bool {
    c.is_ascii_graphic() && c != '"' && c != '#'
}

fn spelled(name: &str) -> String {
    let is_like_flags = flag_letters(name).is_some();
    escape(name, |at, c| allowed(at, c) && !(is_like_flags && at == 0))
}

fn quoted(name: &str) -> String {
    let name = spelled(name);
    format!("\"{}\"", name.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"))
}

pub(crate) fn write(out: &mut String, graph: &Graph, notes: &mut Notes) -> fmt::Result {
    let events = graph.events.map(|event| quoted(&event.name));
    let states = graph.states.map(|state| quoted(&state.name));
    notes.escaped_events(graph.events.iter(), spelled);
    if events.iter().chain(states.iter()).any(|name| name.contains("_x")) {
        writeln!(out, "% {ESCAPE_NOTICE}")?;
    }
    writeln!(out, "<Generator name={} ftype=\"System\">\n\n<Alphabet>", quoted(&graph.name))?;
    for (id, event) in graph.events.entries() {
        writeln!(out, "{}{}", events[id], if event.controllable { " +C+" } else { "" })?;
    }
    writeln!(out, "</Alphabet>\n")?;
    let state_set = |out: &mut String, section: &str, member: fn(&GraphState) -> bool| {
        writeln!(out, "<{section}>")?;
        for (id, _) in graph.states.entries().filter(|(_, state)| member(state)) {
            writeln!(out, "{}", states[id])?;
        }
        writeln!(out, "</{section}>\n")
    };
    state_set(out, "States", |_| true)?;
    writeln!(out, "<TransRel>")?;
    for step in &graph.transitions {
        writeln!(out, "{} {} {}", states[step.source], events[step.event], states[step.target])?;
    }
    writeln!(out, "</TransRel>\n")?;
    state_set(out, "InitStates", |state| state.initial)?;
    state_set(out, "MarkedStates", |state| state.marked)?;
    writeln!(out, "</Generator>")
}
