//! Changes that give a problem a supervisor. Each is checked by solving with it.

use std::fmt;

use omegasup_encoding::Encoding;
use omegasup_model::Model;
use omegasup_symbolic_ops::{Interrupted, Monitor};
use serde::Serialize;

use super::fair_events::{FairEvents, fair_events};
use super::progress::{ProgressAssumption, assuming, broken_assumptions};
use super::relax::keep_only;
use super::verdict::{Stage, Variants, unless_refused};
use super::{Explanation, Requirement};
use crate::steps::{Game, Lost};
use crate::verify::{Counterexample, Fault, Run};
use crate::{Error, Failure, Mode, Options};

/// Each try is a synthesis, so the searches are short.
const MOST_ASSUMPTIONS: usize = 16;
const MOST_TRIES: usize = 4;
/// Each assumption makes the next synthesis dearer, so the search for them also ends after this many
/// kernel steps: some seconds.
const MOST_STEPS: u64 = 1 << 24;

/// A change after which a supervisor exists.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", content = "what", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Remedy {
    /// Assume all of these.
    Assume(Vec<ProgressAssumption>),
    /// Assume all of these. It is only known to help while the requirements outside the conflict
    /// are left out.
    AssumeForConflict(Vec<ProgressAssumption>),
    /// Let the supervisor disable this event.
    MakeControllable(String),
    /// Drop this requirement.
    Drop(Requirement),
    /// Ask for a nonblocking supervisor only.
    NonblockingMode,
    /// Make these events fair.
    MakeFair(FairEvents),
    /// Let the marker states stay reachable, where only they fail to recur.
    GoalsMode,
    /// Ask for a safe supervisor only, where no state is marked.
    SafetyMode,
}

impl fmt::Display for Remedy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |assumptions: &[ProgressAssumption]| {
            Vec::from_iter(assumptions.iter().map(ProgressAssumption::to_string))
                .join(", and that ")
        };
        match self {
            Self::Assume(assumptions) => write!(out, "assume that {}", listed(assumptions)),
            Self::AssumeForConflict(assumptions) => {
                write!(
                    out,
                    "assume that {} (shown to help for the conflict alone)",
                    listed(assumptions)
                )
            }
            Self::MakeControllable(event) => write!(out, "make `{event}` controllable"),
            Self::Drop(requirement) => write!(out, "drop the {requirement}"),
            Self::MakeFair(FairEvents { patterns, .. }) => {
                write!(out, "count on `{}` to occur in the end", patterns.join("`, `"))
            }
            Self::GoalsMode => out.write_str("let the marker states only stay reachable"),
            Self::SafetyMode => {
                out.write_str("ask for a safe supervisor only, as nothing is marked")
            }
            Self::NonblockingMode => out.write_str("ask for a nonblocking supervisor only"),
        }
    }
}

/// What would give a problem a supervisor, given its explanation under the same options. The list
/// is not exhaustive, and may be empty.
pub fn remedies(
    model: &Model,
    explanation: &Explanation,
    options: &Options,
    monitor: &Monitor,
) -> Result<Vec<Remedy>, Error> {
    let (model, variants) = (model.without_supervisors(), Variants { options, monitor });
    let mut remedies = Vec::new();
    let failure = &explanation.failure;
    if *failure == Failure::Empty(Lost::ToLiveness) {
        remedies.extend(fair_events(&variants, &model)?.map(Remedy::MakeFair));
    }
    if *failure == Failure::Empty(Lost::ToBlocking)
        && marks_nothing(&variants, &model)?
        && variants.solves_in(&model, Mode::Safety)?
    {
        remedies.push(Remedy::SafetyMode);
    }
    if let Some(example) = &explanation.run {
        let search = |variants: &Variants<'_>| {
            assumptions(variants, &model, &explanation.conflict, &example.run)
        };
        remedies.extend(within_budget(&variants, search)?);
        remedies.extend(events_to_control(&variants, &model, example)?);
    }
    for requirement in &explanation.conflict {
        let mut others = Requirement::all(&model);
        others.retain(|other| other != requirement);
        if variants.solves(&keep_only(&model, &others))? {
            remedies.push(Remedy::Drop(requirement.clone()));
        }
    }
    if failure.nonblocking_supervisor_exists() {
        if options.mode == Mode::Omega && variants.solves_in(&model, Mode::Goals)? {
            remedies.push(Remedy::GoalsMode);
        }
        remedies.push(Remedy::NonblockingMode);
    }
    Ok(remedies)
}

/// Whether the plant and the specifications never reach a marker state.
fn marks_nothing(variants: &Variants<'_>, model: &Model) -> Result<bool, Error> {
    let encoding = Encoding::new(model, &variants.options.encoding(), variants.monitor)?;
    let game = Game::new(model, &encoding, variants.monitor)?;
    Ok(game.marked().is_empty()
        || !game
            .arena
            .with_stack(|| game.reachable(&game.arena.constant(true))?.meets(game.marked()))?)
}

/// What `search` finds within [`MOST_STEPS`].
fn within_budget<T>(
    variants: &Variants<'_>,
    search: impl Fn(&Variants<'_>) -> Result<Option<T>, Error>,
) -> Result<Option<T>, Error> {
    let monitor = variants.monitor.within_steps(MOST_STEPS);
    match search(&Variants { monitor: &monitor, ..*variants }) {
        Err(Error::Interrupted(Interrupted::Cancelled)) => {
            Ok(variants.monitor.check().map(|()| None)?)
        }
        other => other,
    }
}

fn assumptions(
    variants: &Variants<'_>,
    model: &Model,
    conflict: &[Requirement],
    run: &Run,
) -> Result<Option<Remedy>, Error> {
    if let Some(assumptions) = break_loops(variants, model, run)? {
        return Ok(Some(Remedy::Assume(assumptions)));
    }
    if conflict.len() == Requirement::all(model).len() || run.cycle.is_empty() {
        return Ok(None);
    }
    let alone = keep_only(model, conflict);
    let Some(example) = variants.defeat(&alone, Stage::Minimal)?.and_then(|defeat| defeat.run)
    else {
        return Ok(None);
    };
    Ok(break_loops(variants, &alone, &example.run)?.map(Remedy::AssumeForConflict))
}

/// Assumes that the loop of `run` is left, and so on for each loop that the plant turns to.
fn break_loops(
    variants: &Variants<'_>,
    model: &Model,
    run: &Run,
) -> Result<Option<Vec<ProgressAssumption>>, Error> {
    let (mut chosen, mut run) = (Vec::new(), run.clone());
    while chosen.len() < MOST_ASSUMPTIONS {
        let mut next = None;
        for assumption in broken_assumptions(variants, model, &run)?.into_iter().take(MOST_TRIES) {
            let tried = [chosen.as_slice(), &[assumption]].concat();
            match unless_refused(variants.defeat(&assuming(model, &tried), Stage::Minimal))? {
                Some(None) => return without_needless(variants, model, tried).map(Some),
                Some(Some(defeat)) if next.is_none() => {
                    let looping = defeat.run.filter(|example| !example.run.cycle.is_empty());
                    next = looping.map(|example| (tried, example.run));
                }
                _ => {}
            }
            // Only the first loop is worth a search for the one assumption that is enough.
            if next.is_some() && !chosen.is_empty() {
                break;
            }
        }
        let Some(found) = next else { break };
        (chosen, run) = found;
    }
    Ok(None)
}

fn without_needless(
    variants: &Variants<'_>,
    model: &Model,
    mut assumptions: Vec<ProgressAssumption>,
) -> Result<Vec<ProgressAssumption>, Error> {
    for position in (0..assumptions.len() - 1).rev() {
        let others = [&assumptions[..position], &assumptions[position + 1..]].concat();
        if variants.solves(&assuming(model, &others))? {
            assumptions = others;
        }
    }
    Ok(assumptions)
}

/// Tries the uncontrollable events that come last in the plant's winning run.
fn events_to_control(
    variants: &Variants<'_>,
    model: &Model,
    example: &Counterexample,
) -> Result<Vec<Remedy>, Error> {
    let fatal = match &example.fault {
        Fault::Forbidden { event, .. } | Fault::Overflow { event } => Some(event),
        _ => None,
    };
    let mut suspects = Vec::new();
    for name in fatal.into_iter().chain(example.run.steps().rev().map(|step| &step.event)) {
        let mut events = model.events.entries();
        let found =
            events.find(|(_, it)| it.name == *name && !it.controllable && it.input.is_none());
        suspects.extend(found.map(|(id, _)| id).filter(|id| !suspects.contains(id)));
        if suspects.len() == MOST_TRIES {
            break;
        }
    }
    let mut remedies = Vec::new();
    for id in suspects {
        let mut variant = model.clone();
        variant.events[id].controllable = true;
        if variants.solves(&variant)? {
            remedies.push(Remedy::MakeControllable(model.events[id].name.clone()));
        }
    }
    Ok(remedies)
}
