//! Gives each state a cell of a grid, as one would on squared paper.
//!
//! Distances in the graph are first turned into distances in the plane (Zheng, Pawar and Goodman,
//! "Graph drawing by stochastic gradient descent"). Annealing on the grid then shortens the lines,
//! and takes them off each other and off the states. The seeds are fixed, and so is the picture.

use std::collections::{BTreeSet, VecDeque};

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::geometry::{Point, point};
use crate::picture::Picture;

/// The geometric tests that the annealing of one picture may make.
const EFFORT: usize = 60_000_000;
const CROSSING: f64 = 4.0;
const THROUGH_STATE: f64 = 14.0;

pub(super) fn cells(picture: &Picture) -> Vec<Point> {
    let pairs = picture.arrows.iter().filter(|arrow| arrow.source != arrow.target);
    let pairs = pairs.map(|arrow| (arrow.source.min(arrow.target), arrow.source.max(arrow.target)));
    let links: Vec<_> = pairs.collect::<BTreeSet<_>>().into_iter().collect();
    let mut neighbours = vec![Vec::new(); picture.states.len()];
    for &(a, b) in &links {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let first = picture.states.iter().position(|state| state.initial).unwrap_or_default();
    let graph = Sketch { links, neighbours, first };
    let count = graph.neighbours.len();
    if count < 2 {
        return vec![Point::default(); count];
    }
    let tests_per_move = (2 + 4 * graph.links.len() / count) * (count + graph.links.len());
    let moves = (60 * count * count).min(EFFORT / tests_per_move);
    let attempts = (EFFORT / tests_per_move / moves).clamp(1, 8) as u64;
    let attempt = |seed| {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut cells = graph.snapped(graph.spread(rng));
        graph.anneal(&mut cells, moves, rng);
        (graph.total_cost(&cells), cells)
    };
    let best = (0..attempts).map(attempt).min_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, cells)| cells).unwrap_or_default()
}

/// The automaton without labels, directions and self-loops.
struct Sketch {
    links: Vec<(usize, usize)>,
    neighbours: Vec<Vec<usize>>,
    /// The state that belongs on the left.
    first: usize,
}

impl Sketch {
    /// Each pair of states with the length of a shortest path. Separate parts keep a small distance.
    fn distances(&self) -> Vec<(usize, usize, f64)> {
        let count = self.neighbours.len();
        let mut pairs = Vec::new();
        for start in 0..count {
            let (mut distance, mut queue) = (vec![None; count], VecDeque::from([(start, 0.0)]));
            while let Some((state, length)) = queue.pop_front() {
                if distance[state].is_none() {
                    distance[state] = Some(length);
                    queue.extend(self.neighbours[state].iter().map(|&next| (next, length + 1.0)));
                }
            }
            let apart = (count as f64).sqrt();
            pairs.extend((0..start).map(|other| (start, other, distance[other].unwrap_or(apart))));
        }
        pairs
    }

    fn spread(&self, rng: &mut ChaCha8Rng) -> Vec<Point> {
        const ROUNDS: i32 = 30;
        let mut pairs = self.distances();
        let mut places: Vec<_> =
            self.neighbours.iter().map(|_| point(rng.r#gen(), rng.r#gen())).collect();
        let longest = pairs.iter().map(|pair| pair.2).fold(1.0, f64::max);
        for round in 0..=ROUNDS {
            let step = longest.powi(2)
                * (0.1 / longest.powi(2)).powf(f64::from(round) / f64::from(ROUNDS));
            pairs.shuffle(rng);
            for &(a, b, wanted) in &pairs {
                let gap = places[a] - places[b];
                let shift =
                    gap.unit() * ((gap.length() - wanted) / 2.0 * (step / wanted.powi(2)).min(1.0));
                (places[a], places[b]) = (places[a] - shift, places[b] + shift);
            }
        }
        places
    }

    /// Lays the long side flat with the first state on the left, and moves each state to a free cell.
    fn snapped(&self, mut places: Vec<Point>) -> Vec<Point> {
        let count = places.len() as f64;
        let centre =
            places.iter().fold(Point::default(), |sum, &place| sum + place) * (1.0 / count);
        places.iter_mut().for_each(|place| *place = *place - centre);
        let moment = |term: fn(&Point) -> f64| places.iter().map(term).sum::<f64>();
        let mut angle = -0.5 * moment(|p| 2.0 * p.x * p.y).atan2(moment(|p| p.x * p.x - p.y * p.y));
        if places[self.first].turned(angle).x > 0.0 {
            angle += std::f64::consts::PI;
        }
        // A dense graph needs more room than its distances ask for.
        let scale = (0.3 * count / (moment(|p| p.dot(*p)) / count)).sqrt().max(1.0);
        let mut cells = Vec::new();
        for place in places {
            let wanted = place.turned(angle) * scale;
            let near = |dx: i32, dy: i32| {
                point(wanted.x.round() + f64::from(dx), wanted.y.round() + f64::from(dy))
            };
            let free = (1..).find_map(|reach| {
                let around =
                    (-reach..=reach).flat_map(|dx| (-reach..=reach).map(move |dy| near(dx, dy)));
                let free = around.filter(|cell| !cells.contains(cell));
                free.min_by(|a, b| (*a - wanted).length().total_cmp(&(*b - wanted).length()))
            });
            cells.extend(free);
        }
        cells
    }

    fn anneal(&self, cells: &mut [Point], moves: usize, rng: &mut ChaCha8Rng) {
        // A large layout has too few moves to recover from much heat.
        let heat = (moves as f64 / cells.len().pow(2) as f64 / 20.0).clamp(0.5, 3.0);
        for step in 0..moves {
            let temperature = heat * (0.05 / heat).powf(step as f64 / moves as f64);
            let state = rng.gen_range(0..cells.len());
            let anchor = self.neighbours[state].choose(rng).filter(|_| rng.gen_bool(0.5));
            let shift = point(rng.gen_range(-2..=2).into(), rng.gen_range(-2..=2).into());
            let (from, to) = (cells[state], cells[*anchor.unwrap_or(&state)] + shift);
            let evicted = cells.iter().position(|&cell| cell == to);
            let cost = |cells: &[Point]| {
                [Some(state), evicted]
                    .into_iter()
                    .flatten()
                    .map(|one| self.cost(cells, one))
                    .sum::<f64>()
            };
            let before = cost(cells);
            let put = |cells: &mut [Point], here, there| {
                evicted.into_iter().for_each(|other| cells[other] = there);
                cells[state] = here;
            };
            put(cells, to, from);
            if cost(cells) - before > -temperature * rng.r#gen::<f64>().ln() {
                put(cells, from, to);
            }
        }
    }

    fn total_cost(&self, cells: &[Point]) -> f64 {
        (0..cells.len()).map(|state| self.cost(cells, state)).sum()
    }

    /// All that depends on where one state is.
    fn cost(&self, cells: &[Point], state: usize) -> f64 {
        let here = cells[state];
        let left_of_first = |cell: &Point| f64::from(cell.x < cells[self.first].x);
        let mut cost = 0.06 * here.y * here.y / (cells.len() as f64).sqrt() + 0.01 * here.x.abs();
        cost += if state == self.first {
            cells.iter().map(left_of_first).sum()
        } else {
            left_of_first(&here)
        };
        for &(a, b) in self.links.iter().filter(|&&(a, b)| a != state && b != state) {
            cost += in_the_way(here, cells[a], cells[b]);
        }
        for &neighbour in &self.neighbours[state] {
            let there = cells[neighbour];
            let (across, down) = ((there.x - here.x).abs(), (there.y - here.y).abs());
            let oblique = across != down && across * down != 0.0;
            cost += (there - here).length().powf(1.5) + 0.15 * down + 0.4 * f64::from(oblique);
            let others = cells.iter().filter(|&&cell| cell != here && cell != there);
            cost += others.map(|&cell| in_the_way(cell, here, there)).sum::<f64>();
            let crossed =
                self.links.iter().filter(|&&(a, b)| cross([here, there], [cells[a], cells[b]]));
            cost += CROSSING * crossed.count() as f64;
        }
        cost
    }
}

fn in_the_way(cell: Point, from: Point, to: Point) -> f64 {
    let outside = |at: f64, a: f64, b: f64| at < a.min(b) || at > a.max(b);
    if outside(cell.x, from.x, to.x) || outside(cell.y, from.y, to.y) {
        return 0.0;
    }
    THROUGH_STATE * (1.0 - cell.distance_to_segment(from, to) / 0.5).max(0.0)
}

fn cross(one: [Point; 2], other: [Point; 2]) -> bool {
    let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| {
        (b - a).left().dot(c - a) * (b - a).left().dot(d - a) < 0.0
    };
    parts(one, other) && parts(other, one)
}
