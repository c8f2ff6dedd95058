//! Problem files: TOML that says what the role flags say.

use std::path::{Path, PathBuf};

use omegasup_model::Span;
use toml::de::{DeTable, DeValue};

use crate::Diagnostic;
use crate::text::source::Text;

/// The role that a file is given, in the order in which files are merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FileRole {
    Problem,
    Plant,
    Assume,
    Spec,
    Live,
    Minimal,
    Supervisor,
}

/// What the values of a key are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Entry {
    File(FileRole),
    LiveComponent,
    AssumeComponent,
    Goal,
    Assumption,
    Reachable,
    Fair,
}

const ENTRIES: [(&str, Entry); 13] = [
    ("problem", Entry::File(FileRole::Problem)),
    ("plant", Entry::File(FileRole::Plant)),
    ("spec", Entry::File(FileRole::Spec)),
    ("live", Entry::File(FileRole::Live)),
    ("assume", Entry::File(FileRole::Assume)),
    ("minimal", Entry::File(FileRole::Minimal)),
    ("supervisor", Entry::File(FileRole::Supervisor)),
    ("live-component", Entry::LiveComponent),
    ("assume-component", Entry::AssumeComponent),
    ("goal", Entry::Goal),
    ("assumption", Entry::Assumption),
    ("reachable", Entry::Reachable),
    ("fair", Entry::Fair),
];

fn entry(key: &str) -> Option<Entry> {
    ENTRIES.iter().find(|(name, _)| *name == key).map(|(_, entry)| *entry)
}

pub(crate) fn is_problem_key(key: &str) -> bool {
    entry(key).is_some()
}

/// Every value with what it is and where. A key has one string or a list of them.
pub(crate) fn read(text: Text) -> Result<Vec<(Entry, String, Span)>, Diagnostic> {
    let table = DeTable::parse(text.all).map_err(|error| syntax_error(text, &error))?;
    let mut values = Vec::new();
    for (key, value) in table.get_ref() {
        let name: &str = key.get_ref();
        let entry = entry(name).ok_or_else(|| {
            let keys = ENTRIES.map(|(name, _)| name);
            Diagnostic::error(format!("a problem file has no key `{name}`"))
                .at(text.span(key.span()))
                .help(format!("the keys are {}", keys.join(", ")))
                .suggest(name, keys)
        })?;
        let items = match value.get_ref() {
            DeValue::Array(items) => &items[..],
            _ => std::slice::from_ref(value),
        };
        for item in items {
            let span = text.span(item.span());
            let string = item.get_ref().as_str().ok_or_else(|| {
                Diagnostic::error(format!("`{name}` takes a string or a list of strings")).at(span)
            })?;
            // "models\robot.gen" has a carriage return in TOML.
            if matches!(entry, Entry::File(_)) && string.contains(char::is_control) {
                let error = Diagnostic::error("this path has a control character");
                return Err(error.at(span).help(BACKSLASH));
            }
            values.push((entry, string.to_owned(), span));
        }
    }
    values.sort_by_key(|(entry, ..)| *entry);
    Ok(values)
}

const BACKSLASH: &str = "write `/` between folders: in double quotes, `\\` starts an escape";

fn syntax_error(text: Text, error: &toml::de::Error) -> Diagnostic {
    let range = error.span().filter(|range| text.all.get(range.clone()).is_some());
    let after_backslash = range.as_ref().is_some_and(|at| text.all[..at.start].ends_with('\\'));
    let diagnostic = Diagnostic::error(format!("this is not valid TOML: {}", error.message()))
        .at(range.map_or(text.end(), |range| text.span(range)));
    if after_backslash { diagnostic.help(BACKSLASH) } else { diagnostic }
}

/// The file that a problem file in `folder` means, also if it was written on Windows.
pub(crate) fn locate(folder: &Path, written: &str) -> PathBuf {
    let path = folder.join(written);
    if path.exists() { path } else { folder.join(written.replace('\\', "/")) }
}
