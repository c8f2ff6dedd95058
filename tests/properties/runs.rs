//! Counterexamples, as the oracle follows them.

use std::collections::BTreeMap;

use omegasup::model::Predicate;
use omegasup::verify::{Counterexample, Fault, Run};

use crate::oracle::digraph::Nodes;
use crate::oracle::space::Space;
use crate::oracle::state::Reader;
use crate::oracle::step::{Attempt, attempts};

/// The paths of the space that have the events of a run and the values that it names.
pub fn follow(space: &Space, run: &Run) -> Vec<Vec<usize>> {
    let (graph, model) = (&space.graph, space.model);
    let fits = |node: usize, state: &BTreeMap<String, String>| {
        let names = graph.nodes[node].names(model);
        state.iter().all(|(name, value)| names.get(name) == Some(value))
    };
    let starts = graph.initial.iter().filter(|&&node| fits(node, &run.initial));
    let mut paths: Vec<_> = starts.map(|&node| vec![node]).collect();
    for (step, state) in run.steps().zip(run.states().skip(1)) {
        let longer = |path: &Vec<usize>| -> Vec<_> {
            let edges = graph.edges[path[path.len() - 1]].iter();
            let edges =
                edges.filter(|it| model.events[it.0].name == step.event && fits(it.1, &state));
            edges.map(|&(_, target)| [path.as_slice(), &[target]].concat()).collect()
        };
        paths = paths.iter().flat_map(longer).collect();
    }
    paths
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
    let paths = follow(space, run);
    let shown = match fault {
        Fault::NoInitialState | Fault::MinimalStart { .. } => paths.is_empty(),
        _ => paths.iter().any(|nodes| has_fault(space, fault, run, nodes)),
    };
    assert!(shown, "{} paths, and none shows that {fault}:\n{run}", paths.len());
}

fn has_fault(space: &Space, fault: &Fault, run: &Run, nodes: &[usize]) -> bool {
    let (graph, model) = (&space.graph, space.model);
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
    match fault {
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
    }
}
