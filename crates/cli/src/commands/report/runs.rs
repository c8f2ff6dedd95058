//! The runs that a report shows.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use omegasup_frontend::failure::Failure;
use omegasup_frontend::text::plain;

use crate::output::console;
use crate::output::table::Table;
use crate::results::{self, Row};

/// The merged rows of some result files.
pub(super) struct Run {
    pub label: String,
    pub rows: BTreeMap<String, Row>,
}

/// A table with a few sentences that sum it up.
pub(super) struct Report {
    pub table: Table,
    pub summary: Vec<String>,
    pub passes: bool,
}

impl Run {
    pub(super) fn read(paths: &[PathBuf]) -> Result<Self, Failure> {
        let mut rows = Vec::new();
        for path in paths {
            let content = fs::read(path).map_err(|cause| Failure::cannot("read", path, cause))?;
            let (read, torn) = results::parse(&content, path)?;
            if torn {
                let path = plain(path.display());
                console::note(format!("warning: the last line of {path} is unfinished"));
            }
            rows.extend(read);
        }
        rows.sort_by_key(|row| row.finished_at);
        let rows = rows.into_iter().map(|row| (row.name.clone(), row)).collect();
        let label = match paths {
            [only] => only.display().to_string(),
            _ => format!("{} and {} more", paths[0].display(), paths.len() - 1),
        };
        Ok(Self { label, rows })
    }
}
