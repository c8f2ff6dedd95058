//! Shortening the edges of an order.

use super::hypergraph::{Hypergraph, positions};

const FORCE_ROUNDS: usize = 40;
const SLIDING_ROUNDS: usize = 8;
/// How far a vertex slides in one go.
const REACH: usize = 8;

pub(super) fn improve(graph: &Hypergraph, seed: Vec<usize>) -> Vec<usize> {
    slide(graph, force(graph, seed))
}

/// Aloul, Markov and Sakallah's FORCE: each vertex moves to the mean of its edges' centres.
fn force(graph: &Hypergraph, mut order: Vec<usize>) -> Vec<usize> {
    let mut best = (graph.total_span(&order), order.clone());
    for _ in 0..FORCE_ROUNDS {
        let positions = positions(&order);
        let mut pulls = vec![(0.0, 0.0); order.len()];
        for edge in &graph.edges {
            let sum: usize = edge.vertices.iter().map(|&vertex| positions[vertex]).sum();
            let (centre, weight) = (sum as f64 / edge.vertices.len() as f64, edge.weight as f64);
            for &vertex in &edge.vertices {
                pulls[vertex] = (pulls[vertex].0 + weight * centre, pulls[vertex].1 + weight);
            }
        }
        let goal = |vertex: usize| match pulls[vertex] {
            (_, 0.0) => positions[vertex] as f64,
            (sum, weight) => sum / weight,
        };
        if order.is_sorted_by(|&a, &b| goal(a) <= goal(b)) {
            break;
        }
        order.sort_by(|&a, &b| goal(a).total_cmp(&goal(b)));
        let span = graph.total_span(&order);
        if span < best.0 {
            best = (span, order.clone());
        }
    }
    best.1
}

/// Moves each vertex to the best place within [`REACH`], until none moves.
fn slide(graph: &Hypergraph, order: Vec<usize>) -> Vec<usize> {
    let mut line = Line::new(graph, order);
    for _ in 0..SLIDING_ROUNDS {
        let moves = (0..graph.vertices()).filter(|&vertex| line.settle(vertex)).count();
        if moves == 0 {
            break;
        }
    }
    line.order
}

/// An order with the extent of each edge.
struct Line<'a> {
    graph: &'a Hypergraph,
    order: Vec<usize>,
    positions: Vec<usize>,
    extents: Vec<(usize, usize)>,
}

impl<'a> Line<'a> {
    fn new(graph: &'a Hypergraph, order: Vec<usize>) -> Self {
        let positions = positions(&order);
        let extents = graph.edges.iter().map(|edge| edge.extent(&positions)).collect();
        Self { graph, order, positions, extents }
    }

    /// Moves a vertex to its best place nearby. Returns whether that is another one.
    fn settle(&mut self, vertex: usize) -> bool {
        let start = self.positions[vertex];
        let first = start.saturating_sub(REACH);
        let last = (start + REACH).min(self.order.len() - 1);
        let mut change: i64 = (first..start).rev().map(|position| self.swap(position)).sum();
        let mut best = (0, start).min((change, if change < 0 { first } else { start }));
        for position in first..last {
            change += self.swap(position);
            if change < best.0 {
                best = (change, position + 1);
            }
        }
        for position in (best.1..last).rev() {
            self.swap(position);
        }
        best.1 != start
    }

    /// Swaps the vertices at `upper` and after it. Returns the change of the total span.
    fn swap(&mut self, upper: usize) -> i64 {
        let (sinking, rising) = (self.order[upper], self.order[upper + 1]);
        let mut change = 0;
        for (vertex, other, from, to) in
            [(sinking, rising, upper, upper + 1), (rising, sinking, upper + 1, upper)]
        {
            for &number in &self.graph.incident[vertex] {
                let (edge, (first, last)) = (&self.graph.edges[number], self.extents[number]);
                if (first == from || last == from) && edge.vertices.binary_search(&other).is_err() {
                    let moved = if first == from { (to, last) } else { (first, to) };
                    change +=
                        edge.weight as i64 * ((moved.1 - moved.0) as i64 - (last - first) as i64);
                    self.extents[number] = moved;
                }
            }
            self.positions[vertex] = to;
        }
        self.order.swap(upper, upper + 1);
        change
    }
}
