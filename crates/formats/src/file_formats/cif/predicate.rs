//! A predicate over the names of a finished model, from whatever format.

use std::borrow::Cow;

use omegasup_model::{Definition, DefinitionId, Domain, Expr, Model, Occurrence, Table};
use rustc_hash::FxHashMap;

use super::evaluate::{Environment, INTEGERS, Outcome, Value, number_of, unite};
use super::limits::{Budget, with_stack};
use super::outsiders::Outsiders;
use super::syntax::{NameId, Term, TermKind, Vocabulary};
use crate::Diagnostic;

/// Every name of a model that has a value. A name with several is ambiguous.
struct Names<'a> {
    model: &'a Model,
    vocabulary: &'a Vocabulary,
    budget: Budget,
    values: FxHashMap<Cow<'a, str>, Vec<Value>>,
}

pub(super) fn lower_predicate(
    model: &Model,
    vocabulary: &Vocabulary,
    term: &Term,
) -> Result<Expr, Diagnostic> {
    let budget = Budget::for_tokens(term.span.end as usize);
    let mut names = Names { model, vocabulary, budget, values: FxHashMap::default() };
    names.collect();
    let expr = (&mut names as &mut dyn Environment).predicate(term)?;
    Outsiders::of(model).check(&expr, Some(term.span))?;
    Ok(expr)
}

/// A predicate, or else the event that a term names. A `bool` input has the name of its event.
pub(super) fn lower_occurrence(
    model: &Model,
    vocabulary: &Vocabulary,
    term: &Term,
) -> Result<Occurrence, Diagnostic> {
    lower_predicate(model, vocabulary, term).map(Occurrence::State).or_else(|error| {
        let TermKind::Name(name) = term.kind else { return Err(error) };
        let full = vocabulary.dotted(vocabulary.parts_of(name));
        let event = model.events.entries().find(|(_, event)| event.name == full);
        event.map(|(id, _)| Occurrence::Events(vec![id])).ok_or(error)
    })
}

impl<'a> Names<'a> {
    fn add(&mut self, name: impl Into<Cow<'a, str>>, value: Value) {
        self.values.entry(name.into()).or_default().push(value);
    }

    fn collect(&mut self) {
        let model = self.model;
        for (id, variable) in model.variables.entries() {
            self.add(&variable.name, Value::Finite(variable.domain, Expr::Variable(id)));
        }
        let mut domains = Table::default();
        for (id, Definition { name, value }) in model.definitions.entries() {
            let domain = domain_of(value, model, &domains, INTEGERS);
            domains.push(domain);
            let expr =
                if number_of(value).is_some() { value.clone() } else { Expr::Definition(id) };
            self.add(name, Value::Finite(domain, expr));
        }
        for (id, automaton) in model.automata.entries() {
            self.add(&automaton.name, Value::Automaton(id));
            for (at, location) in automaton.locations.entries() {
                let name = format!("{}.{}", automaton.name, location.name);
                self.add(name, Value::predicate(Expr::At(id, at)));
            }
        }
        self.collect_literals();
    }

    /// A literal goes by its own name, and by that with its enumeration's or its scope's before it.
    fn collect_literals(&mut self) {
        for (id, enumeration) in self.model.enumerations.entries() {
            let scope = enumeration.name.rsplit_once('.').map(|(scope, _)| scope);
            for (literal, position) in enumeration.literals.iter().zip(0..) {
                let value = Value::Finite(Domain::Enum(id), Expr::Literal(id, position));
                for prefix in scope.into_iter().chain([&*enumeration.name]) {
                    self.add(format!("{prefix}.{literal}"), value.clone());
                }
                self.add(literal, value);
            }
        }
    }
}

impl Environment for Names<'_> {
    fn model(&self) -> &Model {
        self.model
    }

    fn vocabulary(&self) -> &Vocabulary {
        self.vocabulary
    }

    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn value_of(&mut self, name: NameId) -> Outcome<Value> {
        let vocabulary = self.vocabulary;
        let full = vocabulary.dotted(vocabulary.parts_of(name));
        let is_literal = |value: &Value| matches!(value, Value::Finite(_, Expr::Literal(..)));
        let error = match self.values.get(&*full).map(Vec::as_slice) {
            Some([only]) => return Ok(only.clone()),
            Some([first, second, ..]) if !is_literal(first) && is_literal(second) => {
                return Ok(first.clone());
            }
            Some(_) => vocabulary
                .complain(name, "has several meanings")
                .help("a literal can be written after the name of its enumeration and a dot"),
            None if self.model.events.iter().any(|event| event.name == full) => vocabulary
                .complain(name, "is an event, but a predicate is about states")
                .help("an event can stand alone on either side of `leads to`"),
            None => Diagnostic::error(format!("unknown name `{full}`"))
                .at(vocabulary.uses[name].span)
                .help("a location is written `automaton.location`, with quotes around an odd name")
                .suggest(
                    &full,
                    self.values
                        .keys()
                        .map(|known| &**known)
                        .chain(self.model.events.iter().map(|event| &*event.name)),
                ),
        };
        Err(error.into())
    }
}

/// The type of an expression, given those of the definitions and of `?`. A choice between values of
/// different types is one between their numbers.
pub(super) fn domain_of(
    expr: &Expr,
    model: &Model,
    definitions: &Table<DefinitionId, Domain>,
    received: Domain,
) -> Domain {
    match *expr {
        Expr::Int(number) => Domain::Int(number, number),
        Expr::Arithmetic(..) => INTEGERS,
        Expr::Received => received,
        Expr::Literal(id, _) => Domain::Enum(id),
        Expr::Variable(id) | Expr::Next(id) => model.variables[id].domain,
        Expr::Definition(id) => definitions[id],
        Expr::If(ref branches, ref otherwise) => {
            let of = |value| with_stack(|| domain_of(value, model, definitions, received));
            let values = branches.iter().map(|(_, value)| of(value));
            values.fold(of(otherwise), |all, own| unite(all, own).unwrap_or(INTEGERS))
        }
        _ => Domain::Bool,
    }
}
