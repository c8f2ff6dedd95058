//! Simulations that need no user: of a trace, or at random.

use std::fmt;

use omegasup::Supervisor;
use omegasup::formats::{Diagnostic, Sources};
use omegasup::model::SourceId;
use omegasup::supervisor::ControllerError;
use omegasup_frontend::failure::{Exit, Failure};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use super::walk::{self, Shown, Walk};
use crate::process::job::Answer;
use crate::recording::{Ending, Keep, Recorded, Recording};
use crate::stepping::{self, Request, Values};
use crate::tally::Tally;

pub type Report = Recorded<Last, Shown>;

#[derive(Serialize)]
pub struct Last {
    state: Values,
    goals: Tally,
}

struct Recorder<'a> {
    walk: Walk<'a>,
    recording: Recording<Shown>,
}

impl<'a> Recorder<'a> {
    fn start(
        supervisor: &'a Supervisor,
        values: Values,
        keep: Keep,
    ) -> Result<Self, ControllerError> {
        let walk = Walk::start(supervisor, &values)?;
        let mut recording = Recording::new(keep);
        recording.run.extend(keep.listing.then(|| walk.shown_start()));
        recording.add_to_trace(&Request::Reset(values));
        Ok(Self { walk, recording })
    }

    fn step(&mut self, event: String, values: Values) -> Result<(), ControllerError> {
        if self.recording.keep.listing {
            self.recording.run.push(self.walk.shown_step(&event, &values)?);
        } else {
            self.walk.step(&event, &values)?;
        }
        self.recording.add_to_trace(&Request::Step(event, values));
        Ok(())
    }

    fn finish(self, status: Ending, message: Option<String>) -> Report {
        let last = Last { state: Values::of(&self.walk.controller), goals: self.walk.tally() };
        self.recording.finish(status, message, self.walk.steps, last)
    }
}

pub fn random(
    supervisor: &Supervisor,
    steps: u64,
    seed: u64,
    keep: Keep,
) -> Result<Report, ControllerError> {
    let mut chance = ChaCha8Rng::seed_from_u64(seed);
    let mut recorder =
        Recorder::start(supervisor, walk::random_start(supervisor, &mut chance)?, keep)?;
    for _ in 0..steps {
        let Some((event, values)) = recorder.walk.random_step(&mut chance)? else {
            return Ok(recorder.finish(Ending::Deadlock, Some("no event is enabled".to_owned())));
        };
        recorder.step(event, values)?;
    }
    Ok(recorder.finish(Ending::Ok, None))
}

pub fn trace(
    supervisor: &Supervisor,
    sources: &Sources,
    source: SourceId,
    keep: Keep,
) -> Result<Report, Failure> {
    let fault = |cause: String, span| Failure::at(&Diagnostic::error(cause).at(span), sources);
    let mut requests = Vec::new();
    for (line, span) in stepping::lines(&sources.get(source).text, source) {
        let request = parse(line, supervisor).map_err(|cause| fault(cause, Some(span)))?;
        requests.extend(request.map(|request| (request, Some(span))));
    }
    let (start, span) = match requests.first() {
        Some((Request::Reset(values), span)) => (values.clone(), *span),
        _ => (Values::default(), None),
    };
    let mut recorder = Recorder::start(supervisor, start, keep).map_err(|cause| {
        let help = "a trace names its initial state on its first line: `:reset NAME=VALUE...`";
        Failure::at(&Diagnostic::error(cause.to_string()).at(span).help(help), sources)
    })?;
    for (request, span) in requests.into_iter().skip(usize::from(span.is_some())) {
        let Request::Step(event, values) = request else {
            return Err(fault("expected an event".to_owned(), span));
        };
        match recorder.step(event, values) {
            Ok(()) => {}
            Err(cause @ (ControllerError::Disabled(..) | ControllerError::NoSuchState)) => {
                return Ok(recorder.finish(Ending::Refused, Some(cause.to_string())));
            }
            Err(cause) => return Err(fault(cause.to_string(), span)),
        }
    }
    Ok(recorder.finish(Ending::Ok, None))
}

/// A line of a trace or of the user's: JSON, or words. `None` if it is blank or a comment.
pub fn parse(line: &str, supervisor: &Supervisor) -> Result<Option<Request>, String> {
    // Whatever characters an event's name has, it may stand alone on a line without quotes.
    if supervisor.events().binary_search_by(|event| event.name().cmp(line)).is_ok() {
        return Ok(Some(Request::Step(line.to_owned(), Values::default())));
    }
    if line.starts_with('{') {
        return Request::from_json(line).map(Some);
    }
    let words = shlex::split(line).ok_or("a quotation is not closed")?;
    let Some((first, rest)) = words.split_first() else { return Ok(None) };
    Ok(Some(match (first.as_str(), rest) {
        (":reset", _) => Request::Reset(Values::parse(rest)?),
        (":why", [event]) => Request::Why(event.clone()),
        (":state", []) => Request::Show,
        _ if line.starts_with(':') => return Err(format!("`{line}` is no command")),
        _ => Request::Step(first.clone(), Values::parse(rest)?),
    }))
}

impl Answer for Report {
    fn exit(&self) -> Exit {
        self.exit_status()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.run.iter().try_for_each(|step| step.fmt(out))?;
        self.write_ending(out)?;
        self.last.goals.fmt(out)
    }
}
