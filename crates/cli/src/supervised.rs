//! A problem with given supervisors, for `verify` and `simulate`.

use std::path::PathBuf;

use omegasup::formats::Inputs;
use omegasup::{Mode, Options};

use crate::failure::Failure;
use crate::problem::Problem;
use crate::process::job::Job;
use crate::stepping;

#[derive(clap::Args, Debug)]
pub struct Supervisors {
    /// One stored supervisor (.osup), or automata in any format [default: those that the problem
    /// holds, if any]
    #[arg(long, value_name = "FILE", num_args = 1.., help_heading = "Adding to the problem")]
    pub supervisor: Vec<PathBuf>,
}

impl Supervisors {
    /// The problem with these supervisors in it. A stored one lends `options` its variable order,
    /// in which its guards are known to be small.
    pub fn load(
        &self,
        mut inputs: Inputs,
        options: &mut Options,
        job: &Job,
    ) -> Result<Problem, Failure> {
        let stored = match &self.supervisor[..] {
            [only] if stepping::is_stored(only) => stepping::read_stored(only)?,
            files if files.iter().any(|file| stepping::is_stored(file)) => {
                return Err(Failure::advising(
                    "a stored supervisor cannot be combined with another",
                    "`synth --export FILE.cif` writes one that can",
                ));
            }
            files => {
                inputs.supervisors = files.to_vec();
                return Problem::load(&inputs, job);
            }
        };
        let mut problem = Problem::load(&inputs, job)?;
        if (stored.mode(), options.mode) == (Mode::Nonblocking, Mode::Omega) {
            job.warn_of(
                "this supervisor was made with --mode nonblocking, and promises no liveness",
            );
        }
        job.monitor.begin("guards");
        problem.model = stored.add_to(&problem.model, &job.monitor)?;
        if options.order.is_empty() {
            options.order = stored.order();
        }
        Ok(problem)
    }
}
