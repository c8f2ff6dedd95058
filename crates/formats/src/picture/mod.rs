//! Automata as they are drawn.

pub(crate) mod dot;
pub(crate) mod svg;

use std::collections::BTreeMap;

use omegasup_model::{Graph, GraphState, Id};

use crate::diagnostic::printable;

/// What a picture shows, before anything has a place.
pub(crate) struct Picture {
    pub title: String,
    pub states: Vec<GraphState>,
    pub arrows: Vec<Arrow>,
}

/// All transitions of one kind from one state to another.
pub(crate) struct Arrow {
    pub source: usize,
    pub target: usize,
    pub controllable: bool,
    pub cut: bool,
    pub lines: Vec<String>,
}

impl Picture {
    /// `detail` gives the guard and updates of the transition at a position, or nothing.
    pub fn new(graph: &Graph, detail: impl Fn(usize) -> String) -> Self {
        const LINE_LENGTH: usize = 24;
        let mut grouped = BTreeMap::<_, Vec<String>>::new();
        for (position, step) in graph.transitions.iter().enumerate() {
            let event = &graph.events[step.event];
            let detail = detail(position);
            let label = printable(&format!("{}{detail}", event.name));
            let key = (step.source.index(), step.target.index(), event.controllable, step.cut);
            let lines = grouped.entry(key).or_default();
            match lines.last_mut() {
                Some(line) if detail.is_empty() && line.len() + label.len() <= LINE_LENGTH => {
                    *line += &format!(", {label}");
                }
                _ => lines.push(label),
            }
        }
        let arrows = grouped.into_iter().map(|((source, target, controllable, cut), lines)| {
            Arrow { source, target, controllable, cut, lines }
        });
        let state = |state: &GraphState| GraphState { name: printable(&state.name), ..*state };
        Self {
            title: printable(&graph.name),
            states: graph.states.iter().map(state).collect(),
            arrows: arrows.collect(),
        }
    }
}
