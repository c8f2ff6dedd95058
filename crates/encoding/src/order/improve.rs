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

/// An order with the ends of each edge.
struct Line<'a> {
    graph: &'a Hypergraph,
    order: Vec<usize>,
    positions: Vec<usize>,
    /// The first and the last vertex of each edge.
    ends: Vec<(usize, usize)>,
    /// For each vertex, the weight of the edges that end at it less that of those that start at it:
    /// what the total span gains if it alone moves down by one.
    pulls: Vec<i64>,
}

impl<'a> Line<'a> {
    fn new(graph: &'a Hypergraph, order: Vec<usize>) -> Self {
        let positions = positions(&order);
        let extents = graph.edges.iter().map(|edge| edge.extent(&positions));
        let ends = Vec::from_iter(extents.map(|(first, last)| (order[first], order[last])));
        let mut pulls = vec![0; order.len()];
        for (edge, &(first, last)) in graph.edges.iter().zip(&ends) {
            pulls[first] -= edge.weight as i64;
            pulls[last] += edge.weight as i64;
        }
        Self { graph, order, positions, ends, pulls }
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
        let (graph, mut handed_over) = (self.graph, 0);
        // An edge around both keeps its span, and an end that it has there changes hands.
        let (few, other) = match graph.incident[sinking].len() <= graph.incident[rising].len() {
            true => (sinking, rising),
            false => (rising, sinking),
        };
        for &number in &graph.incident[few] {
            let (edge, (first, last)) = (&graph.edges[number], &mut self.ends[number]);
            if (*first == sinking || *last == rising) && edge.vertices.binary_search(&other).is_ok()
            {
                for (end, from, to) in [(first, sinking, rising), (last, rising, sinking)] {
                    if *end == from {
                        (*end, handed_over) = (to, handed_over + edge.weight as i64);
                    }
                }
            }
        }
        let change = self.pulls[sinking] - self.pulls[rising] + handed_over;
        self.pulls[sinking] += handed_over;
        self.pulls[rising] -= handed_over;
        (self.positions[sinking], self.positions[rising]) = (upper + 1, upper);
        self.order.swap(upper, upper + 1);
        change
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_swap_tells_the_change_of_the_total_span() {
        const VERTICES: usize = 7;
        let members = |set: usize| Vec::from_iter((0..VERTICES).filter(|it| set >> it & 1 == 1));
        let groups = (0..1 << VERTICES).step_by(3).map(|set| (members(set), 1 + set as u64 % 4));
        let graph = Hypergraph::new(VERTICES, groups);
        let mut line = Line::new(&graph, (0..VERTICES).collect());
        for turn in 0..200 {
            let before = graph.total_span(&line.order) as i64;
            let change = line.swap(turn * turn / 5 % (VERTICES - 1));
            assert_eq!(change, graph.total_span(&line.order) as i64 - before);
        }
    }
}
