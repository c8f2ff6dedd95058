//! Expressions to values: type checking and constant folding, in one walk.
//!
//! Whatever is constant is computed here, of any type. What depends on the state must be a
//! boolean, an integer or an enumeration, and becomes an [`Expr`].

mod choice;
mod collections;
mod library;
mod operators;
mod value;

use omegasup_model::{AutomatonId, Domain, Expr, Model, Span};

pub(super) use self::operators::range;
pub(super) use self::value::*;
use super::instances::Place;
use super::limits::{Budget, NESTING, too_deep, with_stack};
use super::syntax::{Kind, NameId, Term, TermKind, Type, TypeKind, Vocabulary};

/// The largest expression that is copied rather than named, and the number of levels after which
/// a deep one is named, which keeps the model's expressions shallow.
const SMALL: usize = 32;

/// What an expression can refer to where it is written.
pub(super) trait Environment {
    fn model(&self) -> &Model;
    fn vocabulary(&self) -> &Vocabulary;
    fn budget(&mut self) -> &mut Budget;
    fn value_of(&mut self, name: NameId) -> Outcome<Value>;

    /// A reference to `expr` as a definition, or `expr` itself where none can be made.
    fn define(&mut self, expr: Expr) -> Expr {
        expr
    }

    /// What `self` is.
    fn automaton(&self) -> Option<AutomatonId> {
        None
    }

    /// The type of `?`.
    fn received(&self) -> Option<Domain> {
        None
    }

    fn call(&mut self, _function: Place, _arguments: Vec<Value>, span: Span) -> Outcome<Value> {
        unsupported("a function call here", span)
    }
}

impl dyn Environment + '_ {
    pub fn evaluate(&mut self, term: &Term) -> Outcome<Value> {
        let depth = self.budget().descend(term.span)?;
        let value = with_stack(|| self.compute(term));
        self.budget().ascend();
        if depth % SMALL == 0 { self.shared(value?, 1, term.span) } else { value }
    }

    pub fn predicate(&mut self, term: &Term) -> Outcome<Expr> {
        self.expression(term, Domain::Bool)
    }

    /// The value of a term that must be of the type of `domain`.
    pub fn expression(&mut self, term: &Term, domain: Domain) -> Outcome<Expr> {
        let value = self.evaluate(term)?;
        self.of_type(value, domain, term.span)
    }

    pub fn of_type(&self, value: Value, domain: Domain, span: Span) -> Outcome<Expr> {
        match value {
            Value::Finite(own, expr) if unite(own, domain).is_some() => Ok(expr),
            other => self.mismatch(&describe_domain(domain, self.model()), &other, span),
        }
    }

    pub fn constant_integer(&mut self, term: &Term) -> Outcome<i64> {
        match self.expression(term, INTEGERS)? {
            Expr::Int(number) => Ok(number),
            _ => invalid("expected a constant, but this depends on the state", term.span),
        }
    }

    pub fn mismatch<T>(&self, wanted: &str, found: &Value, span: Span) -> Outcome<T> {
        invalid(format!("expected {wanted}, found {}", found.describe(self.model())), span)
    }

    /// The value in a form that is cheap to copy, with the work of that many copies paid for.
    pub fn shared(&mut self, value: Value, copies: usize, span: Span) -> Outcome<Value> {
        let large = value.weight() > SMALL;
        let value = match value {
            Value::Finite(domain, expr) if large => Value::Finite(domain, self.define(expr)),
            small => small,
        };
        self.budget().spend(value.weight().saturating_mul(copies), span)?;
        Ok(value)
    }

    /// [`shared`](Self::shared) for an expression.
    pub fn shared_expr(&mut self, expr: Expr, copies: usize, span: Span) -> Outcome<Expr> {
        let value = self.shared(Value::predicate(expr), copies, span)?;
        self.of_type(value, Domain::Bool, span)
    }

    fn compute(&mut self, term: &Term) -> Outcome<Value> {
        let span = term.span;
        self.budget().spend(1, span)?;
        match &term.kind {
            TermKind::Bool(value) => Ok(Value::predicate(Expr::Bool(*value))),
            TermKind::Int(number) => Ok(Value::integer(*number)),
            TermKind::Real(number) => operators::real(*number, span),
            TermKind::Text(text) => Ok(Value::Text(text.clone())),
            TermKind::Name(name) => self.value_of(*name),
            TermKind::This => match self.automaton() {
                Some(automaton) => Ok(Value::Automaton(automaton)),
                None => invalid("`self` belongs inside an automaton", span),
            },
            TermKind::Received => match self.received() {
                Some(domain) => Ok(Value::Finite(domain, Expr::Received)),
                None => {
                    invalid("`?` belongs in the updates of an edge that receives a value", span)
                }
            },
            TermKind::Hybrid(what) => unsupported(what, span),
            TermKind::Unary(operator, operand) => self.unary(*operator, operand, span),
            TermKind::Chain(first, rest) => self.chain(first, rest),
            TermKind::Compound(shape, items) => self.collection(*shape, items, span),
            TermKind::If(branches) => self.conditional(branches, span),
            TermKind::Switch(subject, cases) => self.switch(subject, cases, span),
            TermKind::Project(pair) => self.project(&pair[0], &pair[1]),
            TermKind::Slice(sliced, bounds) => self.slice(sliced, bounds),
            TermKind::Library(name, arguments) => {
                let arguments = self.evaluate_all(arguments)?;
                self.library(name, &arguments, span)
            }
            TermKind::Call(function, arguments) => match self.evaluate(function)? {
                Value::Function(place) => {
                    let arguments = self.evaluate_all(arguments)?;
                    self.call(place, arguments, span)
                }
                other => self.mismatch("a function", &other, function.span),
            },
            TermKind::Cast(target, operand) => self.cast(target, operand, span),
        }
    }

    /// The values of terms, each cheap to copy.
    fn evaluate_all(&mut self, terms: &[Term]) -> Outcome<Vec<Value>> {
        let value = |term| {
            let value = self.evaluate(term)?;
            self.shared(value, 2, term.span)
        };
        terms.iter().map(value).collect()
    }

    fn chain(&mut self, first: &Term, rest: &[(Kind, Term)]) -> Outcome<Value> {
        let mut left = self.evaluate(first)?;
        if matches!(rest[0].0, Kind::And | Kind::Or) && !matches!(left, Value::Compound(_)) {
            let first = self.of_type(left, Domain::Bool, first.span)?;
            return self.junction(first, rest).map(Value::predicate);
        }
        for (count, (operator, operand)) in (1..).zip(rest) {
            let span = Span { end: operand.span.end, ..first.span };
            if *operator == Kind::Implies && matches!(left, Value::Finite(_, Expr::Bool(false))) {
                return Ok(Value::predicate(Expr::TRUE));
            }
            let right = self.evaluate(operand)?;
            left = self.binary(*operator, left, right, span)?;
            if count % SMALL == 0 {
                left = self.shared(left, 1, span)?;
                if count > NESTING && left.weight() > NESTING {
                    return Err(too_deep("operators", NESTING, span).into());
                }
            }
        }
        Ok(left)
    }

    /// A chain of `and` or of `or`. As in CIF, what follows a decisive constant is not evaluated.
    fn junction(&mut self, first: Expr, rest: &[(Kind, Term)]) -> Outcome<Expr> {
        let any = rest[0].0 == Kind::Or;
        let mut parts = vec![first];
        for (_, operand) in rest {
            if parts.last() == Some(&Expr::Bool(any)) {
                break;
            }
            parts.push(self.predicate(operand)?);
        }
        Ok(if any { Expr::any(parts) } else { Expr::all(parts) })
    }

    fn cast(&mut self, target: &Type, operand: &Term, span: Span) -> Outcome<Value> {
        match (&target.kind, self.evaluate(operand)?) {
            (TypeKind::Keyword(Kind::Real), value) if value.is_number() => {
                operators::real(operators::constant_real(&value, span)?, span)
            }
            (TypeKind::Keyword(Kind::Bool), same @ Value::Finite(Domain::Bool, _))
            | (
                TypeKind::Keyword(Kind::Int) | TypeKind::Range(_),
                same @ Value::Finite(Domain::Int(..), _),
            )
            | (TypeKind::Collection(..) | TypeKind::Tuple(_), same @ Value::Compound(_))
            | (TypeKind::Named(_), same @ (Value::Finite(..) | Value::Compound(_))) => Ok(same),
            _ => unsupported("this cast", span),
        }
    }
}
