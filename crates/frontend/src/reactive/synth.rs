//! `omegasup synth` on a GR(1) specification.

use std::fmt;
use std::path::Path;

use omegasup::reactive::{Options, Reading, Synthesis};
use serde::Serialize;

use super::problem::{Reactive, Size, failed_step};
use super::verify;
use crate::failure::{Exit, Failure};
use crate::style::{fact, headline};
use crate::text::{counted, plain, states_among};
use crate::work::{Answer, Work};

/// What is wanted beside the verdict.
pub struct Wanted<'a> {
    pub check: bool,
    pub order: bool,
    pub stored: Option<&'a Path>,
}

#[derive(Serialize)]
pub struct Report {
    #[serde(flatten)]
    outcome: Outcome,
    supremal_states: Option<String>,
    state_space: String,
    #[serde(flatten)]
    size: Size,
    keep_assumptions: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<verify::Report>,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<Vec<String>>,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
enum Outcome {
    Solved {
        supervisor_nodes: usize,
    },
    Unsolvable {
        reason: &'static str,
        failed_step: &'static str,
        cause: String,
    },
    /// The controller fails its check.
    Error {
        message: &'static str,
    },
}

pub fn report(
    synthesis: &Synthesis,
    problem: &Reactive,
    options: &Options,
    wanted: &Wanted,
    work: &Work,
) -> Result<Report, Failure> {
    let mut check = None;
    let outcome = match &synthesis.outcome {
        Ok(controller) => {
            check =
                wanted.check.then(|| verify::Report::of(controller, problem, work)).transpose()?;
            if check.as_ref().is_some_and(|check| !check.holds()) {
                let message = "the controller fails its check: this is a bug in omegasup";
                Outcome::Error { message }
            } else {
                if let Some(path) = wanted.stored {
                    work.monitor.begin("storing");
                    work.save(path, controller.to_bytes());
                }
                Outcome::Solved { supervisor_nodes: controller.nodes() }
            }
        }
        Err(cause) => {
            if wanted.stored.is_some() {
                work.warn_of("no file is written, as there is no controller");
            }
            let failed_step = failed_step(*cause);
            Outcome::Unsolvable { reason: "empty", failed_step, cause: cause.to_string() }
        }
    };
    work.monitor.end();
    Ok(Report {
        outcome,
        supremal_states: synthesis.winning_states.as_ref().map(ToString::to_string),
        state_space: synthesis.state_space.to_string(),
        size: problem.size(),
        keep_assumptions: options.reading == Reading::KeepAssumptions,
        check,
        order: wanted.order.then(|| synthesis.order.clone()),
    })
}

impl Answer for Report {
    fn exit(&self) -> Exit {
        Exit::yes_if(matches!(self.outcome, Outcome::Solved { .. }))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reading = if self.keep_assumptions { " with its assumptions kept" } else { "" };
        let verdict = |word| format!("the GR(1) specification is {word}{reading}");
        match self.outcome {
            Outcome::Error { message } => headline(out, false, "error", message)?,
            Outcome::Solved { .. } => headline(out, true, "solved", verdict("realizable"))?,
            Outcome::Unsolvable { .. } => {
                headline(out, false, "unsolvable", verdict("unrealizable"))?;
            }
        }
        fact(out, "problem", &self.size)?;
        match &self.outcome {
            Outcome::Error { .. } => {}
            Outcome::Solved { supervisor_nodes } => {
                if let Some(states) = &self.supremal_states {
                    fact(out, "winning", states_among(states, &self.state_space))?;
                }
                fact(out, "controller", counted(supervisor_nodes, "node"))?;
            }
            Outcome::Unsolvable { cause, .. } => {
                fact(out, "cause", cause)?;
                fact(out, "help", "`omegasup explain` finds the guarantees that conflict")?;
            }
        }
        match &self.check {
            Some(check) if check.holds() => fact(out, "check", check.score())?,
            Some(check) => check.fmt(out)?,
            None => {}
        }
        self.order.iter().try_for_each(|order| fact(out, "order", plain(order.join(","))))
    }
}
