//! Readers and writers of the field's file formats, to and from [`omegasup_model::Model`].
//!
//! [`Inputs`] loads a problem from files in any mix of [`Format`]s. [`Export`] writes a graph, one
//! component or a whole model.

mod export;
mod file_formats;
mod format;
mod load;
mod picture;
mod text;

pub use export::{Export, check_writable, write_atomically};
pub use file_formats::{cif, slugs};
pub use format::Format;
pub use load::{InMemory, Inputs, Loaded, lint};
pub use text::diagnostic::{Diagnostic, Severity};
pub use text::source::{Source, Sources};
