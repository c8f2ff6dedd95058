//! Changes that give a problem a supervisor. Each is checked by solving with it.

use std::fmt;

use omegasup_model::{Model, Predicate};
use omegasup_symbolic_ops::{Interrupted, Monitor};
use serde::Serialize;

use super::escape::{Escape, escapes};
use super::relax::keep_only;
use super::verdict::{Judge, Step, unless_refused};
use super::{Explanation, Requirement};
use crate::verify::{Counterexample, Fault, Run};
use crate::{Error, Options};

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
    Assume(Vec<Escape>),
    /// Assume all of these. It is only known to help while the requirements outside the conflict
    /// are left out.
    AssumeForConflict(Vec<Escape>),
    /// Let the supervisor disable this event.
    MakeControllable(String),
    /// Drop this requirement.
    Drop(Requirement),
    /// Ask for a nonblocking supervisor only.
    NonblockingMode,
}

impl fmt::Display for Remedy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |escapes: &[Escape]| {
            Vec::from_iter(escapes.iter().map(Escape::to_string)).join(", and that ")
        };
        match self {
            Self::Assume(escapes) => write!(out, "assume that {}", listed(escapes)),
            Self::AssumeForConflict(escapes) => {
                write!(
                    out,
                    "assume that {} (shown to help for the conflict alone)",
                    listed(escapes)
                )
            }
            Self::MakeControllable(event) => write!(out, "make `{event}` controllable"),
            Self::Drop(requirement) => write!(out, "drop the {requirement}"),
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
    let (model, judge) = (model.without_supervisors(), Judge { options, monitor });
    let mut remedies = Vec::new();
    if let Some(example) = &explanation.run {
        let search =
            |judge: &Judge<'_>| assumptions(judge, &model, &explanation.conflict, &example.run);
        remedies.extend(within_budget(&judge, search)?);
        remedies.extend(events_to_control(&judge, &model, example)?);
    }
    for requirement in &explanation.conflict {
        let mut others = Requirement::all(&model);
        others.retain(|other| other != requirement);
        if judge.solves(&keep_only(&model, &others))? {
            remedies.push(Remedy::Drop(requirement.clone()));
        }
    }
    if explanation.failure.nonblocking_supervisor_exists() {
        remedies.push(Remedy::NonblockingMode);
    }
    Ok(remedies)
}

/// What `search` finds within [`MOST_STEPS`].
fn within_budget<T>(
    judge: &Judge<'_>,
    search: impl Fn(&Judge<'_>) -> Result<Option<T>, Error>,
) -> Result<Option<T>, Error> {
    let monitor = judge.monitor.within_steps(MOST_STEPS);
    match search(&Judge { monitor: &monitor, ..*judge }) {
        Err(Error::Interrupted(Interrupted::Cancelled)) => {
            Ok(judge.monitor.check().map(|()| None)?)
        }
        other => other,
    }
}

fn assumptions(
    judge: &Judge<'_>,
    model: &Model,
    conflict: &[Requirement],
    run: &Run,
) -> Result<Option<Remedy>, Error> {
    if let Some(escapes) = break_loops(judge, model, run)? {
        return Ok(Some(Remedy::Assume(escapes)));
    }
    if conflict.len() == Requirement::all(model).len() || run.cycle.is_empty() {
        return Ok(None);
    }
    let alone = keep_only(model, conflict);
    let Some(example) = judge.defeat(&alone, Step::Minimal)?.and_then(|defeat| defeat.run) else {
        return Ok(None);
    };
    Ok(break_loops(judge, &alone, &example.run)?.map(Remedy::AssumeForConflict))
}

/// Assumes that the loop of `run` is left, and so on for each loop that the plant turns to.
fn break_loops(judge: &Judge<'_>, model: &Model, run: &Run) -> Result<Option<Vec<Escape>>, Error> {
    let (mut chosen, mut run) = (Vec::new(), run.clone());
    while chosen.len() < MOST_ASSUMPTIONS {
        let mut next = None;
        for escape in escapes(model, &run).into_iter().take(MOST_TRIES) {
            let tried = [chosen.as_slice(), &[escape]].concat();
            match unless_refused(judge.defeat(&assuming(model, &tried), Step::Minimal))? {
                Some(None) => return without_needless(judge, model, tried).map(Some),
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
    judge: &Judge<'_>,
    model: &Model,
    mut escapes: Vec<Escape>,
) -> Result<Vec<Escape>, Error> {
    for position in (0..escapes.len() - 1).rev() {
        let others = [&escapes[..position], &escapes[position + 1..]].concat();
        if judge.solves(&assuming(model, &others))? {
            escapes = others;
        }
    }
    Ok(escapes)
}

fn assuming(model: &Model, escapes: &[Escape]) -> Model {
    let mut model = model.clone();
    let assumption = |escape: &Escape| Predicate::new(escape.to_string(), escape.predicate.clone());
    model.assumptions.extend(escapes.iter().map(assumption));
    model
}

/// Tries the uncontrollable events that come last in the plant's winning run.
fn events_to_control(
    judge: &Judge<'_>,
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
        if judge.solves(&variant)? {
            remedies.push(Remedy::MakeControllable(model.events[id].name.clone()));
        }
    }
    Ok(remedies)
}
