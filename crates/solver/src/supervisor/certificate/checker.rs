//! What all conditions of a proof are checked on.

use std::cell::OnceCell;

use omegasup_encoding::Encoding;
use omegasup_model::Model;
use omegasup_symbolic_ops::{Bdd, Bit, Interrupted, Monitor, Set};

use crate::Supervisor;
use crate::verify::closed_loop::ClosedLoop;
use crate::verify::dynamics::Dynamics;

pub(super) struct Checker<'a> {
    pub supervisor: &'a Supervisor,
    /// The problem, encoded anew with the supervisor's bits, and without any supervisor.
    pub problem: ClosedLoop<'a>,
    pub uncontrollable: Dynamics<'a>,
    pub winning: Set,
    pub basis: OnceCell<PhaseBasis<'a>>,
}

/// What the phases share.
pub(super) struct PhaseBasis<'a> {
    pub quiet: Set,
    /// The uncontrollable events that may lie on a cycle of their kind, and the winning states that do.
    pub cyclic: Dynamics<'a>,
    pub divergent: Set,
    pub surroundings: OnceCell<Option<Surroundings>>,
    /// The events that can be relied on: all, the fair ones, and those with one successor.
    pub all: Sides<'a>,
    pub fair: Sides<'a>,
    pub certain: Sides<'a>,
}

/// The uncontrollable and the controllable part of some events.
pub(super) struct Sides<'a>(pub [Dynamics<'a>; 2]);

/// The cuts of W at each bit, for ranks that read only a few bits.
pub(super) struct Surroundings {
    pub cuts: Vec<Vec<Set>>,
    /// For each bit, the positions of the relations that touch it, each with its topmost bit.
    pub users: Vec<Vec<(usize, Bit)>>,
}

impl<'a> Checker<'a> {
    pub fn new(
        supervisor: &'a Supervisor,
        model: &'a Model,
        encoding: &'a Encoding,
        monitor: &Monitor,
    ) -> Result<Self, Interrupted> {
        let problem = ClosedLoop::new(model, encoding, true, monitor)?;
        let uncontrollable = problem.moves.only(|event| !model.events[event].controllable);
        let winning = problem.arena.import(&supervisor.winning)?;
        Ok(Self { supervisor, problem, uncontrollable, winning, basis: OnceCell::new() })
    }

    pub fn import(&self, states: &Bdd) -> Result<Set, Interrupted> {
        self.problem.arena.import(states)
    }
}
