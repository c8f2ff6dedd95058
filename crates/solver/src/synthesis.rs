//! From a model to its supervisor.

use std::fmt;

use omegasup_encoding::Encoding;
use omegasup_model::Model;
use omegasup_symbolic_ops::{BigUint, Monitor, Set};

use crate::steps::{self, Game, Lost, MinimalBehaviour, Supremal};
use crate::{Error, Mode, Options, Supervisor, Warning, inspection};

/// The answer to a problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Synthesis {
    /// The supervisor, or why there is none.
    pub outcome: Result<Solution, Failure>,
    /// The states of the supremal solution W that are reachable within it, without the counter.
    pub supremal_states: BigUint,
    /// The combinations of locations and values, reachable or not.
    pub state_space: BigUint,
    /// The automata and variables in the variable order that was used, the topmost first.
    pub order: Vec<String>,
    /// Likely modelling mistakes, and initial states that were dropped.
    pub warnings: Vec<Warning>,
}

/// A supervisor with what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The final supervisor.
    pub supervisor: Supervisor,
    /// Whether it disables no more than it has to.
    pub maximality: Maximality,
}

/// Whether putting back any transition that a supervisor cuts would close a bad cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Maximality {
    /// It would. The supremal automaton has `states` states, and `cuts` of its transitions are cut.
    #[non_exhaustive]
    Maximal {
        /// The states of the supremal automaton, counter included.
        states: usize,
        /// The transitions that are cut.
        cuts: usize,
    },
    /// Nothing is cut: nonblocking mode allows the whole supremal solution.
    NothingCut,
    /// The supremal automaton has more than [`Maximality::MOST_STATES`] states.
    TooLarge,
    /// It is not sought under assumptions or for a director.
    NotSought,
}

impl Maximality {
    /// The most states of a supremal automaton for which maximality is established.
    pub const MOST_STATES: usize = 100_000;

    /// Whether the supervisor is known to be maximal.
    pub fn is_established(self) -> bool {
        matches!(self, Self::Maximal { .. } | Self::NothingCut)
    }
}

/// Why no supervisor exists.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The supremal solution has no initial state.
    Empty(Lost),
    /// A run of a minimal automaton leaves the supremal solution, or circles without a goal.
    #[non_exhaustive]
    Minimal {
        /// The minimal automaton.
        automaton: String,
        /// The goal that a cycle along its runs misses; `None` if a run leaves the solution.
        missed_goal: Option<String>,
    },
}

impl Failure {
    /// Whether a supervisor exists in nonblocking mode.
    pub fn nonblocking_supervisor_exists(&self) -> bool {
        matches!(self, Self::Empty(Lost::ToLiveness) | Self::Minimal { .. })
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty(lost) => out.write_str(match lost {
                Lost::Initially => "the model has no initial state",
                Lost::ToSafety => "safety fails: uncontrollable events lead to a forbidden state",
                Lost::ToBlocking => "nonblocking fails: no safe supervisor keeps a marker state reachable",
                Lost::ToLiveness => {
                    "liveness fails: a nonblocking supervisor exists, but none makes every goal recur"
                }
            }),
            Self::Minimal { automaton, missed_goal: None } => {
                write!(out, "a run of the minimal behaviour `{automaton}` leaves the supremal solution")
            }
            Self::Minimal { automaton, missed_goal: Some(goal) } => {
                write!(out, "a cycle along the minimal behaviour `{automaton}` misses the goal `{goal}`")
            }
        }
    }
}

/// Computes the supremal solution of a problem and its final supervisor.
///
/// The model's own [supervisors](omegasup_model::Role::Supervisor) are left out. The result does
/// not depend on the number of threads.
pub fn synthesize(model: &Model, options: &Options, monitor: &Monitor) -> Result<Synthesis, Error> {
    if options.director && options.patience > 0 {
        return Err(Error::PatientDirector);
    }
    monitor.begin("encoding");
    let encoding = Encoding::new(model, &options.encoding(), monitor)?;
    let game = Game::new(model, &encoding, monitor)?;
    let synthesis = game.arena.with_stack(|| solve(&game, options))?;
    drop(game);
    monitor.end();
    Ok(synthesis)
}

fn solve(game: &Game<'_>, options: &Options) -> Result<Synthesis, Error> {
    steps::refuse_nondeterminism(game, &steps::safe_states(game)?)?;
    let mut warnings = inspection::quick_warnings(game)?;
    let (outcome, supremal_states) = match steps::supremal_pair(game, options.mode)? {
        Ok(supremal) => {
            warnings.extend(dropped_initial_states(game, &supremal.states)?);
            let count = game.count(&supremal.states)?;
            (supervise(game, supremal, options)?, count)
        }
        Err(lost) => (Err(Failure::Empty(lost)), BigUint::ZERO),
    };
    let layout = &game.encoding.layout;
    let order = layout.order().into_iter().map(|slot| slot.name.clone()).collect();
    Ok(Synthesis { outcome, supremal_states, state_space: layout.state_space(), order, warnings })
}

fn dropped_initial_states(game: &Game<'_>, supremal: &Set) -> Result<Option<Warning>, Error> {
    let dropped = game.initial().minus(supremal)?;
    if dropped.is_empty() {
        return Ok(None);
    }
    let (dropped, all) = (game.count(&dropped)?, game.count(game.initial())?);
    let message = format!(
        "no supervisor can start in {dropped} of the {all} initial states; they are dropped"
    );
    Ok(Some(Warning { message, span: None }))
}

fn supervise(
    game: &Game<'_>,
    mut supremal: Supremal,
    options: &Options,
) -> Result<Result<Solution, Failure>, Error> {
    let minimal = match options.mode {
        Mode::Omega => steps::minimal_behaviour(game, &supremal.states)?,
        Mode::Nonblocking => MinimalBehaviour::Kept(game.arena.constant(false)),
    };
    let fails = |id, missed_goal| {
        Ok(Err(Failure::Minimal { automaton: game.model.automata[id].name.clone(), missed_goal }))
    };
    let following = match minimal {
        MinimalBehaviour::Kept(following) => following,
        MinimalBehaviour::Leaves(id) => return fails(id, None),
        MinimalBehaviour::Misses(id, goal) => return fails(id, game.goal_names().nth(goal)),
    };
    let monitor = game.arena.monitor();
    monitor.begin("supervisor");
    if options.director {
        steps::refuse_choice(game, &following)?;
        for ranking in &mut supremal.rankings {
            *ranking = ranking.directed(game, &supremal.states)?;
        }
    }
    let small = game.count(&supremal.states)? <= BigUint::from(Maximality::MOST_STATES);
    let mut supervisor = Supervisor::new(game, supremal, &following, options)?;
    let maximality = match options.mode {
        _ if options.director => Maximality::NotSought,
        Mode::Nonblocking => Maximality::NothingCut,
        Mode::Omega if !game.encoding.assumptions.is_empty() => Maximality::NotSought,
        Mode::Omega if small => supervisor.maximise(monitor)?,
        Mode::Omega => Maximality::TooLarge,
    };
    Ok(Ok(Solution { supervisor, maximality }))
}
