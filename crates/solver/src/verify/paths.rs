//! Short paths and lassos. Only these are searched breadth first, and only once a fault is known.

use omegasup_model::EventId;
use omegasup_symbolic_ops::{Interrupted, Set, Valuation};

use super::dynamics::Dynamics;

/// States with the events between them.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    /// One more than there are events.
    pub states: Vec<Valuation>,
    pub events: Vec<EventId>,
    /// The position of the state that the last one repeats, if the path is a lasso.
    pub loop_start: Option<usize>,
    /// Whether its loop stands for a fair one that is too long to list.
    pub excerpt: bool,
}

/// The states at each distance from the start of a search, up to its target if it got there.
struct Rings {
    rings: Vec<Set>,
    arrived: bool,
}

impl Path {
    pub fn at(state: Valuation) -> Self {
        Self { states: vec![state], events: Vec::new(), loop_start: None, excerpt: false }
    }

    pub fn step(source: Valuation, event: EventId, target: Valuation) -> Self {
        Self { states: vec![source, target], events: vec![event], loop_start: None, excerpt: false }
    }

    pub fn end(&self) -> &Valuation {
        &self.states[self.events.len()]
    }

    /// The states on its loop, if it has one.
    pub fn cycle(&self) -> &[Valuation] {
        &self.states[self.loop_start.unwrap_or(self.states.len())..]
    }

    /// Goes on along `rest`, which starts where this path ends.
    pub fn append(&mut self, rest: Self) {
        self.loop_start = rest.loop_start.map(|start| self.events.len() + start);
        self.excerpt = rest.excerpt;
        self.states.extend(rest.states.into_iter().skip(1));
        self.events.extend(rest.events);
    }

    pub fn followed_by(mut self, rest: Self) -> Self {
        self.append(rest);
        self
    }

    /// This cycle as a lasso without a stem that starts at the first visit to `state`.
    fn rotated_to(mut self, state: &Valuation) -> Self {
        let start = self.states.iter().position(|known| known == state).unwrap_or(0);
        self.states.pop();
        self.states.rotate_left(start);
        self.states.push(state.clone());
        self.events.rotate_left(start);
        Self { loop_start: Some(0), ..self }
    }
}

impl Dynamics<'_> {
    /// A shortest path from one of `from` to one of `to`, with all later states in `within`.
    pub fn path(&self, from: &Set, to: &Set, within: &Set) -> Result<Option<Path>, Interrupted> {
        if to.is_empty() {
            return Ok(None);
        }
        let Rings { rings, arrived } = self.rings(from, to, within)?;
        if arrived { self.trace_back(&rings) } else { Ok(None) }
    }

    /// A stem inside `within` from one of `from`, and a loop inside `circling` that visits each of
    /// `recurring`. `circling` is a result of [`on_cycles`](Self::on_cycles).
    pub fn lasso(
        &self,
        from: &Set,
        circling: &Set,
        recurring: &[Set],
        within: &Set,
    ) -> Result<Option<Path>, Interrupted> {
        let Some(approach) = self.path(from, circling, within)? else { return Ok(None) };
        let Some(cycle) = self.cycle(approach.end().clone(), circling, recurring)? else {
            return Ok(None);
        };
        let stem = if cycle.states.contains(approach.end()) {
            Some(approach)
        } else {
            self.path(from, &self.arena.listing(&cycle.states)?, within)?
        };
        Ok(stem.map(|stem| {
            let cycle = cycle.rotated_to(stem.end());
            stem.followed_by(cycle)
        }))
    }

    /// Tries to return to `start` after a visit to each of `recurring`. Where that fails, `start`
    /// lies above the cycles, and the next try starts as far below it as possible.
    pub fn cycle(
        &self,
        mut start: Valuation,
        circling: &Set,
        recurring: &[Set],
    ) -> Result<Option<Path>, Interrupted> {
        loop {
            let mut tour = Path::at(start.clone());
            if !self.tour(&mut tour, recurring, circling)? {
                return Ok(None);
            }
            let (here, home) = (self.at_end(&tour)?, self.arena.listing([&start])?);
            let mut back = self.rings(&self.system()?.image(&here, circling)?, &home, circling)?;
            if back.arrived {
                back.rings.insert(0, here);
                self.trace_back(&back.rings)?.into_iter().for_each(|leg| tour.append(leg));
                return Ok(Some(tour));
            }
            let Some(farthest) = back.rings.last().and_then(Set::pick) else { return Ok(None) };
            start = farthest;
        }
    }

    /// Extends a path inside `within` until it has visited each of `sets`; false if it cannot.
    pub fn tour(&self, path: &mut Path, sets: &[Set], within: &Set) -> Result<bool, Interrupted> {
        for set in sets {
            if !path.states.iter().any(|state| set.contains(state)) {
                let Some(leg) = self.path(&self.at_end(path)?, &set.and(within)?, within)? else {
                    return Ok(false);
                };
                path.append(leg);
            }
        }
        Ok(true)
    }

    /// One step from one of `from` to one of `to`.
    pub fn step(&self, from: &Set, to: &Set) -> Result<Option<Path>, Interrupted> {
        self.trace_back(&[from.clone(), self.system()?.image(from, to)?])
    }

    /// The set of the last state of a path.
    pub fn at_end(&self, path: &Path) -> Result<Set, Interrupted> {
        self.arena.listing([path.end()])
    }

    fn rings(&self, from: &Set, to: &Set, within: &Set) -> Result<Rings, Interrupted> {
        let (mut ring, mut unseen, mut rings) = (from.clone(), within.clone(), Vec::new());
        while !ring.is_empty() {
            self.arena.monitor().count_iteration();
            if ring.meets(to)? {
                rings.push(ring.and(to)?);
                return Ok(Rings { rings, arrived: true });
            }
            unseen = unseen.minus(&ring)?;
            let next = self.system()?.image(&ring, &unseen)?;
            rings.push(std::mem::replace(&mut ring, next));
        }
        Ok(Rings { rings, arrived: false })
    }

    /// A path with one state of each ring. Every state of a ring has a predecessor in the one before.
    fn trace_back(&self, rings: &[Set]) -> Result<Option<Path>, Interrupted> {
        let Some(end) = rings.last().and_then(Set::pick) else { return Ok(None) };
        let mut path = Path::at(end);
        for ring in rings.iter().rev().skip(1) {
            let Some((event, source)) = self.step_back(&self.at_end(&path)?, ring)? else {
                return Ok(None);
            };
            path.events.push(event);
            path.states.push(source);
        }
        path.states.reverse();
        path.events.reverse();
        Ok(Some(path))
    }

    fn step_back(
        &self,
        here: &Set,
        ring: &Set,
    ) -> Result<Option<(EventId, Valuation)>, Interrupted> {
        let Some(source) = self.system()?.preimage(here, ring)?.pick() else { return Ok(None) };
        let there = self.arena.listing([&source])?;
        for (event, relation) in &self.relations {
            if !relation.image(&there, here)?.is_empty() {
                return Ok(Some((*event, source)));
            }
        }
        Ok(None)
    }
}
