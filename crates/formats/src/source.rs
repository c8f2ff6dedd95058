//! The files that were read, kept so that messages can quote them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use omegasup_model::{SourceId, Span, Table};

use crate::Diagnostic;

/// A file and its decoded text, which is empty for a binary format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// The path as messages show it.
    pub path: PathBuf,
    /// The text in UTF-8, without a byte-order mark.
    pub text: Arc<str>,
}

/// Every file of a problem.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Table<SourceId, Source>,
}

impl Sources {
    /// Registers text that is already in memory.
    pub fn add(&mut self, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> SourceId {
        self.files.push(Source { path: path.into(), text: text.into() })
    }

    /// Reads and decodes a text file. `wanted_at` is the place that names it, if a file does.
    pub fn read(&mut self, path: &Path, wanted_at: Option<Span>) -> Result<SourceId, Diagnostic> {
        let text = std::fs::read_to_string(path).map_err(|cause| {
            Diagnostic::error(format!("cannot read {}: {cause}", path.display())).at(wanted_at)
        })?;
        Ok(self.add(path, text))
    }

    /// A registered file.
    pub fn get(&self, id: SourceId) -> &Source {
        &self.files[id]
    }

    /// Every registered file, in the order read.
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.files.iter()
    }
}
