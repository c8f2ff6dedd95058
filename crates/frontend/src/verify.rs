//! Checks a stored supervisor's proof, or model-checks a closed loop.

use std::fmt;
use std::path::PathBuf;

use omegasup::formats::{Format, Inputs};
use omegasup::model::{Model, Role};
use omegasup::supervisor::{Certification, CertifyError};
use omegasup::verify::{self, Counterexample, Fault, Property, Verification};
use omegasup::{BigUint, Supervisor};
use serde::Serialize;

use crate::counterexamples::{self, Saved};
use crate::failure::{Exit, Failure};
use crate::options::{Semantics, Strategy, refuse_for_reactive};
use crate::problem::Problem;
use crate::reactive;
use crate::reactive::problem::{Either, Loaded, Reactive};
use crate::stored::Stored;
use crate::style::{checked, headline};
use crate::supervised::Supervisors;
use crate::text::{counted, plain, score};
use crate::work::{Answer, Work};

/// Of the goals and assumptions that hold, and of the counterexamples, the text shows this many.
const MOST_SHOWN: usize = 5;
const ENFORCE_SPECS: &str = "if the supervisor is meant to run beside the specifications, as modular \
    ones and those of older CIF tools are, give --enforce-specs";

#[derive(clap::Args, Debug)]
pub struct Request {
    /// Let the specifications disable controllable events themselves, as modular supervisors
    /// expect. Otherwise they only watch
    #[arg(long)]
    pub enforce_specs: bool,

    /// Save the counterexamples, for `simulate --trace`
    #[arg(
        short,
        long,
        visible_alias = "counterexample",
        value_name = "FILE",
        help_heading = "Output"
    )]
    pub out: Option<PathBuf>,

    #[command(flatten)]
    pub semantics: Semantics,

    #[command(flatten)]
    pub supervisors: Supervisors,
}

#[derive(Serialize)]
pub struct Report {
    status: Verdict,
    method: Method,
    /// `None` where a proof made it needless to explore them.
    states: Option<String>,
    /// The condition of a stored supervisor's proof that fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    gap: Option<String>,
    supervisors: usize,
    checks: Vec<Check>,
    /// What might make it hold.
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Verdict {
    Holds,
    Fails,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Method {
    Proof,
    ModelChecking,
}

#[derive(Serialize)]
struct Check {
    #[serde(flatten)]
    property: Property,
    holds: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Counterexample>,
}

/// Returns the problem too.
pub fn run(
    inputs: Inputs,
    request: &Request,
    work: &Work,
) -> Result<(Either<Report, reactive::verify::Report>, Loaded), Failure> {
    if inputs.problem.as_deref().and_then(Format::from_path).is_some_and(Format::is_reactive)
        || matches!(request.supervisors.made, Some(Stored::Controller(_)))
    {
        let (report, problem) = prove(&inputs, request, work)?;
        return Ok((Either::Reactive(report), Loaded::Reactive(problem)));
    }
    request.out.as_deref().map(|path| work.files.check_writable(path)).transpose()?;
    let options = request.semantics.options(&Strategy::default());
    let (problem, stored) = request.supervisors.load_apart(inputs, &options, work)?;
    let mut options = verify::Options::from(&options);
    options.enforce_specs = request.enforce_specs;
    let report = match &stored {
        Some(supervisor) => Report::of_supervisor(supervisor, &problem, &options, work)?,
        None => Report::of_model(&problem, &options, work)?,
    };
    if let Some(path) = &request.out {
        let found = report.checks.iter().filter_map(|check| check.counterexample.clone());
        work.save(path, Saved::new(found.collect(), &options, false).text());
    }
    Ok((Either::Events(report), Loaded::Events(problem.into())))
}

/// The same for a GR(1) specification and its controller.
fn prove(
    inputs: &Inputs,
    request: &Request,
    work: &Work,
) -> Result<(reactive::verify::Report, Reactive), Failure> {
    refuse_for_reactive(&[
        (request.enforce_specs, "--enforce-specs", "it has no events to disable"),
        (request.out.is_some(), "--out", "its controller is proved step by step, without runs"),
    ])?;
    let reading = request.semantics.reactive(&Strategy::default())?.reading;
    let Loaded::Reactive(problem) = Loaded::from(inputs, work)? else {
        return Err(Failure::input(
            "the controller is for a GR(1) specification, which this is not",
        ));
    };
    Ok((reactive::verify::run(&problem, &request.supervisors, reading, work)?, problem))
}

impl Report {
    /// Checks the proof of a synthesized supervisor.
    pub fn of_supervisor(
        supervisor: &Supervisor,
        problem: &Problem,
        options: &verify::Options,
        work: &Work,
    ) -> Result<Self, Failure> {
        let Certification { checks, states, gap, .. } = supervisor
            .certify(&problem.model, options, &work.monitor)
            .map_err(|error| match error {
                CertifyError::Unfit(cause) => cause.into(),
                CertifyError::Unchecked(cause) => problem.blame(cause),
                other => Failure::input(other),
            })?;
        let explored = gap.is_some() && states.is_some();
        let method = if explored { Method::ModelChecking } else { Method::Proof };
        Ok(Self {
            method,
            gap: gap.filter(|_| explored),
            ..Self::new(&problem.model, 1, checks, states, options)
        })
    }

    /// Model-checks a problem under the supervisors that it holds.
    fn of_model(
        problem: &Problem,
        options: &verify::Options,
        work: &Work,
    ) -> Result<Self, Failure> {
        let model = &problem.model;
        let Verification { checks, states, .. } =
            verify::verify(model, options, &work.monitor).map_err(|error| problem.blame(error))?;
        let supervisors = model.automata.iter().filter(|it| it.role == Role::Supervisor).count();
        Ok(Self::new(model, supervisors, checks, Some(states), options))
    }

    fn new(
        model: &Model,
        supervisors: usize,
        checks: Vec<verify::Check>,
        states: Option<BigUint>,
        options: &verify::Options,
    ) -> Self {
        let check = |check: verify::Check| Check {
            property: check.property,
            holds: check.counterexample.is_none(),
            counterexample: check.counterexample,
        };
        let could_be_disabled =
            |check: &verify::Check| match check.counterexample.as_ref().map(|it| &it.fault) {
                Some(Fault::Forbidden { event, .. }) => {
                    model.events.iter().any(|it| it.name == *event && it.controllable)
                }
                _ => false,
            };
        let relies_on_specs = supervisors > 0 && checks.iter().any(could_be_disabled);
        let holds = checks.iter().all(|check| check.counterexample.is_none());
        Self {
            help: (relies_on_specs && !options.enforce_specs).then_some(ENFORCE_SPECS),
            status: if holds { Verdict::Holds } else { Verdict::Fails },
            method: Method::ModelChecking,
            states: states.map(|states| states.to_string()),
            gap: None,
            supervisors,
            checks: checks.into_iter().map(check).collect(),
        }
    }

    pub fn holds(&self) -> bool {
        self.status == Verdict::Holds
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
        let subject = match self.supervisors {
            0 => "the plant without a supervisor".to_owned(),
            count => format!("the plant under {}", counted(count, "supervisor")),
        };
        let states = self.states.as_ref().map(|states| format!(" ({})", counted(states, "state")));
        let text = format!("{} for {subject}{}", self.score(), states.unwrap_or_default());
        headline(out, self.holds(), if self.holds() { "verified" } else { "refuted" }, text)?;
        let (mut named, mut failed) = (0, 0);
        for Check { property, counterexample, .. } in &self.checks {
            let Some(counterexample) = counterexample else {
                let is_named = matches!(
                    property,
                    Property::Goal(_) | Property::Assumption(_) | Property::Reachable(_)
                );
                named += usize::from(is_named);
                if !is_named || named <= MOST_SHOWN {
                    checked(out, true, property)?;
                }
                continue;
            };
            checked(out, false, property)?;
            failed += 1;
            if failed <= MOST_SHOWN {
                counterexamples::write(out, counterexample)?;
            }
        }
        if named > MOST_SHOWN {
            let more = named - MOST_SHOWN;
            checked(
                out,
                true,
                format!("{more} more of the goals, assumptions and reachable sets"),
            )?;
        }
        if failed > MOST_SHOWN {
            writeln!(out, "--json and --out give all {failed} counterexamples")?;
        }
        if let Some(gap) = &self.gap {
            writeln!(
                out,
                "the supervisor's own proof fails, so it was model-checked: {}",
                plain(gap)
            )?;
        }
        self.help.iter().try_for_each(|help| writeln!(out, "help: {help}"))
    }
}
