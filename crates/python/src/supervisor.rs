//! A supervisor at rest: stored, exported and drawn.

use std::path::PathBuf;
use std::sync::Arc;

use omegasup_frontend::failure::Failure;
use omegasup_frontend::options::mode_name;
use omegasup_frontend::problem::Problem;
use omegasup_frontend::synth::Outputs;
use omegasup_frontend::work::Work;
use omegasup_frontend::{pictures, stored};
use pyo3::prelude::*;

use crate::arguments::Inputs;
use crate::controller::Controller;
use crate::errors::{Fields, bad_input, guarded};
use crate::limits::Limits;
use crate::values::Assignment;

/// A supervisor, with the problem that it was made for unless it was stored in between.
#[pyclass(module = "omegasup._native", frozen)]
pub struct Supervisor {
    pub supervisor: Arc<omegasup::Supervisor>,
    pub problem: Option<Arc<Problem>>,
}

/// Writes the bytes of an `.osup` file, but not over a file of the `problem`.
pub fn save(
    py: Python<'_>,
    path: PathBuf,
    problem: Option<Arc<Problem>>,
    bytes: impl FnOnce() -> Vec<u8> + Send + 'static,
) -> PyResult<()> {
    let task = move |work: &Work| {
        problem.iter().try_for_each(|problem| work.files.protect_all(&problem.sources))?;
        Outputs { out: Some(path.clone()), ..Outputs::default() }.validate(work)?;
        work.files.write(&path, bytes())
    };
    Limits::NONE.call()?.run(py, task)
}

#[pymethods]
impl Supervisor {
    #[new]
    fn new(stored: &[u8]) -> PyResult<Self> {
        let read = || omegasup::Supervisor::from_bytes(stored).map_err(Failure::input);
        Ok(Self { supervisor: guarded(|| read().map_err(bad_input))?.into(), problem: None })
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        let read = move |work: &Work| stored::read_supervisor(&path, &work.files);
        Ok(Self { supervisor: Limits::NONE.call()?.run(py, read)?.into(), problem: None })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let supervisor = Arc::clone(&self.supervisor);
        save(py, path, self.problem.clone(), move || supervisor.to_bytes())
    }

    /// Returns the files that were written, and the warnings.
    fn export(
        &self,
        py: Python<'_>,
        path: PathBuf,
        localize: bool,
        supremal: bool,
        problem: Option<Inputs>,
        limits: Limits,
    ) -> PyResult<(Vec<PathBuf>, Vec<Fields>)> {
        let mut outputs = Outputs { localize, ..Outputs::default() };
        if supremal { &mut outputs.export_supremal } else { &mut outputs.export }.push(path);
        let (supervisor, own) = (Arc::clone(&self.supervisor), self.problem.clone());
        let (inputs, call) = (problem.map(|inputs| inputs.convert(true)), limits.call()?);
        call.run(py, move |work| {
            let outputs = outputs.validate(work)?;
            let problem = match (inputs, own) {
                (Some(inputs), _) => Problem::load(&inputs, work)?.into(),
                (None, Some(own)) => own,
                (None, None) if outputs.needs_model() => {
                    return Err(Failure::advising(
                        "this export is written in the model's terms, and a stored supervisor \
                         does not hold its model",
                        "give the problem that it was made for, as `problem=`",
                    ));
                }
                (None, None) => Arc::default(),
            };
            work.files.protect_all(&problem.sources)?;
            outputs.write(&supervisor, &problem, work).map(drop)
        })?;
        let written = py.detach(|| call.work().write_files());
        Ok((written.map_err(|failure| call.raise(failure))?, call.warnings()))
    }

    fn draw(&self, py: Python<'_>, supremal: bool, limits: Limits) -> PyResult<String> {
        let supervisor = Arc::clone(&self.supervisor);
        let list = move |work: &Work| pictures::supervisor(&supervisor, supremal, work);
        let drawing = limits.call()?.run(py, list)?;
        // What is small enough to be drawn is drawn, however busy the machine.
        Limits::NONE.call()?.run(py, move |_| pictures::draw(&drawing))
    }

    fn controller(&self, values: Assignment) -> PyResult<Controller> {
        Controller::start(&self.supervisor, values)
    }

    /// Each with whether it is controllable.
    fn events(&self) -> Vec<(&str, bool)> {
        self.supervisor.events().iter().map(|it| (it.name(), it.is_controllable())).collect()
    }

    fn goals(&self) -> Vec<&str> {
        self.supervisor.goals().collect()
    }

    fn mode(&self) -> &'static str {
        mode_name(self.supervisor.mode())
    }

    fn __getnewargs__(&self) -> PyResult<(Vec<u8>,)> {
        guarded(|| Ok((self.supervisor.to_bytes(),)))
    }
}
