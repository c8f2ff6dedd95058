//! The proof of a GR(1) controller, for `synth --check` and `verify`.

use std::fmt;

use omegasup::reactive::{Claim, Controller, Reading};
use serde::Serialize;

use super::problem::Reactive;
use crate::failure::{Exit, Failure};
use crate::stored::{self, Stored};
use crate::style::{checked, headline};
use crate::supervised::Supervisors;
use crate::text::{plain, score};
use crate::work::{Answer, Work};

/// Of the claims that hold, the text shows this many.
const MOST_SHOWN: usize = 8;

#[derive(Serialize)]
pub struct Report {
    status: &'static str,
    checks: Vec<Check>,
}

#[derive(Serialize)]
struct Check {
    property: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    holds: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<String>,
    #[serde(skip)]
    text: String,
}

/// Proves the one stored controller among those `given`.
pub fn run(
    problem: &Reactive,
    given: &Supervisors,
    reading: Reading,
    work: &Work,
) -> Result<Report, Failure> {
    let stored = match &given.supervisor[..] {
        [only] if stored::is_stored(only) => Some(stored::read_any(only, &work.files)?),
        _ => given.made.clone(),
    };
    let Some(Stored::Controller(controller)) = stored else {
        return Err(Failure::advising(
            "a GR(1) specification has no behaviour of its own, so `verify` needs one controller",
            "store one with `synth -o FILE.osup`, and give it with --supervisor",
        ));
    };
    if reading == Reading::KeepAssumptions && controller.reading() != reading {
        return Err(Failure::input(
            "this controller was made without --keep-assumptions, and holds no proof of that",
        ));
    }
    Report::of(&controller, problem, work)
}

impl Report {
    pub fn of(controller: &Controller, problem: &Reactive, work: &Work) -> Result<Self, Failure> {
        let proof = controller.prove(&problem.specification, &work.monitor);
        let proof = proof.map_err(|error| problem.blame(error))?;
        let status = if proof.holds() { "holds" } else { "fails" };
        let check = |check: omegasup::reactive::Check| {
            let text = check.claim.to_string();
            let (property, name) = match check.claim {
                Claim::Specification => ("specification", None),
                Claim::Start => ("initial", None),
                Claim::Goal(name) => ("goal", Some(name)),
                Claim::Assumption(name) => ("assumption", Some(name)),
                _ => ("safety", None),
            };
            Check { property, name, holds: check.fault.is_none(), fault: check.fault, text }
        };
        Ok(Self { status, checks: proof.checks.into_iter().map(check).collect() })
    }

    pub fn holds(&self) -> bool {
        self.checks.iter().all(|check| check.holds)
    }

    pub fn score(&self) -> String {
        score(self.checks.iter().map(|check| check.holds))
    }
}

impl Answer for Report {
    fn exit(&self) -> Exit {
        Exit::yes_if(self.holds())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.holds() { "verified" } else { "not proved" };
        headline(out, self.holds(), verdict, format!("{} for the controller", self.score()))?;
        let held = || self.checks.iter().filter(|check| check.holds);
        for check in held().take(MOST_SHOWN) {
            checked(out, true, &check.text)?;
        }
        if let more @ 1.. = held().skip(MOST_SHOWN).count() {
            checked(out, true, format!("{more} more of the goals and assumptions"))?;
        }
        for (check, fault) in self.checks.iter().filter_map(|it| Some((it, it.fault.as_ref()?))) {
            checked(out, false, &check.text)?;
            writeln!(out, "        {}", plain(fault))?;
        }
        Ok(())
    }
}
