//! Names as CIF spells them.

use std::borrow::Cow;

use crate::file_formats::cif::syntax::is_reserved;
use crate::text::names::escape;

fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Whether CIF can spell it, if need be with a `$`.
pub(super) fn is_identifier(word: &str) -> bool {
    word.starts_with(|first: char| !first.is_ascii_digit()) && word.chars().all(is_word_character)
}

/// Whether it is identifiers with dots between them.
pub(super) fn is_path(name: &str) -> bool {
    name.split('.').all(is_identifier)
}

/// An identifier that resembles a name.
pub(super) fn respell(name: &str) -> Cow<'_, str> {
    if is_identifier(name) {
        return name.into();
    }
    let words = name.split(|character| !is_word_character(character));
    let joined = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    if is_identifier(&joined) { joined.into() } else { format!("_{joined}").into() }
}

/// An identifier as it is written: a keyword needs a `$`.
pub(super) fn written(identifier: String) -> String {
    if is_reserved(&identifier) { format!("${identifier}") } else { identifier }
}

/// The annotation that keeps a name, in printable ASCII.
pub(super) fn keeping(name: &str) -> String {
    let plain = |_, c: char| (c == ' ' || c.is_ascii_graphic()) && !matches!(c, '"' | '\\');
    format!("@omega:name(\"{}\")", escape(name, plain))
}
