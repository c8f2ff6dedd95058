//! The controller of a GR(1) specification, at rest and at work.

use std::path::PathBuf;
use std::sync::Arc;

use omegasup::reactive::{self, Controller, Position};
use omegasup::supervisor::Slot;
use omegasup_frontend::failure::Failure;
use omegasup_frontend::stored;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{bad_input, guarded, refused};
use crate::limits::Limits;
use crate::supervisor::save;
use crate::values::{Assignment, from_python, those_met, to_python};

/// What solves a GR(1) specification: in each step it answers the inputs with outputs.
#[pyclass(module = "omegasup", frozen)]
pub struct Strategy(pub Arc<Controller>);

/// A running `Strategy`. Copies are cheap and independent.
#[pyclass(module = "omegasup")]
#[derive(Clone)]
pub struct Play {
    controller: Arc<Controller>,
    start: Position,
    now: Position,
}

fn names<'a>(slots: impl Iterator<Item = &'a Slot>) -> Vec<&'a str> {
    slots.map(|slot| slot.name.as_str()).collect()
}

#[pymethods]
impl Strategy {
    /// Takes the bytes of an `.osup` file.
    #[new]
    fn new(stored: &[u8]) -> PyResult<Self> {
        let read = || Controller::from_bytes(stored).map_err(Failure::input).map_err(bad_input);
        Ok(Self(guarded(read)?.into()))
    }

    /// Reads an `.osup` file.
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        let call = Limits::NONE.call()?;
        Ok(Self(call.run(py, move |work| stored::read_controller(&path, &work.files))?.into()))
    }

    /// Writes an `.osup` file, for `load` and for the command's `run`, `simulate` and `verify`.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let controller = Arc::clone(&self.0);
        save(py, path, None, move || controller.to_bytes())
    }

    /// The names of the inputs.
    #[getter]
    fn inputs(&self) -> Vec<&str> {
        names(self.0.inputs())
    }

    /// The names of the outputs.
    #[getter]
    fn outputs(&self) -> Vec<&str> {
        names(self.0.outputs())
    }

    /// Answers the first inputs. One for which the assumptions leave one value may be left out.
    #[pyo3(signature = (inputs = None))]
    fn start(&self, inputs: Assignment) -> PyResult<Play> {
        Play::start(&self.0, inputs)
    }

    fn __getnewargs__(&self) -> PyResult<(Vec<u8>,)> {
        guarded(|| Ok((self.0.to_bytes(),)))
    }

    fn __repr__(&self) -> String {
        format!("<Strategy from {} to {}>", self.inputs().join(", "), self.outputs().join(", "))
    }
}

impl Play {
    fn start(controller: &Arc<Controller>, inputs: Assignment) -> PyResult<Self> {
        guarded(|| {
            let play = from_python(inputs).as_pairs(|pairs| controller.start(pairs));
            let start = play.map_err(refused)?.position().clone();
            Ok(Self { controller: Arc::clone(controller), now: start.clone(), start })
        })
    }

    fn ask<'a, T>(
        &'a self,
        question: impl FnOnce(reactive::Play<'a>) -> PyResult<T>,
    ) -> PyResult<T> {
        guarded(|| question(self.controller.resume(self.now.clone())))
    }
}

#[pymethods]
impl Play {
    /// Answers the next inputs with the outputs. An input that is left out keeps its value.
    ///
    /// Raises `StepError`, and stays where it is, if the inputs break an assumption.
    #[pyo3(signature = (inputs = None))]
    fn step<'py>(&mut self, py: Python<'py>, inputs: Assignment) -> PyResult<Bound<'py, PyDict>> {
        self.now = self.ask(|mut play| {
            from_python(inputs).as_pairs(|pairs| play.step(pairs)).map_err(refused)?;
            Ok(play.position().clone())
        })?;
        self.outputs(py)
    }

    /// Returns to where it started, or starts anew with these first `inputs`.
    #[pyo3(signature = (inputs = None))]
    fn reset(&mut self, inputs: Assignment) -> PyResult<()> {
        match inputs {
            None => self.now = self.start.clone(),
            inputs => *self = Self::start(&self.controller, inputs)?,
        }
        Ok(())
    }

    /// The last inputs.
    #[getter]
    fn inputs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.ask(|play| to_python(py, play.inputs()))
    }

    /// The answer to them.
    #[getter]
    fn outputs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.ask(|play| to_python(py, play.outputs()))
    }

    /// The goals that the state or the last step meets.
    #[getter]
    fn goals_met(&self) -> PyResult<Vec<&str>> {
        self.ask(|play| Ok(those_met(self.controller.goals(), play.goals_met())))
    }

    /// A play in the same state, which steps on its own.
    fn copy(&self) -> Self {
        self.clone()
    }

    fn __copy__(&self) -> Self {
        self.clone()
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(&self, _memo: &Bound<'_, PyAny>) -> Self {
        self.clone()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("<Play at {}, answered with {}>", self.inputs(py)?, self.outputs(py)?))
    }
}
