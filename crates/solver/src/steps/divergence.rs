//! Infinite runs of uncontrollable events.

use omegasup_symbolic_ops::{
    Arena, Direction, Interrupted, Relation, Set, System, greatest_fixpoint,
};

/// Events that may lie on a cycle.
pub(crate) struct Cyclic {
    all: System,
    /// For each direction: the steps that go that way, and those from a state with a self-loop.
    halves: [System; 2],
}

impl Cyclic {
    pub fn new(arena: &Arena, relations: &[&Relation]) -> Result<Self, Interrupted> {
        let half = |direction| {
            let mut steps = Vec::new();
            for relation in relations {
                steps.extend([
                    relation.going(direction)?,
                    relation.starting_in(&relation.self_loops()?)?,
                ]);
            }
            arena.system(&steps)
        };
        let halves = [half(Direction::Down)?, half(Direction::Up)?];
        Ok(Self { all: arena.system(relations.iter().copied())?, halves })
    }

    /// The states with an infinite run inside `states`.
    ///
    /// νX. states ∧ pre(X)
    ///
    /// Such a run takes steps of both halves again and again. Asking for that as well removes a
    /// counter's whole way up in one round, where pre alone removes one value.
    pub fn diverging(&self, states: Set) -> Result<Set, Interrupted> {
        greatest_fixpoint(states, |x| {
            let moving = self.all.preimage(x, x)?;
            if moving == *x {
                return Ok(moving);
            }
            let recurs =
                |x: Set, half: &System| self.all.saturate_backward(&half.preimage(&x, &x)?, &x);
            self.halves.iter().try_fold(moving, recurs)
        })
    }
}
