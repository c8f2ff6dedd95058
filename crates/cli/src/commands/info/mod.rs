//! `omegasup info`: what was read.

mod report;

use std::path::{Path, PathBuf};
use std::time::Duration;

use omegasup::formats::Inputs;
use omegasup::{BigUint, Error, Interrupted, Monitor, Options};
use omegasup_encoding::{self as encoding, Layout};
use omegasup_frontend::export::Target;
use omegasup_frontend::failure::{Exit, Failure};
use omegasup_frontend::options::refuse_for_reactive;
use omegasup_frontend::problem::{Problem, ProblemFile, Roles};

use self::report::Report;
use crate::process::job::{self, Flags, Job};
use crate::reactive;
use crate::reactive::problem::{Either, Loaded};

/// How long the reachable states are sought unless the user asks for them.
const GLANCE: Duration = Duration::from_secs(2);
const REACHABLE: &str = "Count the reachable states even if that takes over two seconds. With a CIF \
                         predicate: a set that must stay reachable";

// Here `--reachable` is also a switch.
#[derive(clap::Args, Debug)]
#[command(
    mut_arg("reachable", |arg| arg.num_args(0..=1).default_missing_value("").help(REACHABLE)),
    mut_arg("path", |arg| arg.required_unless_present("reachable"))
)]
pub struct Args {
    #[command(flatten)]
    problem: ProblemFile,

    /// The automaton for --export, if the model has several
    #[arg(long, value_name = "NAME", requires = "export", help_heading = "Output")]
    component: Option<String>,

    /// Draw one automaton (.svg, .dot), or write it in another format. May be repeated
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    export: Vec<PathBuf>,

    /// Give the variable order that the model's structure suggests, in the form that --order takes
    #[arg(long, help_heading = "Output")]
    print_order: bool,

    #[command(flatten)]
    roles: Roles,

    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: Args) -> Exit {
    job::answer(args.flags, move |job| describe(&args, job))
}

fn describe(args: &Args, job: &Job) -> Result<Either<Report, reactive::info::Report>, Failure> {
    let targets = Target::all(&args.export, job)?;
    let mut inputs = args.problem.with(&args.roles);
    let insists = take_switch(&mut inputs);
    let problem = match Loaded::from(&inputs, job)? {
        Loaded::Events(problem) => problem,
        Loaded::Reactive(problem) => {
            refuse_for_reactive(&[
                (!targets.is_empty(), "--export", "it has no automaton to draw"),
                (insists, "--reachable", "`synth` counts the states that its plays reach"),
            ])?;
            return reactive::info::run(&problem, args.print_order, job).map(Either::Reactive);
        }
    };
    for target in targets {
        job.monitor.begin("exporting");
        let id = problem.component(args.component.as_deref(), "name it with --component")?;
        target.component(id, &problem, job)?;
    }
    let mut report = Report::new(&problem.model);
    job.monitor.begin("ordering");
    match Layout::of(&problem.model, &encoding::Options::default()) {
        Ok(layout) => {
            report.state_space = Some(layout.state_space().to_string());
            report.bits = Some(layout.bits());
            report.order = args.print_order.then(|| layout.order());
            report.reachable_states =
                explore(&problem, insists, job)?.map(|count| count.to_string());
        }
        Err(cause) => job.warn_of(cause),
    }
    Ok(Either::Events(report))
}

/// Whether `--reachable` was given without a predicate: alone, or just before the problem's file.
fn take_switch(inputs: &mut Inputs) -> bool {
    let (given, has_plant) = (inputs.reachable.len(), inputs.plant.len() + inputs.assume.len() > 0);
    inputs.reachable.retain(|text| !text.is_empty());
    if inputs.problem.is_none() {
        let file =
            inputs.reachable.iter().rposition(|text| !has_plant || Path::new(text).is_file());
        inputs.problem = file.map(|at| inputs.reachable.remove(at).into());
    }
    inputs.reachable.len() < given
}

/// The number of reachable states, and the warnings that only they reveal.
fn explore(problem: &Problem, insist: bool, job: &Job) -> Result<Option<BigUint>, Failure> {
    let mut limits = omegasup::Limits::default();
    limits.time = Some(GLANCE);
    let monitor = if insist { job.monitor.clone() } else { Monitor::new(limits) };
    job.monitor.begin("exploring");
    match omegasup::inspect(&problem.model, &Options::default(), &monitor) {
        Ok(inspection) => {
            problem.warn(&inspection.warnings, job);
            Ok(Some(inspection.reachable_states))
        }
        Err(Error::Interrupted(Interrupted::Time)) if !insist => Ok(None),
        Err(error) => Err(problem.blame(error)),
    }
}
