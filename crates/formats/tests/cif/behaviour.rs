//! What a model does, in its own names, so that models can be compared however they are built.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::Model;
use omegasup_solver::supervisor::Controller;
use omegasup_solver::{Mode, Options, Supervisor, synthesize};
use omegasup_symbolic_ops::{Limits, Monitor};

/// An event and its target.
type Step = (String, String);

/// The reachable states under the specifications and the model's own supervisors.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Behaviour {
    pub initial: BTreeSet<String>,
    /// For each state, whether it meets each goal, and its steps.
    pub states: BTreeMap<String, (Vec<bool>, BTreeSet<Step>)>,
}

fn name(controller: &Controller) -> String {
    let parts = controller.state().map(|(name, value)| format!("{name}={value}"));
    Vec::from_iter(BTreeSet::from_iter(parts)).join(" ")
}

impl Behaviour {
    pub fn of(model: &Model) -> Self {
        let all = Supervisor::permitting_all(model, &Monitor::new(Limits::default())).unwrap();
        let mut pending = all.controllers(&[], usize::MAX).unwrap();
        let mut behaviour = Self { initial: pending.iter().map(name).collect(), ..Self::default() };
        while let Some(controller) = pending.pop() {
            if behaviour.states.contains_key(&name(&controller)) {
                continue;
            }
            let mut steps = BTreeSet::new();
            for event in controller.enabled() {
                for target in controller.successors(event.name(), &[], usize::MAX).unwrap() {
                    steps.insert((event.name().to_owned(), name(&target)));
                    pending.push(target);
                }
            }
            behaviour.states.insert(name(&controller), (controller.goals_met().collect(), steps));
        }
        behaviour
    }

    /// Each transition as `source -event-> target`.
    pub fn transitions(&self) -> Vec<String> {
        let steps = self.states.iter().flat_map(|(source, (_, steps))| {
            steps.iter().map(move |(event, target)| format!("{source} -{event}-> {target}"))
        });
        steps.collect()
    }
}

/// The number of supremal states if there is a supervisor, or else `unsolvable` or `refused`.
pub fn answer(model: &Model, mode: Mode) -> String {
    let mut options = Options::default();
    options.mode = mode;
    match synthesize(model, &options, &Monitor::new(Limits::default())) {
        Ok(synthesis) if synthesis.outcome.is_ok() => synthesis.supremal_states.to_string(),
        Ok(_) => "unsolvable".to_owned(),
        Err(_) => "refused".to_owned(),
    }
}
