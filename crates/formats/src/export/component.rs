//! One automaton of a model as a graph.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::{
    AutomatonId, Edge, Event, EventId, Expr, Graph, GraphState, GraphTransition, Id, Model, Port,
    Role,
};

use crate::Diagnostic;
use crate::file_formats::cif::expression_text;
use crate::file_formats::common::flags::Flags;
use crate::file_formats::common::notes::Notes;
use crate::file_formats::common::subset::Subset;
use crate::picture::Picture;

/// A transition for each edge, in their order. Whatever a graph cannot say is left out.
fn skeleton(model: &Model, flags: &Flags, id: AutomatonId) -> (Graph, BTreeMap<EventId, EventId>) {
    let automaton = &model.automata[id];
    let used = automaton.edges.iter().map(|edge| edge.event);
    let events: BTreeSet<_> = used.chain(automaton.alphabet.iter().copied()).collect();
    let mut graph = Graph { name: automaton.name.clone(), ..Graph::default() };
    let mut copy = |event: &Event| graph.events.push(Event::new(&event.name, event.controllable));
    let events: BTreeMap<_, _> =
        events.into_iter().map(|id| (id, copy(&model.events[id]))).collect();
    for (location, flags) in automaton.locations.iter().zip(flags.states[id].iter()) {
        let name = if location.name.is_empty() { "s0".into() } else { location.name.clone() };
        graph.states.push(GraphState {
            name,
            initial: flags.initial,
            marked: flags.marked,
            accepting: false,
        });
    }
    let step = |edge: &Edge| GraphTransition {
        source: edge.source,
        event: events[&edge.event],
        target: edge.target,
        cut: false,
    };
    graph.transitions = automaton.edges.iter().map(step).collect();
    (graph, events)
}

/// The locations in the automaton's first goal or assumption.
pub(super) fn recurring(model: &Model, flags: &Flags, id: AutomatonId) -> Option<Subset> {
    let own = model.goals.iter().chain(&model.assumptions).filter(|set| set.owner == Some(id));
    let mut sets = own.filter_map(|set| flags.locations(&set.expr));
    sets.find(|(automaton, _)| automaton.is_none_or(|one| one == id)).map(|(_, set)| set)
}

pub(super) fn marked_at(mut graph: Graph, states: &Subset) -> Graph {
    graph.states.iter_mut().enumerate().for_each(|(at, state)| state.marked = states.contains(at));
    graph
}

/// The automaton, if a graph can say all that it does.
pub(super) fn plain(
    model: &Model,
    flags: &Flags,
    id: AutomatonId,
    notes: &Notes,
) -> Result<Graph, Diagnostic> {
    let automaton = &model.automata[id];
    let refuse = |what: &str, span| {
        Err(notes.refuse(&format!("the {what} of `{}`", automaton.name)).at(span))
    };
    if flags.states[id].iter().any(|state| state.forbidden) {
        return refuse("forbidden states", automaton.span);
    }
    let (mut graph, events) = skeleton(model, flags, id);
    let mut kept = Vec::new();
    for (edge, step) in automaton.edges.iter().zip(graph.transitions) {
        let guard = flags.locations(&edge.guard).filter(|(own, _)| own.is_none_or(|own| own == id));
        match guard {
            _ if edge.port != Port::Synchronise => return refuse("channels", edge.span),
            _ if edge.written().next().is_some() => return refuse("assignments", edge.span),
            None => return refuse("guards", edge.span),
            Some((_, holds)) => kept.extend(holds.contains(edge.source.index()).then_some(step)),
        }
    }
    if !automaton.monitored.is_empty() {
        let enabled: BTreeSet<_> = kept.iter().map(|step| (step.source, step.event)).collect();
        let monitored = automaton.monitored.iter().map(|event| events[event]);
        let all = monitored.flat_map(|event| graph.states.ids().map(move |state| (state, event)));
        let stays = all.filter(|pair| !enabled.contains(pair));
        kept.extend(stays.map(|(source, event)| GraphTransition {
            source,
            event,
            target: source,
            cut: false,
        }));
    }
    graph.transitions = kept;
    Ok(graph)
}

/// The automaton with its guards and updates, and with its goal as the accepting states.
pub(super) fn picture(model: &Model, flags: &Flags, id: AutomatonId) -> Picture {
    let automaton = &model.automata[id];
    let (mut graph, _) = skeleton(model, flags, id);
    let recurring = recurring(model, flags, id);
    // Where every state is marked, only the goal tells anything.
    let only_goal = recurring.is_some() && graph.states.iter().all(|state| state.marked);
    for (at, state) in graph.states.iter_mut().enumerate() {
        state.accepting = recurring.as_ref().is_some_and(|set| set.contains(at));
        if automaton.role == Role::Minimal {
            state.accepting = std::mem::take(&mut state.marked);
        }
        state.marked &= !only_goal;
        if flags.states[id].get(at).is_some_and(|flags| flags.forbidden) {
            state.name += " (forbidden)";
        }
    }
    Picture::new(&graph, |position| clauses(model, &automaton.edges[position]))
}

/// What an edge does beside its event, in CIF's words.
fn clauses(model: &Model, edge: &Edge) -> Vec<String> {
    let text = |expr: &Expr| expression_text(model, expr);
    let port = match &edge.port {
        Port::Synchronise => None,
        Port::Send(None) => Some("sends".into()),
        Port::Send(Some(value)) => Some(format!("sends {}", text(value))),
        Port::Receive => Some("receives".into()),
    };
    let guard = (edge.guard != Expr::TRUE).then(|| format!("when {}", text(&edge.guard)));
    let update = |variable, value: &str| format!("{} := {value}", text(&Expr::Variable(variable)));
    let assigned = edge.assignments.iter().map(|it| update(it.variable, &text(&it.value)));
    let chosen = edge.chooses.iter().map(|&variable| update(variable, "any"));
    port.into_iter().chain(guard).chain(assigned).chain(chosen).collect()
}
