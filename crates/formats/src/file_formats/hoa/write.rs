//! Writes a graph as a Büchi automaton with acceptance on states.

use std::fmt::Write;

use omegasup_model::{Graph, Id};

use crate::Diagnostic;
use crate::file_formats::common::notes::{Notes, is_deterministic};

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// `open` adds self-loops for the events outside the alphabet, which a component leaves free.
pub(crate) fn write(
    out: &mut String,
    graph: &Graph,
    open: bool,
    notes: &mut Notes,
) -> Result<(), Diagnostic> {
    // A graph that was made without regard to goals has only marker states.
    let has_goals = graph.states.iter().any(|state| state.accepting);
    if has_goals && graph.states.iter().any(|state| state.accepting != state.marked) {
        notes.lost("marker states beside the accepting ones");
    }
    if !is_deterministic(graph) {
        let note =
            format!("`{}` is not deterministic, so its HOA file cannot be read back", graph.name);
        notes.add(Diagnostic::warning(note));
    }
    let count = graph.events.len();
    writeln!(out, "HOA: v1\nname: {}\nStates: {}", quoted(&graph.name), graph.states.len())?;
    for (id, _) in graph.states.entries().filter(|(_, state)| state.initial) {
        writeln!(out, "Start: {}", id.index())?;
    }
    write!(out, "AP: {count}")?;
    graph.events.iter().try_for_each(|event| write!(out, " {}", quoted(&event.name)))?;
    write!(out, "\ncontrollable-AP:")?;
    for (id, _) in graph.events.entries().filter(|(_, event)| event.controllable) {
        write!(out, " {}", id.index())?;
    }
    writeln!(out, "\nacc-name: Buchi\nAcceptance: 1 Inf(0)")?;
    writeln!(out, "properties: trans-labels explicit-labels state-acc")?;
    write_aliases(out, count)?;
    writeln!(out, "--BODY--")?;
    let mut leaving = graph.states.map(|_| Vec::new());
    graph.transitions.iter().for_each(|step| leaving[step.source].push(step));
    for (id, state) in graph.states.entries() {
        let accepts = if has_goals { state.accepting } else { state.marked };
        let sets = if accepts { " {0}" } else { "" };
        writeln!(out, "State: {} {}{sets}", id.index(), quoted(&state.name))?;
        for step in &leaving[id] {
            writeln!(out, "[@e{}] {}", step.event.index(), step.target.index())?;
        }
        if open {
            writeln!(out, "[@other] {}", id.index())?;
        }
    }
    Ok(writeln!(out, "--END--")?)
}

/// `@e3` says that event 3 happens and no other, and `@other` that none of them does.
fn write_aliases(out: &mut String, count: usize) -> std::fmt::Result {
    let only = |event: usize| {
        let literal = |other| format!("{}{other}", if other == event { "" } else { "!" });
        (0..count).map(literal).collect::<Vec<_>>().join("&")
    };
    (0..count).try_for_each(|event| writeln!(out, "Alias: @e{event} {}", only(event)))?;
    writeln!(out, "Alias: @other {}", if count == 0 { "t".into() } else { only(count) })
}
