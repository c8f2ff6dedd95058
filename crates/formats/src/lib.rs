//! Readers and writers of the field's file formats, to and from [`omegasup_model::Model`].

pub mod cif;
mod diagnostic;
pub mod fleet;
mod source;

pub use diagnostic::{Diagnostic, Severity};
pub use source::{Source, Sources};
