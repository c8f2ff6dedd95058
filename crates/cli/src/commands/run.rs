//! `omegasup run`: a controller that answers each JSON line with one.

use std::path::PathBuf;

use omegasup::Supervisor;
use omegasup::supervisor::{Controller, ControllerError, Event};
use omegasup_frontend::failure::{Exit, Failure};
use serde::Serialize;

use crate::output::console;
use crate::reactive;
use crate::stepping::{self, Refusal, Request, Stored, Values};

#[derive(clap::Args, Debug)]
pub struct Args {
    /// A supervisor or a GR(1) controller that `synth --out` has stored
    #[arg(value_name = "FILE.osup")]
    supervisor: PathBuf,

    /// Answer with the enabled events or the outputs alone, without the state and the goals
    #[arg(long)]
    brief: bool,
}

#[derive(Serialize)]
struct Reply<'a> {
    ok: bool,
    #[serde(flatten)]
    refusal: Option<Refusal>,
    #[serde(flatten)]
    reason: Option<Reason>,
    #[serde(flatten)]
    events: Option<Events<'a>>,
    #[serde(flatten)]
    position: Option<Position<'a>>,
}

#[derive(Serialize)]
struct Reason {
    why: Option<String>,
}

#[derive(Serialize)]
struct Events<'a> {
    enabled: Vec<&'a str>,
    controllable: Vec<&'a str>,
}

#[derive(Serialize)]
struct Position<'a> {
    state: Values,
    goals_met: Vec<&'a str>,
    pursuing: Option<&'a str>,
}

struct Server<'a> {
    supervisor: &'a Supervisor,
    /// `None` until the client has said in which of several initial states the plant is.
    controller: Option<Controller<'a>>,
    brief: bool,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let supervisor = match stepping::read_any(&args.supervisor)? {
        Stored::Supervisor(supervisor) => supervisor,
        Stored::Controller(controller) => {
            return reactive::run::run(&controller, args.brief).map(|()| Exit::Yes);
        }
    };
    let mut server = Server { supervisor: &supervisor, controller: None, brief: args.brief };
    console::print_json(&server.reply(Ok(Request::Reset(Values::default()))))?;
    stepping::serve(|line| server.reply(line.and_then(|line| Request::from_json(&line))))?;
    Ok(Exit::Yes)
}

impl<'a> Server<'a> {
    fn reply(&mut self, request: Result<Request, String>) -> Reply<'a> {
        let request = request.map_err(Refusal::bad_request);
        let (reason, refusal) = match request.and_then(|request| Ok(self.serve(request)?)) {
            Ok(reason) => (reason, None),
            Err(refusal) => (None, Some(refusal)),
        };
        Reply {
            ok: refusal.is_none(),
            refusal,
            reason,
            events: self.controller.as_ref().map(Events::of),
            position: self.controller.as_ref().filter(|_| !self.brief).map(Position::of),
        }
    }

    fn serve(&mut self, request: Request) -> Result<Option<Reason>, ControllerError> {
        match request {
            Request::Reset(values) => {
                self.controller =
                    Some(values.as_pairs(|pairs| self.supervisor.controller_in(pairs))?);
            }
            Request::Step(event, values) => {
                values.as_pairs(|pairs| self.started()?.step_to(&event, pairs))?
            }
            Request::Why(event) => {
                let why = self.started()?.why_disabled(&event)?.map(|reason| reason.to_string());
                return Ok(Some(Reason { why }));
            }
            Request::Show => drop(self.started()?),
        }
        Ok(None)
    }

    fn started(&mut self) -> Result<&mut Controller<'a>, ControllerError> {
        let controller = self.controller.take().map_or_else(|| self.supervisor.controller(), Ok)?;
        Ok(self.controller.insert(controller))
    }
}

impl<'a> Events<'a> {
    fn of(controller: &Controller<'a>) -> Self {
        let enabled = controller.enabled();
        let controllable = enabled.iter().filter(|event| event.is_controllable());
        Self {
            controllable: controllable.map(|event| event.name()).collect(),
            enabled: enabled.into_iter().map(Event::name).collect(),
        }
    }
}

impl<'a> Position<'a> {
    fn of(controller: &Controller<'a>) -> Self {
        let goals = controller.supervisor().goals().zip(controller.goals_met());
        Self {
            state: Values::of(controller),
            goals_met: goals.filter(|(_, met)| *met).map(|(name, _)| name).collect(),
            pursuing: controller.pursued_goal(),
        }
    }
}

impl From<ControllerError> for Refusal {
    fn from(cause: ControllerError) -> Self {
        let error = match cause {
            ControllerError::UnknownEvent(_) => "unknown_event",
            ControllerError::Disabled(..) => "disabled",
            ControllerError::Ambiguous(_) => "ambiguous",
            _ => "bad_values",
        };
        Self { error, message: cause.to_string() }
    }
}
