//! The Hanoi Omega-Automata format, for deterministic Büchi automata over events.
//!
//! A proposition is the name of an event, and holds in the steps that take it. So a letter makes
//! one proposition true, or none: that letter stands for every other event of the problem.

mod acceptance;
mod automaton;
mod build;
mod parse;
mod token;
mod write;

pub(crate) use write::write;

use super::common::file_model::FileModel;
use crate::Diagnostic;
use crate::text::source::Text;

pub(crate) fn read(text: Text, warnings: &mut Vec<Diagnostic>) -> Result<FileModel, Diagnostic> {
    build::file_model(parse::automaton(text)?, text, warnings)
}
