//! Files in the formats of other tools.

use std::path::{Path, PathBuf};

use omegasup::formats::{Diagnostic, Export, Format, Sources};
use omegasup::model::{Graph, Model};

use crate::failure::Failure;
use crate::output::files;
use crate::problem::Problem;
use crate::process::job::Job;

/// A file that can be written, in the format of its extension.
pub struct Target {
    path: PathBuf,
    pub format: Format,
}

impl Target {
    pub fn new(path: &Path) -> Result<Self, Failure> {
        let format =
            Format::for_output(path).map_err(|error| Failure::at(&error, &Sources::default()))?;
        files::check_writable(path)?;
        Ok(Self { path: path.to_owned(), format })
    }

    pub fn all(paths: &[PathBuf]) -> Result<Vec<Self>, Failure> {
        paths.iter().map(|path| Self::new(path)).collect()
    }

    pub fn graph(&self, graph: &Graph, problem: &Problem, job: &Job) -> Result<(), Failure> {
        save(Export::graph(graph, self.format, &self.path), problem, job)
    }

    pub fn model(&self, _model: &Model, problem: &Problem, job: &Job) -> Result<(), Failure> {
        save(Err(Diagnostic::error("models are not written")), problem, job)
    }
}

fn save(export: Result<Export, Diagnostic>, problem: &Problem, job: &Job) -> Result<(), Failure> {
    let export = export.map_err(|error| Failure::at(&error, &problem.sources))?;
    export.notes.iter().for_each(|note| job.warn(note, &problem.sources));
    export.files.into_iter().rev().try_for_each(|(path, content)| {
        problem.check_is_no_input(&path)?;
        job.save(&path, content);
        Ok(())
    })
}
