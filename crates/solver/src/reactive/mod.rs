//! Reactive synthesis from GR(1) specifications.
//!
//! In each step the environment sets all inputs, and the system, having seen them, picks all
//! outputs. It must keep its safety guarantees for as long as the environment has kept its safety
//! assumptions, and meet every goal again and again if the environment does so with every liveness
//! assumption.

mod attractor;
mod conjunction;
mod controller;
mod explain;
mod file;
mod game;
mod play;
mod proof;
mod reading;
mod sifting;
mod threads;
mod turn;
mod winning;

use omegasup_encoding::reactive::Encoding;
use omegasup_model::reactive::Specification;
use omegasup_symbolic_ops::{BigUint, Monitor};

pub use self::controller::Controller;
pub use self::explain::{Explanation, explain};
use self::game::Game;
pub use self::play::{Play, Position, StepError};
pub use self::proof::{Check, Claim, Proof};
pub use self::reading::Reading;
pub use self::winning::Unrealizable;
pub use crate::container::{
    CONTROLLER_FORMAT_VERSION as FORMAT_VERSION, CONTROLLER_MAGIC as MAGIC, FileError,
};
use crate::{Error, Warning};

/// How to solve a specification.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What counts as winning.
    pub reading: Reading,
    /// Signals that come first in the variable order, the topmost first.
    pub order: Vec<String>,
    /// Whether to leave out [`Synthesis::winning_states`], which can take longer than the rest.
    pub skip_count: bool,
}

/// The answer to a specification.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Synthesis {
    /// The controller, or why there is none.
    pub outcome: Result<Controller, Unrealizable>,
    /// The winning states that plays can reach without leaving them, unless they were not counted.
    /// Those after inputs that leave the environment no move whatever the outputs do not count.
    pub winning_states: Option<BigUint>,
    /// The combinations of values, reachable or not.
    pub state_space: BigUint,
    /// The signals in the variable order that was reached, the topmost first.
    pub order: Vec<String>,
    /// Likely mistakes.
    pub warnings: Vec<Warning>,
}

/// Decides whether a specification is realizable, and computes a controller if it is.
///
/// The result does not depend on the number of threads, nor what the controller does on the order.
pub fn synthesize(
    specification: &Specification,
    options: &Options,
    monitor: &Monitor,
) -> Result<Synthesis, Error> {
    monitor.begin("encoding");
    let encoding = Encoding::new(specification, &options.order, monitor)?;
    let synthesis = encoding.arena.with_stack(|| solve(&encoding, options))?;
    drop(encoding);
    monitor.end();
    Ok(synthesis)
}

fn solve(encoding: &Encoding, options: &Options) -> Result<Synthesis, Error> {
    let game = Game::new(encoding)?;
    let mut warnings = Vec::new();
    if game.first_inputs.is_subset(&game.forfeits)? {
        let message = "no first inputs meet the assumptions, so any controller will do".to_owned();
        warnings.push(Warning { message, span: None });
    }
    let won = winning::winning(encoding, &game, options.reading)?;
    let outcome = won.as_ref().map_err(|cause| *cause).map(|won| {
        game.arena.begin("controller");
        Controller::new(encoding, &game, won, options.reading)
    });
    let order = encoding.order();
    let winning_states = match won.map(|won| won.states) {
        _ if options.skip_count => None,
        Ok(winning) => {
            game.arena.begin("counting");
            Some(game.reachable(&winning)?.count()?)
        }
        Err(_) => Some(BigUint::ZERO),
    };
    Ok(Synthesis {
        outcome,
        winning_states,
        state_space: encoding.layout.state_space(),
        order,
        warnings,
    })
}
