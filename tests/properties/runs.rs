//! Counterexamples, as the oracle follows them.

use omegasup::model::Predicate;
use omegasup::verify::{Counterexample, Fault, Run};

use crate::oracle::digraph::Nodes;
use crate::oracle::space::Space;
use crate::oracle::state::Reader;
use crate::oracle::step::{Attempt, attempts};

/// The nodes that a run visits. Panics unless the space has it.
fn follow(space: &Space, run: &Run) -> Vec<usize> {
    let (graph, model) = (&space.graph, space.model);
    let mut states = run.states();
    let first = states.next().unwrap();
    let start = graph.initial.iter().find(|&&node| graph.nodes[node].names(model) == first);
    let mut nodes = vec![*start.expect("the run starts in an initial state")];
    for (step, state) in run.steps().zip(states) {
        let found = graph.edges[nodes[nodes.len() - 1]].iter().find(|&&(event, target)| {
            model.events[event].name == step.event && graph.nodes[target].names(model) == state
        });
        nodes.push(found.expect("each step is a transition").1);
    }
    nodes
}

/// The fewest steps from an initial state to one of `targets`.
pub fn distance(space: &Space, targets: &Nodes) -> usize {
    let widen =
        |nodes: &Nodes| Some(nodes.iter().flat_map(|&node| space.graph.successors(node)).collect());
    let mut rings = std::iter::successors(Some(space.graph.initial.clone()), widen);
    rings.position(|ring| !ring.is_disjoint(targets)).unwrap()
}

/// Panics unless the space has the run of a counterexample, and the run has its fault.
pub fn assert_genuine(space: &Space, Counterexample { fault, run, .. }: &Counterexample) {
    if matches!(fault, Fault::NoInitialState | Fault::MinimalStart { .. }) {
        let starts = |&node: &usize| space.graph.nodes[node].names(space.model) == run.initial;
        return assert!(run.steps().count() == 0 && !space.graph.initial.iter().any(starts));
    }
    let (graph, model, nodes) = (&space.graph, space.model, follow(space, run));
    let (end, on_loop) =
        (nodes[nodes.len() - 1], Nodes::from_iter(nodes[run.stem.len()..].to_vec()));
    let now = Reader::new(model, &graph.nodes[end]);
    let attempted = |name: &String, test: fn(&Attempt) -> bool| {
        let event = model.events.ids().find(|&id| model.events[id].name == *name).unwrap();
        attempts(&now, event).iter().any(test)
    };
    let position =
        |named: &[Predicate], name: &String| named.iter().position(|it| it.name == *name).unwrap();
    let cut_off = |from: &Nodes| !graph.reaching(from, &graph.all()).contains(&end);
    let circles_without = |goal: &Nodes| {
        let fair = space.assumptions.iter().all(|assumption| !assumption.is_disjoint(&on_loop));
        !run.cycle.is_empty() && nodes[run.stem.len()] == end && fair && goal.is_disjoint(&on_loop)
    };
    let shown = match fault {
        Fault::Uncontrollable { event, .. } => attempted(event, |it| it.supervisor_refuses),
        Fault::Forbidden { event, .. }
        | Fault::Overflow { event }
        | Fault::Disagreement { event } => attempted(event, |it| it.spec_refuses),
        Fault::MinimalStep { event, .. } => attempted(event, |it| it.targets.is_empty()),
        Fault::Violation { .. } => space.bad.contains(&end) || space.half_marked.contains(&end),
        Fault::Blocking => cut_off(space.marked()),
        Fault::Deadlock => graph.edges[end].is_empty(),
        Fault::Livelock => circles_without(space.marked()),
        Fault::Starvation { goal } => {
            circles_without(&space.goals[1 + position(&model.goals, goal)])
        }
        Fault::ImpossibleAssumption { assumption } => {
            cut_off(&space.assumptions[position(&model.assumptions, assumption)])
        }
        _ => panic!("the oracle does not know {fault:?}"),
    };
    assert!(shown, "the run does not show that {fault}:\n{run}");
}
