//! The graph that is ordered, and the measures of an order.

use std::collections::BTreeMap;

const WIDEST_NARROW_EDGE: usize = 8;

/// Blocks as vertices, with an edge around those that an event or a predicate uses.
pub(super) struct Hypergraph {
    pub edges: Vec<Hyperedge>,
    /// The edges of each vertex.
    pub incident: Vec<Vec<usize>>,
}

pub(super) struct Hyperedge {
    /// At least two, ascending.
    pub vertices: Vec<usize>,
    pub weight: u64,
}

impl Hypergraph {
    pub fn new(vertices: usize, groups: impl Iterator<Item = (Vec<usize>, u64)>) -> Self {
        let mut weights = BTreeMap::new();
        for (group, weight) in groups {
            let group = sorted(group);
            if group.len() > 1 {
                *weights.entry(group).or_insert(0) += weight;
            }
        }
        let edges: Vec<_> =
            weights.into_iter().map(|(vertices, weight)| Hyperedge { vertices, weight }).collect();
        let mut incident = vec![Vec::new(); vertices];
        for (number, edge) in edges.iter().enumerate() {
            edge.vertices.iter().for_each(|&vertex| incident[vertex].push(number));
        }
        Self { edges, incident }
    }

    pub fn vertices(&self) -> usize {
        self.incident.len()
    }

    /// The one or two vertices that are in many of the edges, and in far more than is usual.
    /// Wherever such a hub lies it adds only its own values to a diagram's width, but it would draw
    /// all edges towards itself and fold the rest of the model around it.
    pub fn hubs(&self) -> Vec<usize> {
        let mut degrees: Vec<_> = self.incident.iter().map(Vec::len).collect();
        degrees.sort_unstable();
        let usual = degrees.get(degrees.len() / 2).map_or(1, |&median| median.max(1));
        let is_hub = |degree| 3 * degree >= self.edges.len() && degree > 3 * usual;
        let hubs =
            Vec::from_iter((0..self.vertices()).filter(|&it| is_hub(self.incident[it].len())));
        if hubs.len() <= 2 { hubs } else { Vec::new() }
    }

    /// The graph in which no edge holds one of the ascending `left_out`.
    pub fn without(&self, left_out: &[usize]) -> Self {
        let groups = self.edges.iter().map(|edge| {
            let vertices = edge.vertices.iter().copied();
            (vertices.filter(|it| left_out.binary_search(it).is_err()).collect(), edge.weight)
        });
        Self::new(self.vertices(), groups)
    }

    /// The graph of the edges around few vertices; `None` if that is all or none of them.
    pub fn without_wide_edges(&self) -> Option<Self> {
        let narrow = self.edges.iter().filter(|edge| edge.vertices.len() <= WIDEST_NARROW_EDGE);
        let graph = Self::new(self.vertices(), narrow.map(|it| (it.vertices.clone(), it.weight)));
        (1..self.edges.len()).contains(&graph.edges.len()).then_some(graph)
    }

    /// The weighted sum of the edges' first positions. Saturation is the more local, the further
    /// down events start.
    pub fn total_depth(&self, order: &[usize]) -> u64 {
        let positions = positions(order);
        self.edges.iter().map(|edge| edge.weight * edge.extent(&positions).0 as u64).sum()
    }

    /// The weighted sum of the distances between each edge's first and last vertex.
    pub fn total_span(&self, order: &[usize]) -> u64 {
        let positions = positions(order);
        self.edges.iter().map(|edge| edge.weighted_span(&positions)).sum()
    }
}

impl Hyperedge {
    /// Its first and last position.
    pub fn extent(&self, positions: &[usize]) -> (usize, usize) {
        let positions = self.vertices.iter().map(|&vertex| positions[vertex]);
        positions.fold((usize::MAX, 0), |(first, last), at| (first.min(at), last.max(at)))
    }

    pub fn weighted_span(&self, positions: &[usize]) -> u64 {
        let (first, last) = self.extent(positions);
        self.weight * (last - first) as u64
    }
}

/// Where each vertex is in an order.
pub(super) fn positions(order: &[usize]) -> Vec<usize> {
    let mut positions = vec![0; order.len()];
    order.iter().enumerate().for_each(|(position, &vertex)| positions[vertex] = position);
    positions
}

pub(super) fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
