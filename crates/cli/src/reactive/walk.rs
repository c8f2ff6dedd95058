//! A play of a GR(1) controller in the making, and how often it has met each liveness formula.

use std::fmt;

use omegasup::Interrupted;
use omegasup::reactive::{Controller, Play, StepError};
use omegasup_frontend::text::plain;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use super::protocol;
use crate::stepping::Values;
use crate::tally::{self, Count, Tally};

#[derive(Clone)]
pub struct Walk<'a> {
    pub controller: &'a Controller,
    /// `None` before the first inputs.
    play: Option<Play<'a>>,
    /// Those after the start.
    pub steps: u64,
    goals: Vec<Count>,
    assumptions: Vec<Count>,
}

#[derive(Serialize)]
pub struct Liveness {
    goals: Tally,
    assumptions: Tally,
}

/// A state, which is the inputs of a step and the answer to them.
#[derive(Clone, Default, Serialize)]
pub struct Shown {
    step: u64,
    pub inputs: Values,
    pub outputs: Values,
}

impl<'a> Walk<'a> {
    pub fn new(controller: &'a Controller) -> Self {
        let goals = vec![Count::default(); controller.goals().count()];
        let assumptions = vec![Count::default(); controller.assumptions().count()];
        Self { controller, play: None, steps: 0, goals, assumptions }
    }

    pub fn liveness(&self) -> Liveness {
        Liveness {
            goals: Tally::new("goal", self.controller.goals(), &self.goals),
            assumptions: Tally::new("assumption", self.controller.assumptions(), &self.assumptions),
        }
    }

    pub fn has_started(&self) -> bool {
        self.play.is_some()
    }

    pub fn answer(&mut self, inputs: &Values) -> Result<(), StepError> {
        let play = protocol::answer(self.controller, self.play.as_ref(), inputs)?;
        if self.has_started() {
            self.steps += 1;
            tally::count(&mut self.goals, play.goals_met());
            tally::count(&mut self.assumptions, play.assumptions_met());
        }
        self.play = Some(play);
        Ok(())
    }

    /// Inputs that the assumptions allow; `None` if there are none.
    pub fn random_inputs(&self, chance: &mut ChaCha8Rng) -> Result<Option<Values>, Interrupted> {
        let inputs = match &self.play {
            Some(play) => play.random_inputs(|| chance.r#gen())?,
            None => self.controller.random_first_inputs(|| chance.r#gen())?,
        };
        Ok(inputs.map(Values::from_iter))
    }

    pub fn shown(&self) -> Shown {
        self.play.as_ref().map_or_else(Shown::default, |play| Shown {
            step: self.steps,
            inputs: play.inputs().collect(),
            outputs: play.outputs().collect(),
        })
    }
}

impl Shown {
    pub fn changed_from(self, before: &Self) -> Self {
        let inputs = self.inputs.changed_from(&before.inputs);
        Self { inputs, outputs: self.outputs.changed_from(&before.outputs), ..self }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [inputs, outputs] = [&self.inputs, &self.outputs]
            .map(|values| if values.is_empty() { "(no change)".to_owned() } else { plain(values) });
        writeln!(out, "  {:>4}  {inputs}  =>  {outputs}", self.step)
    }
}

impl fmt::Display for Liveness {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.goals, self.assumptions)
    }
}
