//! `if` and `switch` expressions.

use omegasup_model::{AutomatonId, Expr, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Environment, Outcome, Value, invalid, number_of, unite, unsupported};
use crate::Diagnostic;
use crate::file_formats::cif::syntax::{Branches, Shape, Symbol, Term, TermKind};

impl dyn Environment + '_ {
    pub(super) fn conditional(&mut self, branches: &Branches<Term>, span: Span) -> Outcome<Value> {
        let Some(otherwise) = &branches.otherwise else {
            return invalid("an `if` expression needs an `else`", span);
        };
        let mut guarded = Vec::new();
        for (condition, value) in &branches.guarded {
            match self.predicate(condition)? {
                Expr::Bool(true) => return self.first_of(guarded, value, span),
                condition => guarded.push((condition, value)),
            }
        }
        self.first_of(guarded, otherwise, span)
    }

    pub(super) fn switch(
        &mut self,
        subject: &Term,
        cases: &Branches<Term>,
        span: Span,
    ) -> Outcome<Value> {
        let keys: Vec<_> = cases.guarded.iter().map(|(key, _)| key).collect();
        let (conditions, complete) = match self.evaluate(subject)? {
            Value::Automaton(automaton) => self.location_cases(automaton, &keys, span)?,
            value => self.value_cases(value, &keys, span)?,
        };
        let mut guarded: Vec<_> =
            conditions.into_iter().zip(cases.guarded.iter().map(|(_, value)| value)).collect();
        let certain = guarded.iter().position(|(condition, _)| *condition == Expr::TRUE);
        guarded.truncate(certain.map_or(guarded.len(), |last| last + 1));
        let otherwise = match &cases.otherwise {
            Some(otherwise) if certain.is_none() => Some(otherwise),
            _ if complete || certain.is_some() => guarded.pop().map(|(_, value)| value),
            _ => None,
        };
        match otherwise {
            Some(otherwise) => self.first_of(guarded, otherwise, span),
            None => invalid("this `switch` misses a case, so it needs an `else`", subject.span),
        }
    }

    /// When each case applies, and whether one always does.
    fn location_cases(
        &mut self,
        id: AutomatonId,
        keys: &[&Term],
        span: Span,
    ) -> Outcome<(Vec<Expr>, bool)> {
        let count = self.model().automata[id].locations.len();
        self.budget().spend(count, span)?;
        let automaton = &self.model().automata[id];
        let locations: FxHashMap<_, _> =
            automaton.locations.entries().map(|(at, location)| (&*location.name, at)).collect();
        let case = |key: &&Term| {
            let word =
                self.identifier(key).map_or(" ", |symbol| self.vocabulary().spelling(symbol));
            locations.get(word).map(|&at| Expr::At(id, at)).ok_or_else(|| {
                let message = format!("expected a location of `{}`", automaton.name);
                Diagnostic::error(message).at(key.span).suggest(word, locations.keys().copied())
            })
        };
        let conditions = keys.iter().map(case).collect::<Result<Vec<_>, _>>()?;
        let complete = conditions.iter().collect::<FxHashSet<_>>().len() == count;
        Ok((conditions, complete))
    }

    fn value_cases(
        &mut self,
        subject: Value,
        keys: &[&Term],
        span: Span,
    ) -> Outcome<(Vec<Expr>, bool)> {
        let subject = self.shared(subject, keys.len(), span)?;
        let bounds = |part: &Value| match part {
            Value::Finite(domain, _) => Some(self.model().bounds(*domain)),
            _ => None,
        };
        let bounds: Option<Vec<_>> = fields(&subject).iter().map(bounds).collect();
        let (mut conditions, mut covered) = (Vec::new(), FxHashSet::default());
        for term in keys {
            let key = self.evaluate(term)?;
            covered.extend(bounds.as_ref().and_then(|bounds| point_within(fields(&key), bounds)));
            conditions.push(self.equal(subject.clone(), key, term.span)?);
        }
        let times = |count: u64, &(low, high): &(i64, i64)| {
            count.saturating_mul(high.abs_diff(low).saturating_add(1))
        };
        let values = bounds.map(|bounds| bounds.iter().fold(1, times));
        Ok((conditions, values == Some(covered.len() as u64)))
    }

    /// The identifier that a term consists of, if it does.
    pub(super) fn identifier(&self, term: &Term) -> Option<Symbol> {
        match term.kind {
            TermKind::Name(name) => self.vocabulary().single(name),
            _ => None,
        }
    }

    /// Evaluates the branches that can be taken, and chooses among them.
    pub fn first_of(
        &mut self,
        guarded: Vec<(Expr, &Term)>,
        otherwise: &Term,
        span: Span,
    ) -> Outcome<Value> {
        let (mut conditions, mut values) = (Vec::new(), Vec::new());
        for (condition, value) in guarded.into_iter().filter(|(test, _)| *test != Expr::FALSE) {
            conditions.push(condition);
            values.push(self.evaluate(value)?);
        }
        values.push(self.evaluate(otherwise)?);
        self.choose(conditions, values, span)
    }

    /// The value at the first condition that holds, or else the one more that `values` has.
    pub fn choose(
        &mut self,
        conditions: Vec<Expr>,
        mut values: Vec<Value>,
        span: Span,
    ) -> Outcome<Value> {
        match &values[0] {
            _ if conditions.is_empty() => Ok(values.swap_remove(0)),
            &Value::Finite(first, _) => {
                let widen = |domain, value: &Value| match value {
                    Value::Finite(own, _) => unite(domain, *own).unwrap_or(domain),
                    _ => domain,
                };
                let domain = values.iter().fold(first, widen);
                let exprs = values.into_iter().map(|value| self.of_type(value, domain, span));
                let mut exprs = exprs.collect::<Outcome<Vec<_>>>()?;
                let otherwise = Box::new(exprs.swap_remove(conditions.len()));
                Ok(Value::Finite(
                    domain,
                    Expr::If(conditions.into_iter().zip(exprs).collect(), otherwise),
                ))
            }
            Value::Compound(first) if matches!(first.shape, Shape::List | Shape::Tuple) => {
                self.choose_items(conditions, &values, first.shape, span)
            }
            other => {
                let what = other.describe(self.model());
                unsupported(&format!("{what} that depends on the state"), span)
            }
        }
    }

    fn choose_items(
        &mut self,
        conditions: Vec<Expr>,
        values: &[Value],
        shape: Shape,
        span: Span,
    ) -> Outcome<Value> {
        let rows: Vec<_> = values.iter().filter_map(|value| value.items(shape)).collect();
        let length = rows[0].len();
        if rows.len() < values.len() || rows.iter().any(|row| row.len() != length) {
            return unsupported("a choice between collections of different forms", span);
        }
        let share = |condition| self.shared_expr(condition, length, span);
        let conditions = conditions.into_iter().map(share).collect::<Outcome<Vec<_>>>()?;
        let item = |index| {
            let column = rows.iter().map(|row: &&[Value]| Value::clone(&row[index])).collect();
            let chosen = self.choose(conditions.clone(), column, span)?;
            self.shared(chosen, 1, span)
        };
        Ok(Value::compound(shape, (0..length).map(item).collect::<Outcome<_>>()?))
    }
}

/// The fields of a tuple, or else the value alone.
fn fields(value: &Value) -> &[Value] {
    value.items(Shape::Tuple).unwrap_or(std::slice::from_ref(value))
}

/// The numbers of a key's fields, if all are constants within their bounds.
fn point_within(fields: &[Value], bounds: &[(i64, i64)]) -> Option<Vec<i64>> {
    let number = |(field, &(low, high)): (&Value, &(i64, i64))| match field {
        Value::Finite(_, expr) => number_of(expr).filter(|number| (low..=high).contains(number)),
        _ => None,
    };
    fields.iter().zip(bounds).map(number).collect()
}
