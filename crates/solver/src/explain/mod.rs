//! Why a problem has no supervisor, and what would help.
//!
//! Both answers come from solving variants of the problem, so they take several times as long as
//! [`synthesize`](crate::synthesize).

mod conflict;
mod counterstrategy;
mod fair_events;
mod layers;
mod patterns;
mod play;
mod progress;
mod relax;
mod remedy;
mod requirement;
mod verdict;

use omegasup_model::Model;
use omegasup_symbolic_ops::Monitor;
use serde::{Serialize, Serializer};

pub use self::fair_events::FairEvents;
pub use self::progress::ProgressAssumption;
pub use self::remedy::{Remedy, remedies};
pub use self::requirement::{Requirement, RequirementKind};
use self::verdict::{Stage, Variants};
use crate::verify::{self, Counterexample, Replay};
use crate::{Error, Failure, Options};

/// Why no supervisor exists.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The step that fails. Serialised as its text.
    #[serde(serialize_with = "as_text")]
    pub failure: Failure,
    /// Requirements that make this step fail on their own, and no longer do if any one of them is
    /// dropped. Empty if it fails for the plant alone.
    pub conflict: Vec<Requirement>,
    /// A run in which the plant wins against a supervisor that holds out as long as it can. It
    /// [replays](verify::replay()) on the model without its supervisors. `None` if there is no
    /// initial state.
    pub run: Option<Counterexample>,
}

/// Explains why a problem has no supervisor; `None` if it has one.
///
/// Like synthesis, it leaves the model's own supervisors out. Patience and directors change nothing.
pub fn explain(
    model: &Model,
    options: &Options,
    monitor: &Monitor,
) -> Result<Option<Explanation>, Error> {
    let (model, variants) = (model.without_supervisors(), Variants { options, monitor });
    let Some(failure) = variants.failure(&model, Stage::last(options.mode))? else {
        return Ok(None);
    };
    let step = Stage::of(&failure);
    let conflict = conflict::minimal(&variants, &model, step)?;
    // A run of the conflict alone tells the clearest story, if the other requirements allow it.
    let mut run =
        variants.defeat(&relax::keep_only(&model, &conflict), step)?.and_then(|it| it.run);
    if let Some(found) = &run
        && verify::replay(&model, found, &options.into(), monitor)? != Replay::Confirmed
    {
        run = variants.defeat(&model, step)?.and_then(|defeat| defeat.run);
    }
    Ok(Some(Explanation { failure, conflict, run }))
}

fn as_text<S: Serializer>(failure: &Failure, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(failure)
}
