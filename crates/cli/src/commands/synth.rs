//! `omegasup synth`: from a problem to its supervisor.

use omegasup_frontend::failure::Exit;
use omegasup_frontend::problem::ProblemFile;
use omegasup_frontend::synth::{self, Request, Synthesized};

use crate::process::job::{self, Flags};

#[derive(clap::Args, Debug)]
pub struct Args {
    #[command(flatten)]
    problem: ProblemFile,

    #[command(flatten)]
    request: Request,

    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: Args) -> Exit {
    job::answer(args.flags, move |job| {
        let inputs = args.problem.for_synthesis(&args.request.solving.roles);
        let Synthesized { report, problem, made, .. } = synth::run(&inputs, &args.request, job)?;
        // Freeing a large model takes longer than the exit that follows.
        std::mem::forget((problem, made));
        Ok(report)
    })
}
