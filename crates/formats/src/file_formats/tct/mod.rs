//! TCT's files. States and events are numbers, odd events are controllable, and state 0 is initial.

pub(crate) mod ads;
mod classic;
mod des;
pub(crate) mod pitct;

use super::common::file_model::FileModel;
use crate::Diagnostic;
use crate::text::source::{Text, unreadable};

/// Whether `bytes` start as one of the binary variants.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    classic::body(bytes).is_some() || pitct::starts_as_map(bytes)
}

pub(crate) fn read_binary(
    bytes: &[u8],
    file: Text,
    warnings: &mut Vec<Diagnostic>,
) -> Result<FileModel, Diagnostic> {
    let read = classic::body(bytes).map_or_else(|| pitct::read(bytes), classic::read);
    Ok(read.map_err(|cause| unreadable(file.path, cause))?.into_file_model(file, warnings))
}
