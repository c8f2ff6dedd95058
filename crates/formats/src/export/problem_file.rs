//! Writing the problem file that goes with files of automata.

use omegasup_model::{Expr, Model};

use crate::Diagnostic;
use crate::file_formats::cif::expression_text;
use crate::file_formats::common::inline::inline;
use crate::text::limits::Budget;

/// The lines of a problem file.
#[derive(Default)]
pub(super) struct ProblemFile(toml::Table);

impl ProblemFile {
    pub fn add(&mut self, key: &str, value: String) {
        let values = self.0.entry(key).or_insert_with(|| toml::Value::Array(Vec::new()));
        values.as_array_mut().into_iter().for_each(|values| values.push(value.as_str().into()));
    }

    pub fn into_bytes(self) -> Vec<u8> {
        toml::to_string_pretty(&self.0).unwrap_or_default().into_bytes()
    }
}

pub(super) fn predicate_text(model: &Model, predicate: &Expr) -> Result<String, Diagnostic> {
    Ok(expression_text(model, &inline(model, predicate, &mut Budget::for_bytes(0))?))
}
