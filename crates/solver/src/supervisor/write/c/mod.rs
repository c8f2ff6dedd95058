//! A supervisor as a controller in C99: constant tables, and a few loops that read them.
//!
//! The loops are `controller.c`, the same for every supervisor. The `tables` hold the plant's steps
//! as decision diagrams, and the supervisor's `rule` as `formulas` that ask such diagrams.

mod array;
mod formulas;
mod names;
mod rule;
mod tables;

use omegasup_symbolic_ops::{Arena, Interrupted, Monitor};

use self::names::Names;
use self::tables::Tables;
use crate::supervisor::Supervisor;

/// The two files of a controller in C.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CSource {
    /// The text of `NAME.h`.
    pub header: String,
    /// The text of `NAME.c`.
    pub source: String,
}

impl Supervisor {
    /// This supervisor in C99, for the files `NAME.c` and `NAME.h`. It decides as its
    /// [`controller`](Self::controller) does.
    ///
    /// The C names begin with as much of `name` as an identifier can hold. If `name` has a quote, a
    /// backslash or a control character, the `#include` has `_` in its place.
    pub fn to_c(&self, name: &str, monitor: &Monitor) -> Result<CSource, Interrupted> {
        let arena = Arena::new(self.layout.bits(), monitor);
        let tables = arena.with_stack(|| Tables::new(self, &arena))?;
        let names = Names::new(self, name);
        let value = |key: &str| match key {
            "name" => names.prefix.clone(),
            "NAME" => names.prefix.to_ascii_uppercase(),
            "header" => names::included(name),
            "bits" => tables.formulas.bits().to_string(),
            "first_memory" => tables.formulas.first_memory.to_string(),
            "first_shared" => tables.formulas.first_shared.to_string(),
            "traits" => tables.rule.width().to_string(),
            "allows" => tables.rule.allows.to_string(),
            "lasts" => tables.rule.lasts.to_string(),
            "director" => u8::from(self.director).to_string(),
            "index" => tables.row_type().to_owned(),
            "tables" => tables.text(),
            other => names.text(other),
        };
        Ok(CSource {
            header: filled(include_str!("controller.h"), value),
            source: filled(include_str!("controller.c"), value),
        })
    }
}

/// A template with the value of each `@key@`, in which nothing is replaced again.
fn filled(template: &str, value: impl Fn(&str) -> String) -> String {
    let pieces = template.split('@').enumerate();
    pieces.map(|(at, piece)| if at % 2 == 0 { piece.to_owned() } else { value(piece) }).collect()
}
