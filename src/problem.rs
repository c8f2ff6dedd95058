//! Loading a problem in one call.

use std::path::PathBuf;

use omegasup_formats::{Diagnostic, Inputs, Sources, lint};
use omegasup_model::Model;

/// A model with the files that it was read from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// What was read.
    pub model: Model,
    /// The files, which [`Diagnostic::render`] quotes.
    pub sources: Sources,
    /// What may not mean what its author thinks.
    pub warnings: Vec<Diagnostic>,
}

/// A fault in a problem's files. It displays with its file, line, column and source line.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", diagnostic.render(sources, false))]
#[non_exhaustive]
pub struct LoadError {
    /// The place and the cause.
    pub diagnostic: Box<Diagnostic>,
    /// The files that were read until then.
    pub sources: Sources,
}

impl Problem {
    /// Reads the problem in a file of any format.
    pub fn load(path: impl Into<PathBuf>) -> Result<Self, LoadError> {
        Self::from_inputs(&Inputs::new(path))
    }

    /// Reads a problem from several files, with goals and assumptions from outside them.
    pub fn from_inputs(inputs: &Inputs) -> Result<Self, LoadError> {
        let (model, sources, warnings) =
            reading(|sources, warnings| inputs.load(sources, warnings))?;
        Ok(Self::linted(model, sources, warnings))
    }

    pub(crate) fn linted(model: Model, sources: Sources, mut warnings: Vec<Diagnostic>) -> Self {
        warnings.extend(lint(&model));
        Self { model, sources, warnings }
    }
}

/// What `read` gives, with the files that it read and its warnings.
pub(crate) fn reading<T>(
    read: impl FnOnce(&mut Sources, &mut Vec<Diagnostic>) -> Result<T, Diagnostic>,
) -> Result<(T, Sources, Vec<Diagnostic>), LoadError> {
    let (mut sources, mut warnings) = (Sources::default(), Vec::new());
    match read(&mut sources, &mut warnings) {
        Ok(read) => Ok((read, sources, warnings)),
        Err(diagnostic) => Err(LoadError { diagnostic: diagnostic.into(), sources }),
    }
}
