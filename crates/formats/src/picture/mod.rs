//! Automata as they are drawn.

pub(crate) mod dot;
pub(crate) mod svg;

use std::collections::BTreeMap;

use omegasup_model::{Drawing, Graph, GraphState, Id};

use crate::text::render::printable;

/// What a picture shows, before anything has a place.
pub(crate) struct Picture {
    pub title: String,
    pub states: Vec<GraphState>,
    /// For each state, the lines under its name.
    pub details: Vec<Vec<String>>,
    pub arrows: Vec<Arrow>,
    /// The sentences under the legend.
    pub notes: Vec<String>,
}

/// All transitions of one kind from one state to another.
pub(crate) struct Arrow {
    pub source: usize,
    pub target: usize,
    pub controllable: bool,
    pub cut: bool,
    pub lines: Vec<Line>,
}

/// A line of an arrow's label.
pub(crate) enum Line {
    Events(String),
    /// A guard or an update of the event above it.
    Clause(String),
}

impl Line {
    pub fn text(&self) -> &str {
        let (Self::Events(text) | Self::Clause(text)) = self;
        text
    }
}

impl Picture {
    pub fn of(drawing: &Drawing) -> Self {
        let lines = |lines: &Vec<String>| lines.iter().map(|line| printable(line)).collect();
        let mut picture = Self::new(&drawing.graph, |_| Vec::new());
        picture
            .details
            .iter_mut()
            .zip(drawing.details.iter())
            .for_each(|(own, it)| *own = lines(it));
        Self { notes: lines(&drawing.notes), ..picture }
    }

    /// `clauses` gives the guard and the updates of the transition at a position.
    pub fn new(graph: &Graph, clauses: impl Fn(usize) -> Vec<String>) -> Self {
        const LINE_LENGTH: usize = 24;
        let mut grouped = BTreeMap::<_, Vec<Line>>::new();
        for (position, step) in graph.transitions.iter().enumerate() {
            let event = &graph.events[step.event];
            let (name, clauses) = (printable(&event.name), clauses(position));
            let key = (step.source.index(), step.target.index(), event.controllable, step.cut);
            let lines = grouped.entry(key).or_default();
            match lines.last_mut() {
                Some(Line::Events(line))
                    if clauses.is_empty() && line.len() + name.len() <= LINE_LENGTH =>
                {
                    *line += &format!(", {name}");
                }
                _ => lines.push(Line::Events(name)),
            }
            lines.extend(clauses.iter().map(|clause| Line::Clause(printable(clause))));
        }
        let arrows = grouped.into_iter().map(|((source, target, controllable, cut), lines)| {
            Arrow { source, target, controllable, cut, lines }
        });
        let state = |state: &GraphState| GraphState { name: printable(&state.name), ..*state };
        Self {
            title: printable(&graph.name),
            states: graph.states.iter().map(state).collect(),
            details: vec![Vec::new(); graph.states.len()],
            arrows: arrows.collect(),
            notes: Vec::new(),
        }
    }
}
