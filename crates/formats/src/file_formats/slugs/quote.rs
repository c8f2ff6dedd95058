//! Pieces of a file in messages.

/// Reports quote this much of a formula. Generated files have lines of megabytes.
const QUOTED_CHARACTERS: usize = 200;

pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
