//! A supervisor in other languages: as an automaton with guards, in words for people, and in C.

mod automaton;
pub(super) mod binding;
pub(super) mod c;
pub(super) mod export;
mod program;
mod wording;
