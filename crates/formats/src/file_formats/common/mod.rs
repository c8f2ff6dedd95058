//! What readers fill in, and what writers ask of a model.

pub(crate) mod file_model;
pub(crate) mod flags;
pub(crate) mod inline;
pub(crate) mod notes;
pub(crate) mod subset;
