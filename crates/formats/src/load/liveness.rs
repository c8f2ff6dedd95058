//! Goals, assumptions, reachable sets and fair events that are given as text.

use omegasup_model::{Model, Predicate, SourceId, Span};

use super::plan::Placed;
use crate::file_formats::cif;
use crate::{Diagnostic, Sources};

/// A goal or an assumption: a predicate, or `P leads to Q`.
pub(super) fn recurring(
    model: &mut Model,
    kind: &str,
    given: &Placed<String>,
    sources: &mut Sources,
) -> Result<Predicate, Diagnostic> {
    let (source, span) = source(kind, given, sources);
    let mut predicate = match cif::read_recurring(model, sources, source)? {
        cif::Recurring::Predicate(expr) => Predicate::new(given.0.trim(), expr),
        cif::Recurring::Response(trigger, reply) => {
            let met = model.add_response(given.0.trim(), trigger, reply);
            model.variables.last_mut().into_iter().for_each(|owed| owed.span = Some(span));
            met
        }
    };
    predicate.span = Some(span);
    Ok(predicate)
}

pub(super) fn reachable(
    model: &Model,
    given: &Placed<String>,
    sources: &mut Sources,
) -> Result<Predicate, Diagnostic> {
    let (source, span) = source("reachable", given, sources);
    let mut predicate =
        Predicate::new(given.0.trim(), cif::read_predicate(model, sources, source)?);
    predicate.span = Some(span);
    Ok(predicate)
}

/// Makes the events fair that a pattern stands for.
pub(super) fn make_fair(
    model: &mut Model,
    given: &Placed<String>,
    sources: &mut Sources,
) -> Result<(), Diagnostic> {
    let pattern = &given.0;
    if !model.events.iter().any(|event| event.matches(pattern)) {
        let error = Diagnostic::error(format!("no event matches `{pattern}`"));
        let error = error.at(source("fair", given, sources).1);
        return Err(match nearest_event(model, pattern) {
            Some(name) => error.help(format!("the nearest event is `{name}`")),
            None => error,
        });
    }
    model.events.iter_mut().for_each(|event| event.fair |= event.matches(pattern));
    Ok(())
}

/// The event whose name takes the fewest edits to match a pattern, or to end as it.
fn nearest_event<'a>(model: &'a Model, pattern: &str) -> Option<&'a str> {
    let names = model.events.iter().map(|event| event.name.as_str());
    names.min_by_key(|name| (edits(&format!("*{pattern}"), name), edits(pattern, name), *name))
}

/// Levenshtein's distance, with `*` standing for any text at no cost.
fn edits(pattern: &str, name: &str) -> usize {
    let mut row = Vec::from_iter(0..=name.chars().count());
    for wanted in pattern.chars() {
        let (skip, mut diagonal) = (usize::from(wanted != '*'), row[0]);
        row[0] += skip;
        for (at, found) in name.chars().enumerate() {
            let replaced = diagonal + skip * usize::from(wanted != found);
            diagonal = row[at + 1];
            row[at + 1] = replaced.min(diagonal + skip).min(row[at] + skip);
        }
    }
    row[row.len() - 1]
}

/// The text as a source of its own, and where it was given.
fn source(kind: &str, (text, span): &Placed<String>, sources: &mut Sources) -> (SourceId, Span) {
    let file = span.map(|span| format!(" in {}", sources.get(span.source).path.display()));
    let source = sources.add(format!("<{kind}{}>", file.unwrap_or_default()), text.as_str());
    (source, span.unwrap_or(sources.text(source).span(0..text.len())))
}
