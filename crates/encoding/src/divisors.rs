//! The check that no state divides by zero.
//!
//! A division counts only where its value matters: not where another operand decides a conjunction
//! or a disjunction, not in a branch that is not taken, and in an update only under its guard.

use omegasup_model::{Arithmetic, Automaton, DefinitionId, Edge, Expr, Port, Span, Table};
use omegasup_symbolic_ops::Set;

use crate::Error;
use crate::layout::StateVariable;
use crate::terms::{Scope, Terms, Time};

struct Checker<'a> {
    terms: &'a Terms<'a>,
    parts: &'a [StateVariable],
    /// Where each definition has no value; `None` if it has no divisor that could be zero.
    definitions: Table<DefinitionId, Option<Result<Set, Error>>>,
}

pub(crate) fn check(terms: &Terms<'_>, parts: &[StateVariable]) -> Result<(), Error> {
    let model = terms.model;
    let mut checker = Checker { terms, parts, definitions: Table::default() };
    for value in model.definitions.iter().map(|definition| &definition.value) {
        let undefined = checker.is_risky(value).then(|| checker.undefined(value, Scope::default()));
        checker.definitions.push(undefined);
    }
    let everywhere = |expr, span| checker.require(expr, &Expr::TRUE, Scope::default(), span);
    for &part in parts {
        match part {
            StateVariable::Automaton(id) => {
                let Automaton { locations, edges, span, .. } = &model.automata[id];
                let mut flags = locations.iter().flat_map(|at| [&at.initial, &at.marked]);
                flags.try_for_each(|expr| everywhere(expr, *span))?;
                edges.iter().try_for_each(|edge| checker.edge(edge))?;
            }
            StateVariable::Variable(id) => {
                let variable = &model.variables[id];
                variable
                    .initial
                    .iter()
                    .flatten()
                    .try_for_each(|it| everywhere(it, variable.span))?;
            }
        }
    }
    for response in &model.responses {
        response
            .predicates()
            .try_for_each(|it| everywhere(it, model.variables[response.owed].span))?;
    }
    let mut predicates = model
        .predicates()
        .filter(|it| it.owner.is_none_or(|id| terms.has(StateVariable::Automaton(id))));
    predicates.try_for_each(|predicate| everywhere(&predicate.expr, predicate.span))
}

impl Checker<'_> {
    fn is_risky(&self, expr: &Expr) -> bool {
        let mut risky = false;
        if !matches!(expr, Expr::Bool(_)) {
            expr.walk(&mut |part| {
                risky |= match part {
                    Expr::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder, pair) => {
                        !matches!(pair[1], Expr::Int(divisor) if divisor != 0)
                    }
                    Expr::Definition(id) => self.definitions[*id].is_some(),
                    _ => false,
                };
            });
        }
        risky
    }

    fn edge(&self, edge: &Edge) -> Result<(), Error> {
        self.require(&edge.guard, &Expr::TRUE, Scope::default(), edge.span)?;
        let sent = if let Port::Send(value) = &edge.port { value.as_ref() } else { None };
        let values = edge.assignments.iter().map(|it| &it.value).chain(sent);
        for value in values.filter(|value| self.is_risky(value)) {
            let senders = self.terms.model.automata.iter().flat_map(|it| &it.edges);
            let offers = senders.filter_map(|other| match &other.port {
                Port::Send(Some(sent)) if other.event == edge.event => Some((sent, &other.guard)),
                _ => None,
            });
            if edge.port != Port::Receive || offers.clone().next().is_none() {
                self.require(value, &edge.guard, Scope::default(), edge.span)?;
                continue;
            }
            for (sent, guard) in offers {
                let received = self.terms.word(sent, Scope::default())?;
                let scope = Scope { received: Some(&received), after: None };
                self.require(
                    value,
                    &Expr::all([guard.clone(), edge.guard.clone()]),
                    scope,
                    edge.span,
                )?;
            }
        }
        Ok(())
    }

    /// Requires `expr` to have a value wherever `guard` holds.
    fn require(
        &self,
        expr: &Expr,
        guard: &Expr,
        scope: Scope<'_>,
        span: Option<Span>,
    ) -> Result<(), Error> {
        if !self.is_risky(expr) {
            return Ok(());
        }
        let is_defined = || {
            let mut faulty = self.undefined(expr, scope)?.and(&self.terms.set(guard, scope)?)?;
            for time in [Time::Now, Time::Next] {
                for &part in self.parts {
                    if !faulty.is_empty() {
                        faulty = faulty.and(&self.terms.in_domain(part, time)?)?;
                    }
                }
            }
            let cause = "the divisor can be zero here, and no guard rules that out";
            if faulty.is_empty() { Ok(()) } else { Err(Error::meaningless(cause)) }
        };
        is_defined().map_err(|error| error.at(span))
    }

    /// Where an expression has no value.
    fn undefined(&self, expr: &Expr, scope: Scope<'_>) -> Result<Set, Error> {
        let (terms, arena) = (self.terms, self.terms.arena);
        let of = |inner: &Expr| arena.with_stack(|| self.undefined(inner, scope));
        Ok(match expr {
            Expr::Definition(id) => {
                return self.definitions[*id].clone().unwrap_or(Ok(arena.constant(false)));
            }
            Expr::Not(inner) => of(inner)?,
            Expr::And(parts) | Expr::Or(parts) => {
                let (mut open, mut decided) = (Vec::new(), Vec::new());
                for part in parts {
                    let (undefined, holds) = (of(part)?, terms.set(part, scope)?);
                    let decides = if matches!(expr, Expr::Or(_)) { holds } else { holds.not()? };
                    decided.push(decides.minus(&undefined)?);
                    open.push(undefined);
                }
                arena.any(open)?.minus(&arena.any(decided)?)?
            }
            Expr::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder, pair) => {
                let zero = terms.word(&pair[1], scope)?.truth()?.not()?;
                arena.any([of(&pair[0])?, of(&pair[1])?, zero])?
            }
            Expr::Compare(_, pair) | Expr::Arithmetic(_, pair) => {
                of(&pair[0])?.or(&of(&pair[1])?)?
            }
            Expr::If(branches, otherwise) => {
                let mut rest = of(otherwise)?;
                for (test, value) in branches.iter().rev() {
                    rest = terms.set(test, scope)?.select(&of(value)?, &rest)?.or(&of(test)?)?;
                }
                rest
            }
            _ => arena.constant(false),
        })
    }
}
