//! `omegasup explain`: why no supervisor exists, and what would help.

use std::path::PathBuf;
use std::sync::Arc;

use omegasup_frontend::counterexamples::Saved;
use omegasup_frontend::explain::{self, Finding, Report};
use omegasup_frontend::failure::{Exit, Failure};
use omegasup_frontend::options::{Semantics, Strategy, refuse_for_reactive};
use omegasup_frontend::problem::{Problem, ProblemFile, Roles};

use crate::output::console;
use crate::output::files::FILES;
use crate::process::job::{Flags, Job};
use crate::reactive;
use crate::reactive::problem::{Either, Loaded};

#[derive(clap::Args, Debug)]
pub struct Args {
    #[command(flatten)]
    problem: ProblemFile,

    /// Save the run in which the plant wins, for `simulate --trace`
    #[arg(
        short,
        long,
        visible_alias = "counterexample",
        value_name = "FILE",
        help_heading = "Output"
    )]
    out: Option<PathBuf>,

    #[command(flatten)]
    semantics: Semantics,

    #[command(flatten)]
    roles: Roles,

    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: Args) -> Exit {
    let job = Job::new(args.flags);
    job.conclude(explain_either(args, &job))
}

fn explain_either(
    args: Args,
    job: &Arc<Job>,
) -> Result<Either<Report, reactive::explain::Report>, Failure> {
    args.out.as_deref().map(|path| FILES.check_writable(path)).transpose()?;
    let inputs = args.problem.for_synthesis(&args.roles);
    match job.run(move |job| Loaded::from(&inputs, job))? {
        Loaded::Events(problem) => investigate(args, *problem, job).map(Either::Events),
        Loaded::Reactive(problem) => {
            let reason = "the conflict is a set of lines, not a run";
            refuse_for_reactive(&[(args.out.is_some(), "--out", reason)])?;
            let options = args.semantics.reactive(&Strategy::default())?;
            job.run(move |job| reactive::explain::run(&problem, &options, job))
                .map(Either::Reactive)
        }
    }
}

fn investigate(args: Args, problem: Problem, job: &Arc<Job>) -> Result<Report, Failure> {
    let json = args.flags.json;
    let conflict = job.run(move |job| {
        let conflict = explain::find(problem, &args.semantics, job)?;
        if let Some(path) = &args.out {
            let runs = conflict.iter().filter_map(|conflict| conflict.explanation.run.clone());
            let options = args.semantics.options(&Strategy::default());
            job.save(path, Saved::new(runs.collect(), &(&options).into(), true).text());
        }
        Ok(conflict)
    })?;
    let Some(conflict) = conflict else { return Ok(Report::Solved) };
    let explanation = conflict.explanation.clone();
    if !json {
        Exit::No.after(console::print(Finding(&explanation)))?;
    }
    Report::of(explanation, job.run(move |job| conflict.advise(job)), job)
}
