//! Reading, synthesis, verification and explanation.

use std::sync::Arc;

use omegasup_frontend::explain::{self as explaining, Finding};
use omegasup_frontend::options::{Solving, Strategy as Choices};
use omegasup_frontend::problem::Roles;
use omegasup_frontend::reactive::{self, problem::Loaded};
use omegasup_frontend::stored::Stored;
use omegasup_frontend::supervised::Supervisors;
use omegasup_frontend::synth::{self, Outputs};
use omegasup_frontend::{verify as verifying, work};
use pyo3::prelude::*;

use crate::arguments::{Inputs, Semantics};
use crate::errors::{Fields, bad_input, unstyled};
use crate::keyword::parsed;
use crate::limits::Limits;
use crate::play::Strategy;
use crate::running::Call;
use crate::supervisor::Supervisor;

/// A report, with what its JSON and its text cannot hold.
#[pyclass(module = "omegasup._native", get_all)]
#[derive(Default)]
pub struct Answer {
    json: String,
    text: String,
    warnings: Vec<Fields>,
    controllable: Vec<String>,
    order: Vec<String>,
    supervisor: Option<Py<Supervisor>>,
    strategy: Option<Py<Strategy>>,
}

#[derive(FromPyObject)]
pub enum Made {
    Supervisor(Py<Supervisor>),
    Strategy(Py<Strategy>),
}

impl Answer {
    fn new(report: &impl work::Answer, call: &Call) -> Self {
        let json = serde_json::to_string(report).expect("every key is a string");
        Self { json, text: unstyled(report), warnings: call.warnings(), ..Self::default() }
    }
}

/// The names of the events, or of the controllable ones.
fn events(problem: &Loaded, only_controllable: bool) -> Vec<String> {
    let Loaded::Events(problem) = problem else { return Vec::new() };
    let events = problem.model.events.iter().filter(|it| it.controllable || !only_controllable);
    events.map(|event| event.name.clone()).collect()
}

/// The names of a problem's automata and events.
#[pyfunction]
pub fn read(py: Python<'_>, inputs: Inputs) -> PyResult<(Vec<String>, Vec<String>)> {
    let inputs = inputs.convert(true);
    Limits::NONE.call()?.run(py, move |work| {
        let loaded = Loaded::from(&inputs, work)?;
        let automata = match &loaded {
            Loaded::Events(it) => it.model.automata.iter().map(|it| it.name.clone()).collect(),
            Loaded::Reactive(_) => Vec::new(),
        };
        Ok((automata, events(&loaded, false)))
    })
}

#[pyfunction]
pub fn synthesize(
    py: Python<'_>,
    inputs: Inputs,
    semantics: Semantics,
    strategy: (String, bool),
    extras: (bool, bool, bool, bool),
    limits: Limits,
) -> PyResult<Answer> {
    let ((patience, director), (check, no_count, cuts, guards)) = (strategy, extras);
    let strategy = Choices { patience: parsed("patience", &patience, str::parse)?, director };
    let (semantics, roles) = (semantics.convert()?, Roles::default());
    let solving = Solving { semantics, strategy, check, no_count, roles };
    let outputs = Outputs::default();
    let request = synth::Request { solving, outputs, cuts, guards, print_order: false };
    let (inputs, call) = (inputs.convert(true), limits.call()?);
    let found = call.run(py, move |work| synth::run(&inputs, &request, work))?;
    let mut answer = Answer { order: found.order, ..Answer::new(&found.report, &call) };
    match (found.made, found.problem) {
        (Some(Stored::Supervisor(supervisor)), Loaded::Events(problem)) => {
            let problem = Some(Arc::from(problem));
            answer.supervisor = Some(Py::new(py, Supervisor { supervisor, problem })?);
        }
        (Some(Stored::Controller(it)), _) => answer.strategy = Some(Py::new(py, Strategy(it))?),
        _ => {}
    }
    Ok(answer)
}

#[pyfunction]
pub fn verify(
    py: Python<'_>,
    inputs: Inputs,
    made: Option<Made>,
    semantics: Semantics,
    enforce_specs: bool,
    limits: Limits,
) -> PyResult<Answer> {
    let made = made.map(|made| match made {
        Made::Supervisor(it) => Stored::Supervisor(Arc::clone(&it.get().supervisor)),
        Made::Strategy(it) => Stored::Controller(Arc::clone(&it.get().0)),
    });
    let (mut inputs, semantics, call) =
        (inputs.convert(false), semantics.convert()?, limits.call()?);
    let supervisors = Supervisors { supervisor: std::mem::take(&mut inputs.supervisors), made };
    let request = verifying::Request { enforce_specs, out: None, semantics, supervisors };
    let (report, problem) = call.run(py, move |work| verifying::run(inputs, &request, work))?;
    Ok(Answer { controllable: events(&problem, true), ..Answer::new(&report, &call) })
}

#[pyfunction]
pub fn explain(
    py: Python<'_>,
    inputs: Inputs,
    semantics: Semantics,
    limits: Limits,
) -> PyResult<Answer> {
    let (inputs, semantics, call) = (inputs.convert(true), semantics.convert()?, limits.call()?);
    let loaded = call.run(py, move |work| Loaded::from(&inputs, work))?;
    let controllable = events(&loaded, true);
    let problem = match loaded {
        Loaded::Events(problem) => problem,
        Loaded::Reactive(problem) => {
            let options = semantics.reactive(&Choices::default()).map_err(bad_input)?;
            let task = move |work: &_| reactive::explain::run(&problem, &options, work);
            return Ok(Answer::new(&call.run(py, task)?, &call));
        }
    };
    let Some(conflict) = call.run(py, move |work| explaining::find(*problem, &semantics, work))?
    else {
        return Ok(Answer::new(&explaining::Report::Solved, &call));
    };
    let explanation = conflict.explanation.clone();
    let finding = Finding(&explanation).to_string();
    let remedies = call.attempt(py, move |work| conflict.advise(work))?;
    let report = explaining::Report::of(explanation, remedies, call.work());
    let report = report.map_err(|failure| call.raise(failure))?;
    let text = unstyled(format!("{finding}{report}"));
    Ok(Answer { text, controllable, ..Answer::new(&report, &call) })
}
