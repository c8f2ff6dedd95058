//! Takes saved counterexamples on a model, which may have been mended since.

use std::fmt;

use omegasup::verify::{self, Counterexample, Replay};
use omegasup_frontend::counterexamples::{self, Saved};
use omegasup_frontend::failure::{Exit, Failure};
use omegasup_frontend::problem::Problem;
use omegasup_frontend::style::headline;
use serde::Serialize;

use crate::process::job::{Answer, Job};

#[derive(Serialize)]
pub struct Report {
    status: &'static str,
    replays: Vec<Replayed>,
}

#[derive(Serialize)]
struct Replayed {
    #[serde(flatten)]
    outcome: Replay,
    counterexample: Counterexample,
}

pub fn run(
    saved: Saved,
    problem: &Problem,
    options: &omegasup::Options,
    job: &Job,
) -> Result<Report, Failure> {
    job.monitor.begin("replaying");
    let mut options = verify::Options::from(options);
    saved.apply_to(&mut options);
    let mut replays = Vec::new();
    for counterexample in saved.counterexamples {
        let outcome = verify::replay(&problem.model, &counterexample, &options, &job.monitor);
        replays.push(Replayed {
            outcome: outcome.map_err(|error| problem.blame(error))?,
            counterexample,
        });
    }
    let confirmed = replays.iter().all(|replay| replay.outcome == Replay::Confirmed);
    Ok(Report { status: if confirmed { "ok" } else { "refused" }, replays })
}

impl Answer for Report {
    fn exit(&self) -> Exit {
        Exit::yes_if(self.status == "ok")
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.replays.is_empty() {
            writeln!(out, "the file holds no counterexample")?;
        }
        for Replayed { outcome, counterexample } in &self.replays {
            let confirmed = *outcome == Replay::Confirmed;
            headline(out, confirmed, if confirmed { "replayed" } else { "not replayed" }, outcome)?;
            counterexamples::write(out, counterexample)?;
        }
        Ok(())
    }
}
