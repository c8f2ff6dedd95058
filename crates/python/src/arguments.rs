//! The dictionaries that the package passes, as the arguments that the command parses.

use std::collections::BTreeMap;
use std::path::PathBuf;

use omegasup::formats::{self, InMemory};
use omegasup_frontend::options::{self, choice};
use pyo3::prelude::*;

use crate::graph::Graph;
use crate::keyword::parsed;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Inputs {
    problem: Vec<PathBuf>,
    plant: Vec<PathBuf>,
    spec: Vec<PathBuf>,
    live: Vec<PathBuf>,
    assume: Vec<PathBuf>,
    minimal: Vec<PathBuf>,
    supervisor: Vec<PathBuf>,
    goals: Vec<String>,
    assumptions: Vec<String>,
    fair: Vec<String>,
    reachable: Vec<String>,
    live_components: Vec<String>,
    assume_components: Vec<String>,
    in_memory: BTreeMap<PathBuf, Content>,
}

#[derive(FromPyObject)]
enum Content {
    Text(String),
    Automaton(Py<Graph>),
}

/// `mode`, `marking`, `keep_assumptions` and `order`.
#[derive(FromPyObject)]
pub struct Semantics(String, String, bool, Vec<String>);

impl Inputs {
    pub fn convert(mut self, for_synthesis: bool) -> formats::Inputs {
        let content = |(path, content)| match content {
            Content::Text(text) => (path, InMemory::Text(text)),
            Content::Automaton(graph) => (path, InMemory::Automaton(graph.get().0.clone())),
        };
        let mut inputs = formats::Inputs::default();
        inputs.problem = self.problem.pop();
        inputs.plant = self.plant;
        inputs.spec = self.spec;
        inputs.live = self.live;
        inputs.assume = self.assume;
        inputs.minimal = self.minimal;
        inputs.supervisors = self.supervisor;
        inputs.goals = self.goals;
        inputs.assumptions = self.assumptions;
        inputs.fair = self.fair;
        inputs.reachable = self.reachable;
        inputs.live_components = self.live_components;
        inputs.assume_components = self.assume_components;
        inputs.in_memory = self.in_memory.into_iter().map(content).collect();
        inputs.for_synthesis = for_synthesis;
        inputs
    }
}

impl Semantics {
    pub fn convert(self) -> PyResult<options::Semantics> {
        Ok(options::Semantics {
            mode: parsed("mode", &self.0, choice)?,
            marking: parsed("marking", &self.1, choice)?,
            keep_assumptions: self.2,
            order: self.3,
        })
    }
}
