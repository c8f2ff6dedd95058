//! `omegasup verify`: checks a stored supervisor's proof, or model-checks a closed loop.

use omegasup_frontend::failure::Exit;
use omegasup_frontend::problem::{ProblemFile, Roles};
use omegasup_frontend::verify::{self, Request};

use crate::process::job::{self, Flags};

#[derive(clap::Args, Debug)]
pub struct Args {
    #[command(flatten)]
    problem: ProblemFile,

    #[command(flatten)]
    request: Request,

    #[command(flatten)]
    roles: Roles,

    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: Args) -> Exit {
    job::answer(args.flags, move |job| {
        Ok(verify::run(args.problem.with(&args.roles), &args.request, job)?.0)
    })
}
