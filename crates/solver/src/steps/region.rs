//! The set Z of the outer fixpoint.

use std::cell::OnceCell;

use omegasup_symbolic_ops::{Interrupted, Set, System};

use super::game::{Game, Liveness};
use super::split::cached;

/// A set Z that no uncontrollable event leaves, with what the attractors inside it share.
pub(crate) struct Region<'a> {
    pub game: &'a Game<'a>,
    pub(super) liveness: &'a Liveness,
    pub states: Set,
    /// The states in which no uncontrollable event is enabled.
    pub quiet: Set,
    /// CPre(Z): the states with a successor.
    pub(super) moving: Set,
    /// The states with an infinite run of events that may lie on an uncontrollable cycle.
    pub(super) divergent: Set,
    fair_or_steered: OnceCell<System>,
}

impl<'a> Region<'a> {
    pub fn new(game: &'a Game<'a>, states: Set) -> Result<Self, Interrupted> {
        let restless = game.uncontrollable.preimage(&states, &states)?;
        let divergent = game.liveness()?.cyclic.diverging(restless.clone())?;
        Self::of(game, states, restless, divergent)
    }

    /// The region of the next round. No uncontrollable event may leave `states` either, so what the
    /// plant can do from each of them is known already.
    pub(super) fn shrunk(&self, states: Set) -> Result<Self, Interrupted> {
        let (restless, divergent) = (states.minus(&self.quiet)?, self.divergent.and(&states)?);
        Self::of(self.game, states, restless, divergent)
    }

    fn of(
        game: &'a Game<'a>,
        states: Set,
        restless: Set,
        divergent: Set,
    ) -> Result<Self, Interrupted> {
        let liveness = game.liveness()?;
        let quiet = states.minus(&restless)?;
        let moving = restless.or(&liveness.controllable.whole.preimage(&states, &quiet)?)?;
        Ok(Self {
            game,
            liveness,
            states,
            quiet,
            moving,
            divergent,
            fair_or_steered: OnceCell::new(),
        })
    }

    /// The fair steps, and the controllable ones from quiet states.
    pub(super) fn fair_or_steered(&self) -> Result<&System, Interrupted> {
        cached(&self.fair_or_steered, || {
            let (game, quiet) = (self.game, self.quiet.simplify(&self.states)?);
            let mut relations = Vec::new();
            for (id, relation) in game.relations.entries() {
                if game.fair[id] {
                    relations.push(relation.clone());
                } else if game.model.events[id].controllable {
                    relations.push(relation.starting_in(&quiet)?);
                }
            }
            game.arena.system(&relations)
        })
    }
}
