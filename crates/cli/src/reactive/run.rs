//! `omegasup run` on a GR(1) controller: a JSON line with inputs gets one with outputs.

use omegasup::reactive::{Controller, Play, StepError};
use omegasup_frontend::failure::Failure;
use serde::Serialize;

use super::protocol::{self, Request};
use super::signals::{Signals, declared};
use crate::output::console;
use crate::stepping::{self, Refusal, Values};

#[derive(Serialize)]
struct Greeting {
    ok: bool,
    signals: Signals,
}

#[derive(Serialize)]
struct Reply<'a> {
    ok: bool,
    #[serde(flatten)]
    refusal: Option<Refusal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outputs: Option<Values>,
    #[serde(flatten)]
    position: Option<Position<'a>>,
}

#[derive(Serialize)]
struct Position<'a> {
    inputs: Values,
    goals_met: Vec<&'a str>,
    pursuing: Option<&'a str>,
}

pub fn run(controller: &Controller, brief: bool) -> Result<(), Failure> {
    let [inputs, outputs] = [declared(controller.inputs()), declared(controller.outputs())];
    console::print_json(&Greeting { ok: true, signals: Signals { inputs, outputs } })?;
    let mut play = None;
    stepping::serve(|line| {
        let request = line.and_then(|line| Request::from_json(&line)).map_err(Refusal::bad_request);
        let refusal = request.and_then(|request| serve(controller, &mut play, request)).err();
        Reply {
            ok: refusal.is_none(),
            refusal,
            outputs: play.as_ref().map(|play| play.outputs().collect()),
            position: play.as_ref().filter(|_| !brief).map(Position::of),
        }
    })
}

fn serve<'a>(
    controller: &'a Controller,
    play: &mut Option<Play<'a>>,
    request: Request,
) -> Result<(), Refusal> {
    let answered = match request {
        Request::Inputs(inputs) => protocol::answer(controller, play.as_ref(), &inputs),
        Request::Reset(inputs) => protocol::answer(controller, None, &inputs),
        Request::Show => return Ok(()),
    };
    *play = Some(answered.map_err(|cause| {
        let error = match cause {
            StepError::UnknownInput(_) | StepError::BadValue { .. } => "bad_values",
            StepError::Undetermined(_) => "ambiguous",
            StepError::Broken(_) => "assumption_broken",
            _ => "failed",
        };
        Refusal { error, message: cause.to_string() }
    })?);
    Ok(())
}

impl<'a> Position<'a> {
    fn of(play: &Play<'a>) -> Self {
        let goals = play.controller().goals().zip(play.goals_met());
        Self {
            inputs: play.inputs().collect(),
            goals_met: goals.filter(|(_, met)| *met).map(|(name, _)| name).collect(),
            pursuing: play.pursued_goal(),
        }
    }
}
