//! `omegasup simulate` on a GR(1) controller, from a trace or at random.

use std::fmt;

use omegasup::formats::{Diagnostic, Sources};
use omegasup::model::SourceId;
use omegasup::reactive::{Controller, StepError};
use omegasup_frontend::failure::{Exit, Failure};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use super::protocol::Request;
use super::walk::{Liveness, Shown, Walk};
use crate::process::job::Answer;
use crate::recording::{Ending, Keep, Recorded, Recording};
use crate::stepping::{self, Values};

pub type Report = Recorded<Last, Shown>;

#[derive(Serialize)]
pub struct Last {
    inputs: Values,
    outputs: Values,
    #[serde(flatten)]
    liveness: Liveness,
}

struct Recorder<'a> {
    walk: Walk<'a>,
    recording: Recording<Shown>,
}

impl<'a> Recorder<'a> {
    fn new(controller: &'a Controller, keep: Keep) -> Self {
        Self { walk: Walk::new(controller), recording: Recording::new(keep) }
    }

    fn answer(&mut self, inputs: Values) -> Result<(), StepError> {
        self.walk.answer(&inputs)?;
        self.recording.run.extend(self.recording.keep.listing.then(|| self.walk.shown()));
        self.recording.add_to_trace(&Request::Inputs(inputs));
        Ok(())
    }

    fn finish(self, status: Ending, message: Option<String>) -> Report {
        let Shown { inputs, outputs, .. } = self.walk.shown();
        let last = Last { inputs, outputs, liveness: self.walk.liveness() };
        self.recording.finish(status, message, self.walk.steps, last)
    }
}

pub fn random(
    controller: &Controller,
    steps: u64,
    seed: u64,
    keep: Keep,
) -> Result<Report, Failure> {
    let mut chance = ChaCha8Rng::seed_from_u64(seed);
    let mut recorder = Recorder::new(controller, keep);
    for _ in 0..=steps {
        let Some(inputs) = recorder.walk.random_inputs(&mut chance)? else {
            let message = "no inputs meet the assumptions".to_owned();
            return Ok(recorder.finish(Ending::Deadlock, Some(message)));
        };
        recorder.answer(inputs).map_err(Failure::input)?;
    }
    Ok(recorder.finish(Ending::Ok, None))
}

pub fn trace(
    controller: &Controller,
    sources: &Sources,
    source: SourceId,
    keep: Keep,
) -> Result<Report, Failure> {
    let mut recorder = Recorder::new(controller, keep);
    for (line, span) in stepping::lines(&sources.get(source).text, source) {
        let fault = |cause: String| Failure::at(&Diagnostic::error(cause).at(span), sources);
        let inputs = match Request::parse(line).map_err(fault)? {
            None => continue,
            Some(Request::Inputs(inputs)) => inputs,
            Some(Request::Reset(inputs)) if !recorder.walk.has_started() => inputs,
            Some(_) => return Err(fault("expected inputs".to_owned())),
        };
        match recorder.answer(inputs) {
            Ok(()) => {}
            Err(cause @ StepError::Broken(_)) => {
                return Ok(recorder.finish(Ending::Refused, Some(cause.to_string())));
            }
            Err(cause) => return Err(fault(cause.to_string())),
        }
    }
    Ok(recorder.finish(Ending::Ok, None))
}

impl Answer for Report {
    fn exit(&self) -> Exit {
        self.exit_status()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nothing = Shown::default();
        for (state, before) in self.run.iter().zip([&nothing].into_iter().chain(&self.run)) {
            state.clone().changed_from(before).fmt(out)?;
        }
        self.write_ending(out)?;
        self.last.liveness.fmt(out)
    }
}
