//! Models in which a few agents, such as vehicles or workpieces, all use the same resources.
//!
//! Every agent is then coupled to every resource, so no order has short couplings, and the shortest
//! mixes the two kinds. But the agents' states decide those of the resources, and a diagram stays
//! far narrower if it has read them first.

use std::cmp::Reverse;

use super::hypergraph::{Hypergraph, sorted};

const LEAST_AGENTS: usize = 3;
/// Fewer are [hubs](Hypergraph::hubs), if they matter.
const LEAST_RESOURCES: usize = 3;
/// At most one edge in this many belongs to no agent.
const EDGES_PER_STRAY: usize = 8;

/// The agents and the resources of a model, ascending. Other vertices belong to few agents.
pub(super) struct Sharing {
    /// Wide vertices, no two of which are in one edge.
    agents: Vec<usize>,
    /// The vertices that meet most of the agents, and are narrower than the widest.
    pub resources: Vec<usize>,
}

impl Sharing {
    /// `None` for any other model. `widths` has the bits of each vertex.
    pub fn find(graph: &Hypergraph, widths: &[usize]) -> Option<Self> {
        let mut candidates = Vec::from_iter(0..graph.vertices());
        candidates.retain(|&vertex| !graph.incident[vertex].is_empty());
        candidates.sort_by_key(|&vertex| Reverse((widths[vertex], graph.incident[vertex].len())));
        let (mut agents, mut agent_of) = (Vec::new(), vec![None; graph.edges.len()]);
        for &vertex in &candidates {
            if graph.incident[vertex].iter().all(|&edge| agent_of[edge].is_none()) {
                graph.incident[vertex].iter().for_each(|&edge| agent_of[edge] = Some(vertex));
                agents.push(vertex);
            }
        }
        let is_shared = |vertex: &usize| {
            let users = graph.incident[*vertex].iter().filter_map(|&edge| agent_of[edge]);
            4 * sorted(users.collect()).len() >= 3 * agents.len()
        };
        let resources = sorted(candidates.into_iter().filter(is_shared).collect());
        let strays = agent_of.iter().filter(|agent| agent.is_none()).count();
        let fits = agents.len() >= LEAST_AGENTS
            && resources.len() >= LEAST_RESOURCES
            && strays * EDGES_PER_STRAY <= graph.edges.len()
            && resources.iter().all(|&resource| widths[resource] < widths[agents[0]]);
        fits.then_some(Self { agents: sorted(agents), resources })
    }

    /// The sum of the agents' positions. A diagram widens with each agent, so the bits that belong
    /// to single agents cost the less, the further down the agents lie.
    pub fn depth_of_agents(&self, order: &[usize]) -> u64 {
        let upper = order.iter().filter(|vertex| self.resources.binary_search(vertex).is_err());
        let agents = upper.enumerate().filter(|(_, it)| self.agents.binary_search(it).is_ok());
        agents.map(|(position, _)| position as u64).sum()
    }
}
