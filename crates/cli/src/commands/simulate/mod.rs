//! `omegasup simulate`: steps through a closed loop.

mod interactive;
mod replay;
mod script;
mod walk;

use std::fmt;
use std::path::{Path, PathBuf};

use omegasup::Supervisor;
use omegasup::formats::Sources;
use omegasup_frontend::counterexamples::Saved;
use omegasup_frontend::failure::{Exit, Failure};
use omegasup_frontend::options::{Semantics, Strategy};
use omegasup_frontend::problem::{ProblemFile, Roles};
use omegasup_frontend::supervised::Supervisors;
use serde::Serialize;

use crate::output::files::FILES;
use crate::process::job::{self, Answer, Flags, Job};
use crate::reactive;
use crate::reactive::problem::Loaded;
use crate::recording::Keep;
use crate::stepping::{self, Stored};

#[derive(clap::Args, Debug)]
#[command(mut_arg("path", |arg| arg.help("A stored supervisor (.osup), or a problem to synthesize one for")))]
#[command(mut_arg("json", |arg| arg.requires("script")))]
pub struct Args {
    #[command(flatten)]
    problem: ProblemFile,

    /// Follow a trace, or replay the counterexamples that `verify` or `explain` has saved
    #[arg(long, value_name = "FILE", group = "script")]
    trace: Option<PathBuf>,

    /// Take this many steps at random
    #[arg(long, value_name = "STEPS", group = "script")]
    random: Option<u64>,

    /// The same seed gives the same random steps
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Synthesize nothing: only the specifications and the given supervisors disable events
    #[arg(long, conflicts_with_all = ["patience", "director"])]
    as_is: bool,

    /// List the steps of a random run too
    #[arg(long, help_heading = "Output")]
    list: bool,

    /// Save the run as a trace
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    out: Option<PathBuf>,

    #[command(flatten)]
    semantics: Semantics,

    #[command(flatten)]
    strategy: Strategy,

    #[command(flatten)]
    supervisors: Supervisors,

    #[command(flatten)]
    roles: Roles,

    #[command(flatten)]
    flags: Flags,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Report {
    Walked(script::Report),
    Replayed(replay::Report),
    Played(reactive::simulate::Report),
}

pub fn run(args: Args) -> Exit {
    if args.trace.is_some() || args.random.is_some() {
        return job::answer(args.flags, move |job| follow_script(&args, job));
    }
    let (job, seed, out) = (Job::new(args.flags), args.seed, args.out.clone());
    let prepare = move |job: &Job| {
        // The steps may come from a file.
        FILES.protect(Path::new("/dev/stdin"))?;
        supervisor(&args, job)
    };
    let steered = job.run(prepare).and_then(|supervisor| {
        let trace = match &supervisor {
            Stored::Supervisor(supervisor) => interactive::run(supervisor, seed)?,
            Stored::Controller(controller) => reactive::interactive::run(controller, seed)?,
        };
        out.map_or(Ok(()), |path| FILES.write(&path, trace))
    });
    steered.map_or_else(|failure| job.fail(&failure), |()| Exit::Yes)
}

fn follow_script(args: &Args, job: &Job) -> Result<Report, Failure> {
    args.trace.as_deref().map(|path| FILES.protect(path)).transpose()?;
    let mut sources = Sources::default();
    let trace = args.trace.as_ref().map(|path| sources.read(path, None)).transpose();
    let trace = trace.map_err(|error| Failure::at(&error, &sources))?;
    if let Some((path, saved)) =
        args.trace.as_ref().zip(trace.and_then(|id| Saved::parse(&sources.get(id).text)))
    {
        return replay(args, saved.map_err(|cause| Failure::cannot("read", path, cause))?, job);
    }
    let supervisor = supervisor(args, job)?;
    job.monitor.begin("simulating");
    let keep = Keep { listing: args.list || trace.is_some(), trace: args.out.is_some() };
    let (steps, seed) = (args.random.unwrap_or(0), args.seed);
    let (run, report) = match &supervisor {
        Stored::Supervisor(supervisor) => {
            let mut report = match trace {
                Some(trace) => script::trace(supervisor, &sources, trace, keep)?,
                None => script::random(supervisor, steps, seed, keep).map_err(Failure::input)?,
            };
            (std::mem::take(&mut report.trace), Report::Walked(report))
        }
        Stored::Controller(controller) => {
            let mut report = match trace {
                Some(trace) => reactive::simulate::trace(controller, &sources, trace, keep)?,
                None => reactive::simulate::random(controller, steps, seed, keep)?,
            };
            (std::mem::take(&mut report.trace), Report::Played(report))
        }
    };
    if let Some(path) = &args.out {
        job.save(path, run);
    }
    Ok(report)
}

fn replay(args: &Args, saved: Saved, job: &Job) -> Result<Report, Failure> {
    if args.problem.path.as_deref().is_some_and(stepping::is_stored)
        || args.out.is_some()
        || args.strategy != Strategy::default()
    {
        return Err(Failure::advising(
            "a counterexample is replayed on the model that it was found in",
            "give the problem and any --supervisor as to `verify`, and no flags for synthesis or --out",
        ));
    }
    let mut options = args.semantics.options(&args.strategy);
    let mut problem = args.supervisors.load(args.problem.with(&args.roles), &mut options, job)?;
    if saved.unsupervised && args.supervisors.supervisor.is_empty() {
        problem.model = problem.model.without_supervisors();
    }
    replay::run(saved, &problem, &options, job).map(Report::Replayed)
}

/// What disables events: a stored supervisor, given ones, or one that is synthesized now.
fn supervisor(args: &Args, job: &Job) -> Result<Stored, Failure> {
    args.out.as_deref().map(|path| FILES.check_writable(path)).transpose()?;
    let (inputs, mut options) =
        (args.problem.with(&args.roles), args.semantics.options(&args.strategy));
    let as_is = args.as_is || !args.supervisors.supervisor.is_empty();
    if let Some(path) = inputs.problem.as_ref().filter(|path| stepping::is_stored(path)) {
        if as_is
            || args.roles != Roles::default()
            || (&args.semantics, &args.strategy) != (&Semantics::default(), &Strategy::default())
        {
            return Err(Failure::input(
                "a stored supervisor is complete: it takes no flags that change the problem",
            ));
        }
        return stepping::read_any(path);
    }
    if as_is {
        let problem = args.supervisors.load(inputs, &mut options, job)?;
        job.monitor.begin("encoding");
        return Supervisor::permitting_all(&problem.model, &job.monitor)
            .map(|it| Stored::Supervisor(it.into()))
            .map_err(|error| problem.blame(error));
    }
    let outcome = match Loaded::from(&args.problem.for_synthesis(&args.roles), job)? {
        Loaded::Events(problem) => problem.synthesize(&options, job)?.outcome,
        Loaded::Reactive(problem) => {
            let controller = problem.controller(args.semantics.reactive(&args.strategy)?, job)?;
            return Ok(Stored::Controller(controller.into()));
        }
    };
    outcome.map(|solution| Stored::Supervisor(solution.supervisor.into())).map_err(|cause| {
        Failure::unsolvable(
            format!("no supervisor exists; {cause}"),
            "--as-is simulates the model without one",
        )
    })
}

impl Answer for Report {
    fn exit(&self) -> Exit {
        match self {
            Self::Walked(report) => report.exit(),
            Self::Replayed(report) => report.exit(),
            Self::Played(report) => report.exit(),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Walked(report) => report.fmt(out),
            Self::Replayed(report) => report.fmt(out),
            Self::Played(report) => report.fmt(out),
        }
    }
}
