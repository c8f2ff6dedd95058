//! A simulation that the user steers, line by line.

use std::io::{self, IsTerminal};

use omegasup::Supervisor;
use omegasup::supervisor::ControllerError;
use omegasup_frontend::failure::Failure;
use omegasup_frontend::text::plain;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::script;
use super::walk::{self, Shown, Walk};
use crate::editor::Words;
use crate::output::console;
use crate::stepping::{self, Dialogue, Request, Values};

const HELP: &str = "\
EVENT [NAME=VALUE...]   take a step; the values say where to, if the plant has a choice
:random [N]             take N steps at random
:why EVENT              say why an event is disabled
:undo                   take back the last step
:reset [NAME=VALUE...]  start again, in the initial state that has these values
:state                  show the whole state
:goals                  show how often each goal was met
:quit                   end, as Ctrl-D does
";

struct Session<'a> {
    walk: Walk<'a>,
    start: Values,
    /// Each step with the walk before it.
    history: Vec<(Request, Walk<'a>)>,
    chance: ChaCha8Rng,
}

/// Returns the run as a trace.
pub fn run(supervisor: &Supervisor, seed: u64) -> Result<String, Failure> {
    let mut chance = ChaCha8Rng::seed_from_u64(seed);
    let start = walk::random_start(supervisor, &mut chance).map_err(Failure::input)?;
    let walk = Walk::start(supervisor, &start).map_err(Failure::input)?;
    let mut session = Session { walk, start, history: Vec::new(), chance };
    if io::stdin().is_terminal() {
        console::note("Type an event to take a step, or :help. Tab completes.");
    }
    if !session.start.is_empty() {
        console::note("This is one of several initial states; :reset NAME=VALUE... picks another.");
    }
    console::print(session.walk.shown_start().to_string() + &session.enabled())?;
    stepping::converse(&mut session)?;
    console::print(format!("\n{}", session.walk.tally()))?;
    let steps = session.history.into_iter().map(|(step, _)| step);
    Ok([Request::Reset(session.start)]
        .into_iter()
        .chain(steps)
        .map(|line| console::json_line(&line))
        .collect())
}

impl Dialogue for Session<'_> {
    fn words(&self) -> Words {
        let controller = &self.walk.controller;
        let events = controller.supervisor().events().iter();
        Words {
            help: HELP,
            enabled: controller.enabled().iter().map(|event| event.name().to_owned()).collect(),
            events: events.map(|event| event.name().to_owned()).collect(),
            components: controller.state().map(|(name, _)| name.to_owned()).collect(),
        }
    }

    fn obey(&mut self, line: &str) -> Result<String, String> {
        let served = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [":help"] => Ok(HELP.to_owned()),
            [":goals"] => Ok(self.walk.tally().to_string()),
            [":undo"] => {
                self.walk = self.history.pop().ok_or("there is no step to take back")?.1;
                self.serve(Request::Show)
            }
            [":random"] => self.wander(1),
            [":random", steps] => self.wander(stepping::random_steps(steps)?),
            _ => match script::parse(line, self.walk.controller.supervisor())? {
                Some(request) => self.serve(request),
                None => Ok(String::new()),
            },
        };
        served.map_err(|cause| cause.to_string())
    }
}

impl Session<'_> {
    fn serve(&mut self, request: Request) -> Result<String, ControllerError> {
        let shown = match request {
            Request::Step(event, values) => self.step(event, values)?.to_string(),
            Request::Reset(values) => {
                self.walk = Walk::start(self.walk.controller.supervisor(), &values)?;
                self.start = values;
                self.history.clear();
                self.walk.shown_start().to_string()
            }
            Request::Why(event) => {
                let reason = self.walk.controller.why_disabled(&event)?;
                let verdict = reason.map_or("enabled".to_owned(), |why| format!("disabled: {why}"));
                return Ok(plain(format!("`{event}` is {verdict}")) + "\n");
            }
            Request::Show => format!("state: {}\n", plain(Values::of(&self.walk.controller))),
        };
        Ok(shown + &self.enabled())
    }

    fn step(&mut self, event: String, values: Values) -> Result<Shown, ControllerError> {
        let before = self.walk.clone();
        let shown = self.walk.shown_step(&event, &values)?;
        self.history.push((Request::Step(event, values), before));
        Ok(shown)
    }

    fn wander(&mut self, steps: u32) -> Result<String, ControllerError> {
        let mut shown = String::new();
        for _ in 0..steps {
            let Some((event, values)) = self.walk.random_step(&mut self.chance)? else { break };
            shown += &self.step(event, values)?.to_string();
        }
        Ok(shown + &self.enabled())
    }

    fn enabled(&self) -> String {
        let enabled = self.walk.controller.enabled();
        let list = |(label, controllable)| {
            let events = enabled.iter().filter(|event| event.is_controllable() == controllable);
            let names: Vec<_> = events.map(|event| plain(event.name())).collect();
            (!names.is_empty()).then(|| format!("{label}: {}\n", names.join(", ")))
        };
        if enabled.is_empty() {
            return "deadlock: no event is enabled\n".to_owned();
        }
        [("controllable", true), ("uncontrollable", false)].into_iter().filter_map(list).collect()
    }
}
