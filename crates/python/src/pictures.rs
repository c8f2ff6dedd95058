//! Pictures in SVG.

use omegasup::verify::Counterexample;
use omegasup_frontend::failure::Failure;
use omegasup_frontend::problem::Problem;
use omegasup_frontend::{counterexamples, pictures};
use pyo3::prelude::*;

use crate::arguments::Inputs;
use crate::errors::bad_input;
use crate::limits::Limits;

/// One automaton of a problem, with its guards and updates.
#[pyfunction]
pub fn draw_component(py: Python<'_>, inputs: Inputs, name: Option<String>) -> PyResult<String> {
    let inputs = inputs.convert(true);
    Limits::NONE.call()?.run(py, move |work| {
        let problem = Problem::load(&inputs, work)?;
        pictures::component(&problem, problem.component(name.as_deref(), "give its name")?)
    })
}

/// A counterexample from its JSON.
#[pyfunction]
pub fn draw_run(py: Python<'_>, json: String, controllable: Vec<String>) -> PyResult<String> {
    Limits::NONE.call()?.run(py, move |_| {
        let example = serde_json::from_str(&json).map_err(Failure::input)?;
        pictures::counterexample(&example, |event| controllable.iter().any(|it| it == event))
    })
}

/// The fault of a counterexample in words, and all of it.
#[pyfunction]
pub fn describe_run(json: &str) -> PyResult<(String, String)> {
    let example: Counterexample =
        serde_json::from_str(json).map_err(Failure::input).map_err(bad_input)?;
    Ok((example.fault.to_string(), counterexamples::lines(&example).join("\n")))
}
