//! Following imports.

use std::path::{Path, PathBuf};

use omegasup_model::{SourceId, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::FILES;
use super::syntax::{File, Vocabulary, parse_file};
use crate::{Diagnostic, Sources};

/// Parses the roots and all that they import, each once. A file comes after its imports.
pub(super) fn parse_all(
    sources: &mut Sources,
    roots: &[SourceId],
    vocabulary: &mut Vocabulary,
) -> Result<Vec<File>, Diagnostic> {
    let mut finder = Finder { sources, known: FxHashMap::default() };
    let roots: Vec<_> = roots.iter().map(|&root| finder.register(root)).collect();
    let (mut files, mut seen) = (Vec::new(), FxHashSet::default());
    let mut open = Vec::<(SourceId, File)>::new();
    for root in roots {
        let mut next = Some(root);
        loop {
            if let Some(source) = next.take().filter(|&source| seen.insert(source)) {
                let mut file = parse_file(&finder.sources.get(source).text, source, vocabulary)?;
                file.imports.reverse();
                open.push((source, file));
            }
            let Some((importer, file)) = open.last_mut() else { break };
            match file.imports.pop() {
                Some((path, span)) => next = Some(finder.import(*importer, &path, span)?),
                None => files.extend(open.pop().map(|(_, file)| file)),
            }
        }
    }
    Ok(files)
}

/// Where an import leads: it is relative to its file, and may have either kind of slash.
fn imported_path(importer: &Path, import: &str) -> PathBuf {
    importer.parent().unwrap_or(Path::new("")).join(import.replace('\\', "/"))
}

struct Finder<'a> {
    sources: &'a mut Sources,
    /// The files so far, by the path that remains when links and `..` are followed.
    known: FxHashMap<PathBuf, SourceId>,
}

impl Finder<'_> {
    fn register(&mut self, root: SourceId) -> SourceId {
        match self.sources.get(root).path.canonicalize() {
            Ok(identity) => *self.known.entry(identity).or_insert(root),
            Err(_) => root,
        }
    }

    fn import(&mut self, from: SourceId, import: &str, span: Span) -> Result<SourceId, Diagnostic> {
        let path = imported_path(&self.sources.get(from).path, import);
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        if let Some(&source) = self.known.get(&identity) {
            return Ok(source);
        }
        if self.known.len() >= FILES {
            return Err(Diagnostic::error(format!("a model is limited to {FILES} files")).at(span));
        }
        let source = self.sources.read(&path, Some(span))?;
        self.known.insert(identity, source);
        Ok(source)
    }
}
