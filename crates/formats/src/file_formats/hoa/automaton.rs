//! A HOA file's automaton, as it is written.

use std::collections::{BTreeMap, BTreeSet};

use omegasup_model::Span;

use crate::Diagnostic;

pub(super) const TRANSLATE: &str = "only deterministic Büchi automata are read: \
    ask Spot for one with `ltl2tgba -B -D` (a formula such as `FG a` has none)";

#[derive(Default)]
pub(super) struct Hoa {
    pub name: Option<String>,
    pub propositions: Vec<(String, Span)>,
    pub controllable: Option<BTreeSet<usize>>,
    pub start: Option<usize>,
    /// Each must be met infinitely often.
    pub required: Vec<Clause>,
    pub states: BTreeMap<usize, State>,
}

/// Acceptance sets, each with whether it or its complement is meant. A step in any meets it.
pub(super) type Clause = BTreeSet<(usize, bool)>;

#[derive(Default)]
pub(super) struct State {
    pub name: Option<String>,
    pub sets: BTreeSet<usize>,
    pub arcs: Vec<Arc>,
}

pub(super) struct Arc {
    /// Letter `i` makes only proposition `i` true, and the last letter none.
    pub letters: Vec<usize>,
    pub target: usize,
    pub sets: BTreeSet<usize>,
    pub span: Span,
}

pub(super) fn nondeterministic(cause: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("the automaton is not deterministic: {cause}"))
        .at(span)
        .help(TRANSLATE)
}
