//! Readers and writers of the field's file formats, to and from [`omegasup_model::Model`].

mod diagnostic;
mod source;

pub use diagnostic::{Diagnostic, Severity};
pub use source::{Source, Sources};
