//! `omegasup convert`: a model in another format.

use std::fmt;
use std::path::PathBuf;

use omegasup_frontend::export::Target;
use omegasup_frontend::failure::Exit;
use omegasup_frontend::problem::{Problem, ProblemFile, Roles};
use omegasup_frontend::text::plain;
use serde::Serialize;

use crate::process::job::{self, Answer, Flags};

#[derive(clap::Args, Debug)]
pub struct Args {
    #[command(flatten)]
    problem: ProblemFile,

    /// The file to write: .cif, .wmod, .gen, .DES, .fsm, .hoa, .dot or .svg. Where a file holds one
    /// automaton, a model with more becomes a folder of that name
    #[arg(
        short,
        long,
        value_name = "FILE",
        required_unless_present = "target",
        help_heading = "Output"
    )]
    out: Option<PathBuf>,

    /// The same as --out
    #[arg(value_name = "FILE", conflicts_with = "out")]
    target: Option<PathBuf>,

    #[command(flatten)]
    roles: Roles,

    #[command(flatten)]
    flags: Flags,
}

#[derive(Serialize)]
#[serde(tag = "status", rename = "ok")]
struct Report {
    /// The one to open comes first.
    files: Vec<String>,
}

pub fn run(args: Args) -> Exit {
    job::answer(args.flags, move |job| {
        let target = Target::new(&args.out.or(args.target).unwrap_or_default(), job)?;
        let problem = Problem::load(&args.problem.with(&args.roles), job)?;
        job.monitor.begin("converting");
        let files = target.model(&problem.model, &problem, job)?;
        Ok(Report { files: files.iter().map(|path| path.display().to_string()).collect() })
    })
}

impl Answer for Report {}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files.iter().try_for_each(|file| writeln!(out, "wrote {}", plain(file)))
    }
}
