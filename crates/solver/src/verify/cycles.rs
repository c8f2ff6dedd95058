//! Cycles that visit each of several sets.
//!
//! The plain fixpoint takes as many rounds as the longest path has steps. Two facts about cycles
//! let saturation do most of the work instead: an event that lies on no cycle of one of its
//! automata lies on none of the product, and steps that all go one [`Direction`] form no cycle.

use omegasup_encoding::events_on_cycles;
use omegasup_symbolic_ops::{Direction, Interrupted, Set};

use super::dynamics::Dynamics;

/// The events that may lie on a cycle, and what every cycle of them contains.
struct Candidates<'a> {
    moves: Dynamics<'a>,
    self_loops: Set,
    /// The steps that go down, and those that go up.
    halves: [Dynamics<'a>; 2],
}

impl Dynamics<'_> {
    /// The states of the cycles inside `states` that visit each of `recurring`, and some states
    /// between them. From each of them, a run inside the result reaches such a cycle.
    ///
    /// νZ. states ∧ pre(Z) ∧ post(Z) ∧ ⋀ sets. pre*(Z ∧ set) ∧ post*(Z ∧ set)
    pub fn on_fair_cycles(&self, states: &Set, recurring: &[Set]) -> Result<Set, Interrupted> {
        let mut z = states.clone();
        let mut candidates = Candidates::new(self, &z)?;
        for round in 1u64.. {
            self.arena.monitor().count_iteration();
            let narrowed = candidates.narrow(&z, recurring)?;
            if narrowed == z || narrowed.is_empty() {
                return Ok(narrowed);
            }
            z = narrowed;
            // Looking at every event costs as much as many rounds.
            if round.is_power_of_two() {
                candidates = Candidates::new(&candidates.moves, &z)?;
            }
        }
        Ok(z)
    }
}

impl<'a> Candidates<'a> {
    /// Those of `moves` that may lie on a cycle inside `states`, as far as the automata tell.
    fn new(moves: &Dynamics<'a>, states: &Set) -> Result<Self, Interrupted> {
        let mut occurs = moves.model.events.map(|_| false);
        for (event, relation) in &moves.relations {
            occurs[*event] = !relation.image(states, states)?.is_empty();
        }
        let cyclic = events_on_cycles(moves.model, occurs);
        let moves = moves.only(|event| cyclic[event])?;
        let self_loops = moves.relations.iter().map(|(_, relation)| relation.self_loops());
        let self_loops = moves.arena.any(self_loops.collect::<Result<Vec<_>, _>>()?)?;
        let half = |direction| moves.narrowed(|_, relation| relation.going(direction));
        let halves = [half(Direction::Down)?, half(Direction::Up)?];
        Ok(Self { moves, self_loops, halves })
    }

    fn narrow(&self, states: &Set, recurring: &[Set]) -> Result<Set, Interrupted> {
        let system = &self.moves.system;
        let mut z = system.preimage(states, states)?;
        z = system.image(&z, &z)?;
        for half in &self.halves {
            let sources = half.system.preimage(&z, &z)?.or(&self.self_loops)?;
            z = self.moves.reaching(&sources, &z)?;
            let targets = half.system.image(&z, &z)?.or(&self.self_loops)?;
            z = self.moves.reached(&targets, &z)?;
        }
        for set in recurring {
            z = self.moves.reached(set, &self.moves.reaching(set, &z)?)?;
        }
        Ok(z)
    }
}
