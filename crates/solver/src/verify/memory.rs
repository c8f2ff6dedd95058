//! Cycles that miss a goal, sought value by value of a supervisor's memory.
//!
//! A cycle of the closed loop is also one of any part of its state. Without the steps that start in
//! a goal, the graph of a goal counter falls apart, so a cycle that misses the goal keeps the
//! counter at one value. Those cycles are sought once for all goals.

use omegasup_encoding::Slot;
use omegasup_symbolic_ops::{Interrupted, Set};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::closed_loop::ClosedLoop;

/// Splitting costs some images for each value, so a larger memory is left whole.
const MOST_VALUES: u64 = 4096;

pub(super) struct CycleSearch<'a> {
    closed: &'a ClosedLoop<'a>,
    assumptions: Vec<Set>,
    /// A node for each value of the memory. An edge holds the states in which a step can take it.
    graph: DiGraph<Case, Set>,
}

/// The states with one value of the memory.
struct Case {
    states: Set,
    /// Those on fair cycles that keep the value, once that is known.
    circling: Option<Set>,
}

impl<'a> CycleSearch<'a> {
    pub fn new(closed: &'a ClosedLoop<'a>, reachable: &Set) -> Result<Self, Interrupted> {
        let mut search = Self { closed, assumptions: closed.assumed(), graph: DiGraph::new() };
        let slot = closed.memory().into_iter().find(|slot| slot.values.last() < MOST_VALUES);
        let counts_goals = !closed.goals.is_empty() || !closed.assumptions.is_empty();
        if let Some(slot) = slot.filter(|_| counts_goals) {
            search.split(slot, reachable)?;
        } else {
            search.graph.add_node(Case { states: reachable.clone(), circling: None });
        }
        Ok(search)
    }

    fn split(&mut self, slot: &Slot, reachable: &Set) -> Result<(), Interrupted> {
        let (arena, system) = (&self.closed.arena, self.closed.moves.system()?);
        for value in 0..=slot.values.last() {
            let value = arena.current_values(&slot.code(value))?;
            self.graph.add_node(Case { states: reachable.and(&value)?, circling: None });
        }
        for from in self.graph.node_indices() {
            let here = self.graph[from].states.clone();
            let mut entered = system.image(&here, &reachable.minus(&here)?)?;
            while let Some(state) = entered.pick() {
                let to = NodeIndex::new(slot.read(&state) as usize);
                let there = &self.graph[to].states;
                entered = entered.minus(there)?;
                self.graph.add_edge(from, to, system.preimage(there, &here)?);
            }
        }
        Ok(())
    }

    /// States outside `goal` on cycles that meet every assumption; none if there is no such cycle.
    pub fn missing(&mut self, goal: &Set) -> Result<Set, Interrupted> {
        let mut open = Vec::new();
        for sources in self.graph.edge_weights() {
            open.push(!sources.is_subset(goal)?);
        }
        let graph =
            self.graph.filter_map(|_, _| Some(()), |edge, _| open[edge.index()].then_some(()));
        for component in kosaraju_scc(&graph).into_iter().rev() {
            let suspects = self.suspects(&component)?.minus(goal)?;
            if suspects.is_empty() {
                continue;
            }
            let circling = self.closed.moves.on_fair_cycles(&suspects, &self.assumptions)?;
            if !circling.is_empty() {
                return Ok(circling);
            }
        }
        Ok(self.closed.arena.constant(false))
    }

    /// A set that holds the fair cycles on which the memory stays within `values`.
    fn suspects(&mut self, values: &[NodeIndex]) -> Result<Set, Interrupted> {
        let &[only] = values else {
            return self.closed.arena.any(values.iter().map(|&it| self.graph[it].states.clone()));
        };
        let is_split = self.graph.node_count() > 1;
        let case = &mut self.graph[only];
        if is_split && case.circling.is_none() {
            let moves = &self.closed.moves;
            case.circling = Some(moves.on_fair_cycles(&case.states, &self.assumptions)?);
        }
        Ok(case.circling.as_ref().unwrap_or(&case.states).clone())
    }
}
