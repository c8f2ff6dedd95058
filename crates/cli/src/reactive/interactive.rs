//! A simulation of a GR(1) controller in which the user is the environment.

use std::io::{self, IsTerminal};

use omegasup::reactive::Controller;
use omegasup_frontend::failure::Failure;
use omegasup_frontend::text::plain;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::protocol::Request;
use super::signals::{declared, listed};
use super::walk::Walk;
use crate::editor::Words;
use crate::output::console;
use crate::stepping::{self, Dialogue, Values};

const HELP: &str = "\
NAME=VALUE...           set inputs, and see the outputs that change; the other inputs stay
:step                   take a step in which all inputs stay
:random [N]             take N steps with inputs at random
:undo                   take back the last step
:reset [NAME=VALUE...]  start again, with these first inputs
:state                  show all inputs and outputs
:goals                  show how often each goal and assumption was met
:quit                   end, as Ctrl-D does
";

struct Session<'a> {
    walk: Walk<'a>,
    /// The inputs of each step with the walk before it.
    history: Vec<(Values, Walk<'a>)>,
    chance: ChaCha8Rng,
}

/// Returns the run as a trace.
pub fn run(controller: &Controller, seed: u64) -> Result<String, Failure> {
    let chance = ChaCha8Rng::seed_from_u64(seed);
    let mut session = Session { walk: Walk::new(controller), history: Vec::new(), chance };
    if io::stdin().is_terminal() {
        let inputs = listed(&declared(controller.inputs()));
        console::note(plain(format!("inputs: {inputs}")));
        console::note("Type the first inputs as NAME=VALUE, or :help.");
    }
    stepping::converse(&mut session)?;
    console::print(format!("\n{}", session.walk.liveness()))?;
    let steps = session.history.into_iter().map(|(inputs, _)| Request::Inputs(inputs));
    Ok(steps.map(|line| console::json_line(&line)).collect())
}

impl Dialogue for Session<'_> {
    fn words(&self) -> Words {
        let inputs = declared(self.walk.controller.inputs()).into_iter();
        Words { help: HELP, components: inputs.map(|it| it.name).collect(), ..Words::default() }
    }

    fn obey(&mut self, line: &str) -> Result<String, String> {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [":help"] => Ok(HELP.to_owned()),
            [":goals"] => Ok(self.walk.liveness().to_string()),
            [":undo"] => {
                self.walk = self.history.pop().ok_or("there is no step to take back")?.1;
                Ok(self.state())
            }
            [":random"] => self.wander(1),
            [":random", steps] => self.wander(stepping::random_steps(steps)?),
            _ => match Request::parse(line)? {
                Some(Request::Inputs(inputs)) => self.answer(self.walk.clone(), inputs),
                Some(Request::Reset(inputs)) => {
                    let shown = self.answer(Walk::new(self.walk.controller), inputs)?;
                    self.history.drain(..self.history.len() - 1);
                    Ok(shown)
                }
                Some(Request::Show) => Ok(self.state()),
                None => Ok(String::new()),
            },
        }
    }
}

impl<'a> Session<'a> {
    fn state(&self) -> String {
        match self.walk.has_started() {
            true => self.walk.shown().to_string(),
            false => "no inputs were given yet\n".to_owned(),
        }
    }

    fn wander(&mut self, steps: u32) -> Result<String, String> {
        let mut shown = String::new();
        for _ in 0..steps {
            match self.walk.random_inputs(&mut self.chance).map_err(|cause| cause.to_string())? {
                Some(inputs) => shown += &self.answer(self.walk.clone(), inputs)?,
                None => return Ok(shown + "deadlock: no inputs meet the assumptions\n"),
            }
        }
        Ok(shown)
    }

    /// Goes on from `before`, and shows what changes.
    fn answer(&mut self, before: Walk<'a>, inputs: Values) -> Result<String, String> {
        let mut walk = before.clone();
        walk.answer(&inputs).map_err(|cause| cause.to_string())?;
        let shown = walk.shown().changed_from(&before.shown());
        self.walk = walk;
        self.history.push((inputs, before));
        Ok(shown.to_string())
    }
}
