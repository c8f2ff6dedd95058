//! A supervisor as its own proof.
//!
//! Its winning states, ranks and moves prove every property by conditions on single steps, so neither
//! the closed loop nor its counter is explored. docs/internals/verification.md says why they are
//! enough. The checker reads the very sets that a controller decides by, and calls none of the
//! solver's `steps`.

mod alignment;
mod checker;
mod conditions;
mod following;
mod plant;
mod proof;
mod ranks;

use omegasup_encoding::Encoding;
use omegasup_model::Model;
use omegasup_symbolic_ops::{BigUint, Interrupted, Monitor, Set};

use self::checker::Checker;
use self::plant::Comparison;
use self::proof::{Stop, require};
use super::rule::position::Position;
use super::run::listing::Unlisted;
use super::{BindError, Event, Supervisor};
use crate::Error;
use crate::verify::{self, Check, Counterexample, Property};

/// A closed loop with memory is counted while its states times the events are at most so many.
const MOST_COUNTED_PAIRS: usize = 100_000;

/// The verdict on a supervisor for a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certification {
    /// One check for each property; only [`Property::SamePlant`] if that fails.
    pub checks: Vec<Check>,
    /// The reachable states of the closed loop, if counting them took no long exploration.
    pub states: Option<BigUint>,
    /// The condition of the proof that fails, if one does. The model checker has then decided.
    pub gap: Option<String>,
}

impl Certification {
    /// Whether every property holds.
    pub fn holds(&self) -> bool {
        self.checks.iter().all(|check| check.counterexample.is_none())
    }
}

/// Why a supervisor was not checked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertifyError {
    /// The model lacks something that the supervisor observes, or a limit was reached.
    #[error(transparent)]
    Unfit(#[from] BindError),
    /// The model cannot be encoded, or a limit was reached.
    #[error(transparent)]
    Unchecked(#[from] Error),
}

impl From<Interrupted> for CertifyError {
    fn from(cause: Interrupted) -> Self {
        Self::Unchecked(cause.into())
    }
}

/// What the proof alone shows.
enum Finding {
    Proved(Option<BigUint>),
    Gap(String),
    OtherPlant(Counterexample),
}

impl Supervisor {
    /// Checks every [`Property`] of a model under this supervisor, as a controller runs it.
    ///
    /// That takes about as long as synthesis did. Where the supervisor's own proof does not hold for
    /// the model, [`verify`](verify::verify) decides, and gives the counterexamples.
    pub fn certify(
        &self,
        model: &Model,
        options: &verify::Options,
        monitor: &Monitor,
    ) -> Result<Certification, CertifyError> {
        monitor.begin("checking the proof");
        let (checks, states, gap) = match self.examine(model, options, monitor)? {
            Finding::Proved(states) => {
                let holding = |property| Check { property, counterexample: None };
                (
                    Property::all(model, options.mode).into_iter().map(holding).collect(),
                    states,
                    None,
                )
            }
            Finding::OtherPlant(example) => {
                let gap = example.fault.to_string();
                let check = Check { property: Property::SamePlant, counterexample: Some(example) };
                (vec![check], None, Some(gap))
            }
            Finding::Gap(gap) => {
                monitor.begin("guards");
                let supervised = self.add_guards(model, true, monitor)?;
                let order =
                    if options.order.is_empty() { self.order() } else { options.order.clone() };
                let found = verify::verify(
                    &supervised,
                    &verify::Options { order, ..options.clone() },
                    monitor,
                )?;
                (found.checks, Some(found.states), Some(gap))
            }
        };
        monitor.end();
        Ok(Certification { checks, states, gap })
    }

    fn examine(
        &self,
        model: &Model,
        options: &verify::Options,
        monitor: &Monitor,
    ) -> Result<Finding, CertifyError> {
        let (model, same_trackers) = self.aligned(model)?;
        let mut encoding = omegasup_encoding::Options::default();
        encoding.marking = options.marking;
        let encoding =
            Encoding::in_layout(&model, &self.layout, &encoding, monitor).map_err(Error::from)?;
        let checker = Checker::new(self, &model, &encoding, monitor)?;
        let proof = checker.problem.arena.with_stack(|| -> Result<_, Stop> {
            let controllable = checker.is_controllable()?;
            match checker.compare_events(controllable)? {
                Comparison::OtherPlant(example) => return Ok(Finding::OtherPlant(example)),
                Comparison::Same if same_trackers => checker.prove(options.mode, controllable)?,
                _ => require(false, "it was made for other specifications")?,
            }
            Ok(Finding::Proved(self.count_closed_loop(&checker.winning, monitor)?))
        });
        match proof {
            Ok(finding) => Ok(finding),
            Err(Stop::Gap(gap)) => Ok(Finding::Gap(gap)),
            Err(Stop::Interrupted(cause)) => Err(cause.into()),
        }
    }

    /// The states of the closed loop, where they are the winning ones or few.
    fn count_closed_loop(
        &self,
        winning: &Set,
        monitor: &Monitor,
    ) -> Result<Option<BigUint>, Interrupted> {
        let states = winning.count()? >> self.layout.tracker_bits().len();
        if self.all_reachable && self.allows_all_winning() && self.following.is_false() {
            return Ok(Some(states));
        }
        let most = MOST_COUNTED_PAIRS / self.events.len().max(1);
        if states > BigUint::from(most) {
            return Ok(None);
        }
        let remembered = |position: Position| match self.pursues_goals() {
            true => position,
            false => Position { counter: 0, waited: 0, ..position },
        };
        match self.explore_closed_loop(most, monitor, remembered) {
            Ok(listing) => Ok(Some(listing.states.len().into())),
            Err(Unlisted::TooLarge) => Ok(None),
            Err(Unlisted::Interrupted(cause)) => Err(cause),
        }
    }

    fn event(&self, name: &str) -> Option<&Event> {
        self.find_event(name).ok().map(|at| &self.events[at])
    }

    fn allows_all_winning(&self) -> bool {
        !self.director && !self.pursues_goals()
    }
}
