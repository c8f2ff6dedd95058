//! An automaton from lists of names.

use omegasup_frontend::automaton::Listed;
use omegasup_frontend::pictures;
use pyo3::prelude::*;

use crate::errors::{bad_input, guarded};
use crate::limits::Limits;

/// An automaton, state by state.
#[pyclass(module = "omegasup._native", frozen)]
pub struct Graph(pub omegasup::model::Graph);

#[pymethods]
impl Graph {
    #[new]
    fn new(
        name: String,
        transitions: Vec<(String, String, String)>,
        initial: Vec<String>,
        marked: Option<Vec<String>>,
        controllable: Vec<String>,
        states: Option<Vec<String>>,
        events: Vec<String>,
    ) -> PyResult<Self> {
        let listed = Listed { name, transitions, initial, marked, controllable, states, events };
        guarded(|| listed.graph().map(Self).map_err(bad_input))
    }

    /// `recurring` if its marked states are to recur.
    fn draw(&self, py: Python<'_>, recurring: bool) -> PyResult<String> {
        let graph = self.0.clone();
        Limits::NONE.call()?.run(py, move |_| pictures::automaton(graph, recurring))
    }
}
