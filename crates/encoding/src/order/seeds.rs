//! First orders, from the methods that reduce the bandwidth of sparse matrices.
//!
//! Both walk the graph that has a node for each vertex and for each edge, so an edge around many
//! vertices costs no more than its size.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::hypergraph::Hypergraph;

/// The neighbours of each node: the vertices come first, and then the edges.
struct Bipartite(Vec<Vec<usize>>);

/// The nodes of a component, breadth first, each with its distance from the first.
type Levels = Vec<(usize, usize)>;

/// Breadth first from a peripheral node, the neighbours of least degree first.
pub(super) fn cuthill_mckee(graph: &Hypergraph) -> Vec<usize> {
    by_component(graph, |_, levels| levels.into_iter().map(|(node, _)| node).collect())
}

/// Towards a peripheral node, by the step that adds the fewest nodes to the front.
pub(super) fn sloan(graph: &Hypergraph) -> Vec<usize> {
    const WEIGHT_OF_GROWTH: i64 = 2;
    let nodes = graph.vertices() + graph.edges.len();
    let (mut priority, mut in_front, mut done) =
        (vec![0; nodes], vec![false; nodes], vec![false; nodes]);
    by_component(graph, |Bipartite(neighbours), levels| {
        for &(node, distance) in &levels {
            priority[node] =
                distance as i64 - WEIGHT_OF_GROWTH * (neighbours[node].len() as i64 + 1);
        }
        let start = levels[levels.len() - 1].0;
        let mut candidates = BTreeSet::from([(Reverse(priority[start]), start)]);
        let mut order = Vec::new();
        while let Some((_, node)) = candidates.pop_first() {
            done[node] = true;
            order.push(node);
            for &entering in std::iter::once(&node).chain(&neighbours[node]) {
                if std::mem::replace(&mut in_front[entering], true) {
                    continue;
                }
                for &relieved in std::iter::once(&entering).chain(&neighbours[entering]) {
                    if !done[relieved] {
                        candidates.remove(&(Reverse(priority[relieved]), relieved));
                        priority[relieved] += WEIGHT_OF_GROWTH;
                        candidates.insert((Reverse(priority[relieved]), relieved));
                    }
                }
            }
        }
        order
    })
}

/// The vertices as `arrange` orders each component, given its levels from a peripheral node.
fn by_component(
    graph: &Hypergraph,
    mut arrange: impl FnMut(&Bipartite, Levels) -> Vec<usize>,
) -> Vec<usize> {
    let bipartite = Bipartite::new(graph);
    let mut visited = vec![false; bipartite.0.len()];
    let mut placed = vec![false; graph.vertices()];
    let mut order = Vec::new();
    for vertex in 0..graph.vertices() {
        if !placed[vertex] {
            let nodes = arrange(&bipartite, bipartite.peripheral_levels(vertex, &mut visited));
            for member in nodes.into_iter().filter(|&node| node < graph.vertices()) {
                placed[member] = true;
                order.push(member);
            }
        }
    }
    order
}

impl Bipartite {
    fn new(graph: &Hypergraph) -> Self {
        let as_nodes =
            |edges: &Vec<usize>| edges.iter().map(|edge| graph.vertices() + edge).collect();
        let of_edges = graph.edges.iter().map(|edge| edge.vertices.clone());
        let mut neighbours: Vec<Vec<_>> =
            graph.incident.iter().map(as_nodes).chain(of_edges).collect();
        let degrees: Vec<_> = neighbours.iter().map(Vec::len).collect();
        neighbours.iter_mut().for_each(|nodes| nodes.sort_by_key(|&node| degrees[node]));
        Self(neighbours)
    }

    /// George and Liu's search: start again from the farthest node while that deepens the levels.
    fn peripheral_levels(&self, start: usize, visited: &mut [bool]) -> Levels {
        let mut levels = self.levels(start, visited);
        loop {
            let (farthest, depth) = levels[levels.len() - 1];
            let last_level = levels.iter().filter(|(_, distance)| *distance == depth);
            let next = last_level.map(|&(node, _)| node).min_by_key(|&node| self.0[node].len());
            let deeper = self.levels(next.unwrap_or(farthest), visited);
            if deeper[deeper.len() - 1].1 <= depth {
                return levels;
            }
            levels = deeper;
        }
    }

    /// `visited` is all false before and after.
    fn levels(&self, start: usize, visited: &mut [bool]) -> Levels {
        let mut levels = vec![(start, 0)];
        visited[start] = true;
        let mut next = 0;
        while let Some(&(node, distance)) = levels.get(next) {
            for &neighbour in &self.0[node] {
                if !std::mem::replace(&mut visited[neighbour], true) {
                    levels.push((neighbour, distance + 1));
                }
            }
            next += 1;
        }
        levels.iter().for_each(|&(node, _)| visited[node] = false);
        levels
    }
}
