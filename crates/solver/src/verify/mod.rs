//! Symbolic model checking of a closed loop, with counterexamples.
//!
//! The closed loop is a model's plant under its [supervisors](omegasup_model::Role::Supervisor), or
//! the plant as it is if there is none. The checks share the encoding and the BDD kernels with
//! synthesis, and none of its [steps](crate::steps).

pub(crate) mod closed_loop;
mod counterexample;
pub(crate) mod cycles;
pub(crate) mod dynamics;
pub(crate) mod fairness;
mod memory;
pub(crate) mod minimal;
pub(crate) mod paths;
mod property;
mod replay;
mod report;
mod witnesses;

use omegasup_encoding::Encoding;
use omegasup_model::Model;
use omegasup_symbolic_ops::{Interrupted, Monitor, Set};

use self::closed_loop::ClosedLoop;
pub use self::counterexample::{Counterexample, Fault, Run, Step};
use self::memory::CycleSearch;
use self::minimal::Behaviour;
use self::paths::Path;
pub use self::property::Property;
pub use self::replay::{Replay, replay};
pub(crate) use self::report::decimal;
pub use self::report::{Check, Verification};
use crate::{Error, Marking, Mode};

/// What to verify. The default is all that an ω-nonblocking supervisor guarantees.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Which guarantees to check.
    pub mode: Mode,
    /// How to read the specifications' marking.
    pub marking: Marking,
    /// Whether the specifications run beside the supervisors and disable controllable events
    /// themselves, as modular supervisors expect. Otherwise they only watch.
    pub enforce_specs: bool,
    /// Automata and variables that come first in the variable order, the topmost first.
    pub order: Vec<String>,
}

impl From<&crate::Options> for Options {
    /// The options that check what synthesis with `options` guarantees.
    fn from(options: &crate::Options) -> Self {
        let (mode, marking, order) = (options.mode, options.marking, options.order.clone());
        Self { mode, marking, enforce_specs: false, order }
    }
}

impl Options {
    fn encode(&self, model: &Model, monitor: &Monitor) -> Result<Encoding, Error> {
        let mut options = omegasup_encoding::Options::default();
        (options.marking, options.supervisors) = (self.marking, true);
        options.order.clone_from(&self.order);
        Ok(Encoding::new(model, &options, monitor)?)
    }
}

/// Checks every [`Property`] of a model's closed loop.
///
/// A step that a specification forbids is a failure of [`Property::Safe`]. The other properties are
/// judged on the runs without such a step.
pub fn verify(model: &Model, options: &Options, monitor: &Monitor) -> Result<Verification, Error> {
    monitor.begin("encoding the closed loop");
    let encoding = options.encode(model, monitor)?;
    let closed = ClosedLoop::new(model, &encoding, options.enforce_specs, monitor)?;
    let verification = closed.arena.with_stack(|| check_all(&closed, options.mode))?;
    drop(closed);
    monitor.end();
    Ok(verification)
}

fn check_all(closed: &ClosedLoop<'_>, mode: Mode) -> Result<Verification, Interrupted> {
    closed.arena.begin("exploring the closed loop");
    let reachable = closed.reachable_from(&closed.initial)?;
    let (mut goals, mut minimal) = (Vec::new().into_iter(), Vec::new().into_iter());
    if mode.is_live() {
        closed.arena.begin("checking cycles");
        goals = check_goals(closed, &reachable, mode)?.into_iter();
        minimal = check_minimal_behaviours(closed)?.into_iter();
    }
    closed.arena.begin("checking states");
    let unstarted = Counterexample { fault: Fault::NoInitialState, run: Run::default() };
    let counterexample = reachable.is_empty().then_some(unstarted);
    let mut checks = vec![Check { property: Property::Initial, counterexample }];
    for property in Property::all(closed.model, mode).into_iter().skip(1) {
        let check = match property {
            Property::LivelockFree | Property::Goal(_) => goals.next(),
            Property::Minimal(_) => minimal.next(),
            property => Some(check_states(closed, property, &reachable)?),
        };
        checks.extend(check);
    }
    Ok(Verification { states: reachable.count()?, checks })
}

/// Checks a property that fails in single states.
fn check_states(
    closed: &ClosedLoop<'_>,
    property: Property,
    reachable: &Set,
) -> Result<Check, Interrupted> {
    let witnesses = closed.witnesses(&property, reachable)?;
    let found = closed.moves.path_to_fault(&closed.initial, witnesses)?;
    let counterexample = found.map(|(fault, path)| closed.counterexample(fault, &path));
    Ok(Check { property, counterexample })
}

fn check_goals(
    closed: &ClosedLoop<'_>,
    reachable: &Set,
    mode: Mode,
) -> Result<Vec<Check>, Interrupted> {
    let (mut search, mut checks) = (CycleSearch::new(closed, reachable)?, Vec::new());
    let mut lassos: Vec<Path> = Vec::new();
    for (fault, goal) in closed.recurring_in(mode) {
        // One bad cycle tends to miss many goals.
        let misses = |lasso: &Path| !lasso.cycle().iter().any(|state| goal.contains(state));
        let mut lasso = lassos.iter().position(|lasso| !lasso.excerpt && misses(lasso));
        if lasso.is_none() {
            let circling = search.missing(goal)?;
            let found =
                search.runs.lasso(&closed.initial, &circling, &closed.arena.constant(true))?;
            lasso = found.is_some().then_some(lassos.len());
            lassos.extend(found);
        }
        let property = fault.property();
        let counterexample = lasso.map(|lasso| closed.counterexample(fault, &lassos[lasso]));
        checks.push(Check { property, counterexample });
    }
    Ok(checks)
}

fn check_minimal_behaviours(closed: &ClosedLoop<'_>) -> Result<Vec<Check>, Interrupted> {
    let check = |behaviour: Behaviour<'_>| {
        let found = behaviour.first_loss()?;
        let counterexample = found.map(|(fault, path)| closed.counterexample(fault, &path));
        Ok(Check { property: Property::Minimal(behaviour.name.into()), counterexample })
    };
    Behaviour::each(closed)?.into_iter().map(check).collect()
}
