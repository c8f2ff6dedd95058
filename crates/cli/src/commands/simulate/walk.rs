//! A run of a closed loop in the making, and how often it has met each goal.

use std::fmt;

use omegasup::Supervisor;
use omegasup::supervisor::{Controller, ControllerError};
use omegasup_frontend::text::plain;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use crate::stepping::Values;
use crate::tally::{self, Count, Tally};

/// Of the states that the plant can choose from, chance picks among this many.
const MOST_CHOICES: usize = 256;

#[derive(Clone)]
pub struct Walk<'a> {
    pub controller: Controller<'a>,
    pub steps: u64,
    counts: Vec<Count>,
}

/// A step with what it changed, or the start with the whole state.
#[derive(Serialize)]
pub struct Shown {
    event: Option<String>,
    changes: Values,
}

impl<'a> Walk<'a> {
    pub fn start(supervisor: &'a Supervisor, values: &Values) -> Result<Self, ControllerError> {
        let controller = values.as_pairs(|pairs| supervisor.controller_in(pairs))?;
        Ok(Self { controller, steps: 0, counts: vec![Count::default(); supervisor.goals().len()] })
    }

    pub fn step(&mut self, event: &str, values: &Values) -> Result<(), ControllerError> {
        values.as_pairs(|pairs| self.controller.step_to(event, pairs))?;
        self.steps += 1;
        tally::count(&mut self.counts, self.controller.goals_met());
        Ok(())
    }

    pub fn shown_start(&self) -> Shown {
        Shown { event: None, changes: Values::of(&self.controller) }
    }

    pub fn shown_step(&mut self, event: &str, values: &Values) -> Result<Shown, ControllerError> {
        let before = Values::of(&self.controller);
        self.step(event, values)?;
        let changes = Values::of(&self.controller).changed_from(&before);
        Ok(Shown { event: Some(event.to_owned()), changes })
    }

    /// An enabled event and where it leads; `None` in a deadlock.
    pub fn random_step(
        &self,
        chance: &mut ChaCha8Rng,
    ) -> Result<Option<(String, Values)>, ControllerError> {
        let Some(event) = self.controller.enabled().choose(chance).map(|event| event.name()) else {
            return Ok(None);
        };
        let successors = self.controller.successors(event, &[], MOST_CHOICES)?;
        Ok(Some((event.to_owned(), pick(&successors, chance))))
    }

    pub fn tally(&self) -> Tally {
        Tally::new("goal", self.controller.supervisor().goals(), &self.counts)
    }
}

pub fn random_start(
    supervisor: &Supervisor,
    chance: &mut ChaCha8Rng,
) -> Result<Values, ControllerError> {
    Ok(pick(&supervisor.controllers(&[], MOST_CHOICES)?, chance))
}

/// What tells one of the states from the others.
fn pick(states: &[Controller<'_>], chance: &mut ChaCha8Rng) -> Values {
    states.choose(chance).filter(|_| states.len() > 1).map(Values::of).unwrap_or_default()
}

impl fmt::Display for Shown {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = format!("  {:<12} {}", self.event.as_deref().unwrap_or("(start)"), self.changes);
        writeln!(out, "{}", plain(line.trim_end()))
    }
}
