//! Annotations: ours are checked, and those of other tools are skipped.

use std::ops::Range;
use std::rc::Rc;

use omegasup_model::Span;

use super::input::{
    Input, Parsed, accept, advance, ahead, expect, expected, here, peek, spelling, string,
};
use super::terms::term;
use super::{Body, Kind, Marks, NameId, Term};
use crate::Diagnostic;
use crate::text::names::unescape;

const LIVE: &str = "@omega:live";
const ASSUME: &str = "@omega:assume";
const MINIMAL: &str = "@omega:minimal";
const INVARIANT: &str = "@omega:invariant";
const FAIR: &str = "@omega:fair";
const REACHABLE: &str = "@requirement:reachable";
const NAME: &str = "@omega:name";

/// Our annotations before a declaration, until the declaration takes them.
#[derive(Debug, Default)]
pub(super) struct Annotations {
    live: Option<Span>,
    assume: Option<Span>,
    minimal: Option<Span>,
    invariant: Option<Span>,
    fair: Option<Span>,
    /// Each `after`, and whether it is that of an assumption.
    triggers: Vec<(Rc<Term>, bool)>,
    /// The sets that stay reachable, each with the names that it uses.
    reachable: Vec<(Term, Range<NameId>)>,
    /// Those with `@@`, which belong to the file or component that they stand in.
    reachable_here: Vec<Term>,
}

impl Annotations {
    /// Takes those that make a goal or an assumption.
    pub fn take_marks(&mut self) -> Marks {
        let (live, assume) = (self.live.take().is_some(), self.assume.take().is_some());
        Marks { live, assume, ..Marks::default() }
    }

    /// Takes those that an algebraic variable can have.
    pub fn take_predicate_marks(&mut self) -> Marks {
        let (invariant, replies) = (self.invariant.take().is_some(), !self.triggers.is_empty());
        Marks { invariant, replies, ..self.take_marks() }
    }

    pub fn take_triggers(&mut self) -> Vec<(Rc<Term>, bool)> {
        std::mem::take(&mut self.triggers)
    }

    pub fn take_fair(&mut self) -> bool {
        self.fair.take().is_some()
    }

    /// Gives a body the sets that stay reachable. Their names are then looked up from there.
    pub fn move_reachable(&mut self, input: &mut Input, body: &mut Body) {
        for (term, names) in self.reachable.drain(..) {
            input.state.vocabulary.uses[names].iter_mut().for_each(|name| name.body = body.id);
            body.reachable.push(term);
        }
    }

    pub fn take_minimal(&mut self) -> bool {
        self.minimal.take().is_some()
    }

    /// Refuses those that the declaration did not take.
    pub fn finish(self) -> Parsed<()> {
        let sets = "a location or an `alg bool`";
        let left = [
            (self.live, LIVE, sets),
            (self.assume, ASSUME, sets),
            (self.minimal, MINIMAL, "an `automaton` without a kind"),
            (self.invariant, INVARIANT, "an `alg bool`"),
            (self.fair, FAIR, "the declaration of an event or an input variable"),
            (self.triggers.first().map(|it| it.0.span), "after", "the annotation of an `alg bool`"),
            (
                self.reachable.first().map(|it| it.0.span),
                REACHABLE,
                "a component; at the top of a file it begins with `@@`",
            ),
            (self.reachable_here.first().map(|it| it.span), REACHABLE, "a file or a component"),
        ];
        match left.into_iter().find(|(span, ..)| span.is_some()) {
            Some((span, name, place)) => {
                Err(Diagnostic::error(format!("`{name}` belongs on {place}")).at(span).into())
            }
            None => Ok(()),
        }
    }
}

/// The annotations before a declaration in `body`, which takes those that are its own.
pub(super) fn annotations_in(input: &mut Input, body: &mut Body) -> Parsed<Annotations> {
    let mut found = annotations(input)?;
    body.reachable.append(&mut found.reachable_here);
    Ok(found)
}

pub(super) fn annotations(input: &mut Input) -> Parsed<Annotations> {
    if let Some((_, span)) = input.state.alias {
        let message = format!("`{NAME}` belongs on the declaration of a name");
        return Err(Diagnostic::error(message).at(span).into());
    }
    let mut found = Annotations::default();
    while peek(input) == Kind::Annotation {
        let (span, name) = (here(input), spelling(input));
        advance(input);
        match name {
            LIVE | ASSUME if peek(input) == Kind::Open && ahead(input, 1) != Kind::Close => {
                found.triggers.push((Rc::new(trigger(input, name)?), name == ASSUME));
            }
            REACHABLE => {
                let first = input.state.vocabulary.uses.len();
                let set = reachable(input)?;
                found.reachable.push((set, first..input.state.vocabulary.uses.len()));
            }
            _ if name[1..] == *REACHABLE => found.reachable_here.push(reachable(input)?),
            FAIR => found.fair = Some(span),
            LIVE => found.live = Some(span),
            ASSUME => found.assume = Some(span),
            MINIMAL => found.minimal = Some(span),
            INVARIANT => found.invariant = Some(span),
            NAME => input.state.alias = Some((alias(input)?, span)),
            _ => check_foreign(name).map_err(|error| error.at(span))?,
        }
        if skip_arguments(input)? > 0 && name.starts_with("@omega:") {
            return Err(Diagnostic::error(format!("`{name}` takes no arguments")).at(span).into());
        }
    }
    Ok(found)
}

/// `(after: P)`
fn trigger(input: &mut Input, annotation: &str) -> Parsed<Term> {
    expect(input, Kind::Open)?;
    if argument_name(input) != Some("after") {
        let error = Diagnostic::error(format!("`{annotation}` takes no argument but `after`"));
        return Err(error.at(here(input)).help(format!("write `{annotation}(after: P)`")).into());
    }
    advance(input);
    advance(input);
    let trigger = term(input)?;
    expect(input, Kind::Close)?;
    Ok(trigger)
}

/// `(P)`. ESCET's further arguments would each change the meaning.
fn reachable(input: &mut Input) -> Parsed<Term> {
    expect(input, Kind::Open)?;
    let is_named = ahead(input, 1) == Kind::Colon;
    let set = (!is_named).then(|| term(input)).transpose()?;
    if let Some(set) = set.filter(|_| !accept(input, Kind::Comma) || peek(input) == Kind::Close) {
        expect(input, Kind::Close)?;
        return Ok(set);
    }
    let message = match argument_name(input) {
        Some(name) => format!("the argument `{name}` of `{REACHABLE}` is not supported"),
        None => format!("`{REACHABLE}` takes one predicate"),
    };
    let help = "the set has to stay reachable from every state, by any path";
    Err(Diagnostic::error(message).at(here(input)).help(help).into())
}

fn argument_name<'a>(input: &Input<'a>) -> Option<&'a str> {
    matches!(ahead(input, 1), Kind::Colon | Kind::Equal).then(|| spelling(input))
}

/// The argument of `@omega:name`, which a declaration must follow.
fn alias(input: &mut Input) -> Parsed<String> {
    expect(input, Kind::Open)?;
    let (escaped, _) = string(input)?;
    expect(input, Kind::Close)?;
    if matches!(peek(input), Kind::End | Kind::EndOfInput | Kind::Edge | Kind::Equation) {
        return Err(expected(input, "a declaration").into());
    }
    Ok(unescape(&escaped).into_owned())
}

fn check_foreign(name: &str) -> Result<(), Diagnostic> {
    let lowered = format!("@{}", name.trim_start_matches('@').to_lowercase());
    let ours = [LIVE, ASSUME, FAIR, MINIMAL, INVARIANT, NAME, REACHABLE];
    let resembles = |known: &&str| strsim::osa_distance(&lowered, known) <= 2;
    if lowered.split(':').next() == Some("@omega") || ours.iter().any(resembles) {
        let error = Diagnostic::error(format!("unknown annotation `{name}`"));
        let error = error.help(format!("there are `{}`", ours.join("`, `")));
        return Err(error.suggest(name, ours.into_iter().filter(resembles)));
    }
    Ok(())
}

/// Skips the arguments in parentheses, if there are any, and counts their tokens.
fn skip_arguments(input: &mut Input) -> Parsed<usize> {
    if !accept(input, Kind::Open) {
        return Ok(0);
    }
    let (mut open, mut skipped) = (1, 0);
    loop {
        match peek(input) {
            Kind::Open => open += 1,
            Kind::Close => open -= 1,
            Kind::EndOfInput => return Err(expected(input, "`)`").into()),
            Kind::Semicolon if open == 1 => return Err(expected(input, "`)`").into()),
            _ => {}
        }
        advance(input);
        if open == 0 {
            return Ok(skipped);
        }
        skipped += 1;
    }
}
