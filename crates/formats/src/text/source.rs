//! The files that were read, kept so that messages can quote them.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use omegasup_model::{SourceId, Span, Table};
use rustc_hash::FxHashMap;

use super::decode::decode;
use crate::Diagnostic;

const MAX_FILE_MIB: u64 = 256;

/// A file and its decoded text, which is empty for a binary format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// The path as messages show it.
    pub path: PathBuf,
    /// The text in UTF-8, without a byte-order mark. That of a file has `\n` ending its lines.
    pub text: Arc<str>,
}

/// Every file of a problem.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Table<SourceId, Source>,
    by_real_path: FxHashMap<PathBuf, SourceId>,
}

impl Sources {
    /// Registers text that is already in memory.
    pub fn add(&mut self, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> SourceId {
        self.files.push(Source { path: path.into(), text: text.into() })
    }

    /// Reads and decodes a text file. `wanted_at` is the place that names it, if a file does.
    ///
    /// The file may be in UTF-8, UTF-16 or windows-1252, and have up to 256 MiB. A file that is
    /// read again, by whatever path, keeps its id unless it has changed.
    pub fn read(&mut self, path: &Path, wanted_at: Option<Span>) -> Result<SourceId, Diagnostic> {
        let bytes = read_bytes(path).map_err(|error| error.at(wanted_at))?;
        self.decode(path, &bytes).map_err(|error| error.at(wanted_at))
    }

    pub(crate) fn decode(&mut self, path: &Path, bytes: &[u8]) -> Result<SourceId, Diagnostic> {
        let text = decode(bytes);
        let id = self.add_file(path, text.as_deref().unwrap_or_default());
        text.map(|_| id).map_err(|cause| unreadable(path, cause))
    }

    pub(crate) fn add_file(&mut self, path: &Path, text: &str) -> SourceId {
        let real_path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(&id) = self.by_real_path.get(&real_path)
            && *self.files[id].text == *text
        {
            return id;
        }
        let id = self.files.push(Source { path: path.into(), text: text.into() });
        self.by_real_path.insert(real_path, id);
        id
    }

    /// A registered file.
    pub fn get(&self, id: SourceId) -> &Source {
        &self.files[id]
    }

    /// Every registered file, in the order read.
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.files.iter()
    }

    pub(crate) fn text(&self, id: SourceId) -> Text<'_> {
        Text { id, path: &self.files[id].path, all: &self.files[id].text }
    }
}

/// What a reader needs of its file.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub id: SourceId,
    pub path: &'a Path,
    pub all: &'a str,
}

impl Text<'_> {
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { source: self.id, start: range.start as u32, end: range.end as u32 }
    }

    /// The place of `slice`, which is a slice of this text.
    pub fn span_of(&self, slice: &str) -> Span {
        let start = slice.as_ptr().addr() - self.all.as_ptr().addr();
        self.span(start..start + slice.len())
    }

    /// The place just after the last word.
    pub fn end(&self) -> Span {
        let end = self.all.trim_end().len();
        self.span(end..end)
    }

    /// The file's name without its extension.
    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let read = || {
        let limit = MAX_FILE_MIB << 20;
        let too_large =
            || io::Error::other(format!("it is larger than the limit of {MAX_FILE_MIB} MiB"));
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > limit {
            return Err(too_large());
        }
        // A pipe or a device does not tell its size.
        let mut bytes = Vec::with_capacity(size as usize);
        if file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            return Err(too_large());
        }
        Ok(bytes)
    };
    read().map_err(|cause| unreadable(path, cause))
}

pub(crate) fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot read {}: {cause}", path.display()))
}
