//! The updates of an edge, as one assignment to each variable.

use std::collections::BTreeMap;

use omegasup_model::{Assignment, Domain, Expr, Span, VariableId};

use super::site::Site;
use crate::Diagnostic;
use crate::file_formats::cif::evaluate::{Environment, Outcome, Value, invalid};
use crate::file_formats::cif::limits::with_stack;
use crate::file_formats::cif::syntax::{Branches, Declared, NameId, Shape, Term, TermKind, Update};

/// The new value of each variable that is assigned.
type Effect = BTreeMap<VariableId, Expr>;

impl Site<'_, '_> {
    pub fn assignments(&mut self, updates: &[Update]) -> Outcome<Vec<Assignment>> {
        let effect = self.effect(updates)?.into_iter();
        Ok(effect.map(|(variable, value)| Assignment { variable, value }).collect())
    }

    fn effect(&mut self, updates: &[Update]) -> Outcome<Effect> {
        let mut effect = Effect::new();
        for update in updates {
            match update {
                Update::Assign(target, term) => {
                    let value = self.evaluator().evaluate(term)?;
                    self.assign(target, value, term.span, &mut effect)?;
                }
                Update::If(branches, span) => {
                    for (variable, value) in with_stack(|| self.conditional(branches, *span))? {
                        self.record(variable, value, *span, &mut effect)?;
                    }
                }
            }
        }
        Ok(effect)
    }

    fn assign(
        &mut self,
        target: &Term,
        value: Value,
        span: Span,
        into: &mut Effect,
    ) -> Outcome<()> {
        match &target.kind {
            TermKind::Compound(Shape::Tuple, targets) => {
                let mut pairs = targets.iter().zip(self.fields_for(targets, &value, span)?);
                pairs.try_for_each(|(part, value)| {
                    with_stack(|| self.assign(part, value, span, into))
                })
            }
            &TermKind::Name(name) => {
                let (variable, domain) = self.own_variable(name)?;
                if let (Domain::Int(low, high), &Value::Finite(Domain::Int(a, b), _)) =
                    (domain, &value)
                    && (b < low || a > high)
                {
                    let message = format!("this value is never in the range {low}..{high}");
                    self.lowering.warn(message, span);
                }
                let value = self.evaluator().of_type(value, domain, span)?;
                self.record(variable, value, target.span, into)
            }
            _ => invalid("expected a variable", target.span),
        }
    }

    /// The fields of a tuple that is assigned to `targets`.
    pub fn fields_for(
        &mut self,
        targets: &[Term],
        value: &Value,
        span: Span,
    ) -> Outcome<Vec<Value>> {
        match value.items(Shape::Tuple) {
            Some(fields) if fields.len() == targets.len() => Ok(fields.to_vec()),
            _ => invalid(format!("expected a tuple of {} values", targets.len()), span),
        }
    }

    fn own_variable(&mut self, name: NameId) -> Outcome<(VariableId, Domain)> {
        let instances = &mut self.lowering.instances;
        let place = instances.find(self.instance, name)?;
        let complain = |complaint: &str| instances.vocabulary.complain(name, complaint);
        let error: Diagnostic = match &instances.entry(place).member.declared {
            Declared::Discrete(..) if place.instance == self.instance => {
                return self.lowering.variable(place);
            }
            Declared::Discrete(..) => complain("belongs to another automaton")
                .help("every automaton can read a variable, but only its own can assign it"),
            other => complain(&format!("is {}, which cannot be assigned", other.describe())),
        };
        Err(error.into())
    }

    fn record(
        &self,
        variable: VariableId,
        value: Expr,
        span: Span,
        into: &mut Effect,
    ) -> Outcome<()> {
        if into.insert(variable, value).is_none() {
            return Ok(());
        }
        let name = &self.model().variables[variable].name;
        invalid(format!("this edge assigns `{name}` twice"), span)
    }

    /// `if c: x := a end` becomes `x := if c: a else x end`.
    fn conditional(&mut self, branches: &Branches<Vec<Update>>, span: Span) -> Outcome<Effect> {
        let (mut guarded, mut last) = (Vec::new(), branches.otherwise.as_deref());
        for (condition, updates) in &branches.guarded {
            match self.evaluator().predicate(condition)? {
                Expr::Bool(false) => {}
                Expr::Bool(true) => {
                    last = Some(updates);
                    break;
                }
                condition => guarded.push((condition, self.effect(updates)?)),
            }
        }
        let mut merged = self.effect(last.unwrap_or_default())?;
        if guarded.is_empty() {
            return Ok(merged);
        }
        for &variable in guarded.iter().flat_map(|(_, effect)| effect.keys()) {
            merged.entry(variable).or_insert(Expr::Variable(variable));
        }
        for (condition, _) in &mut guarded {
            let whole = std::mem::replace(condition, Expr::TRUE);
            *condition = self.evaluator().shared_expr(whole, 2 * merged.len(), span)?;
        }
        let merge = |(variable, otherwise)| {
            let branch = |(condition, effect): &mut (Expr, Effect)| {
                (condition.clone(), effect.remove(&variable).unwrap_or(Expr::Variable(variable)))
            };
            let value = Expr::If(guarded.iter_mut().map(branch).collect(), Box::new(otherwise));
            Ok((variable, self.evaluator().shared_expr(value, 1, span)?))
        };
        merged.into_iter().map(merge).collect()
    }
}
