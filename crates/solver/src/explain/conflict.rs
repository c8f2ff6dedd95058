//! A minimal set of requirements that conflict, by Junker's QuickXplain.
//!
//! It needs about k·log(n/k) syntheses for a conflict of k among n requirements, and relies on this:
//! what fails with some requirements also fails with more.

use omegasup_model::Model;

use super::Requirement;
use super::relax::keep_only;
use super::verdict::{Judge, Step, unless_refused};
use crate::Error;

/// The requirements that make a step up to `step` fail. The whole model must fail there.
pub(super) fn minimal(
    judge: &Judge<'_>,
    model: &Model,
    step: Step,
) -> Result<Vec<Requirement>, Error> {
    let conflicts = |kept: &[Requirement]| {
        Ok(unless_refused(judge.failure(&keep_only(model, kept), step))?.flatten().is_some())
    };
    needed(&[], true, &Requirement::all(model), &conflicts)
}

/// A minimal part of `candidates` that conflicts together with `base`, given that all of them do.
/// Unless `base` has `grown`, it is known not to conflict on its own.
fn needed(
    base: &[Requirement],
    grown: bool,
    candidates: &[Requirement],
    conflicts: &impl Fn(&[Requirement]) -> Result<bool, Error>,
) -> Result<Vec<Requirement>, Error> {
    if candidates.is_empty() || grown && conflicts(base)? {
        return Ok(Vec::new());
    }
    if candidates.len() == 1 {
        return Ok(candidates.to_vec());
    }
    let (front, back) = candidates.split_at(candidates.len() / 2);
    let of_back = needed(&[base, front].concat(), true, back, conflicts)?;
    let of_front = needed(&[base, &of_back].concat(), !of_back.is_empty(), front, conflicts)?;
    Ok([of_front, of_back].concat())
}
