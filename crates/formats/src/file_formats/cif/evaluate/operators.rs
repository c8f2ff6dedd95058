//! Unary and binary operators.

use omegasup_model::{Arithmetic, Comparison, Domain, Expr, Span};

use super::{Environment, Outcome, Value, invalid, number_of, unite, unsupported};
use crate::Diagnostic;
use crate::file_formats::cif::syntax::{Kind, Term};

impl dyn Environment + '_ {
    pub(super) fn unary(&mut self, operator: Kind, operand: &Term, span: Span) -> Outcome<Value> {
        match (operator, self.evaluate(operand)?) {
            (Kind::Not, Value::Finite(Domain::Bool, expr)) => Ok(Value::predicate(!expr)),
            (Kind::Not, other) => {
                let message = format!("`not` cannot take {}", other.describe(self.model()));
                let help = "`not` binds tightly: write `not (a = b)` to negate a comparison";
                Err(Diagnostic::error(message).at(span).help(help).into())
            }
            (_, other) if !other.is_number() => self.mismatch("a number", &other, operand.span),
            (Kind::Minus, number) => self.binary(Kind::Minus, Value::integer(0), number, span),
            (_, number) => Ok(number),
        }
    }

    pub(super) fn binary(
        &mut self,
        operator: Kind,
        left: Value,
        right: Value,
        span: Span,
    ) -> Outcome<Value> {
        use Value::{Finite, Real, Text};
        let numbers = left.is_number() && right.is_number();
        let predicate = match (operator, left, right) {
            (Kind::Equal, left, right) => self.equal(left, right, span)?,
            (Kind::NotEqual, left, right) => negate(self.equal(left, right, span)?),
            (Kind::Implies, Finite(Domain::Bool, left), Finite(Domain::Bool, right)) => {
                Expr::any([!left, right])
            }
            (Kind::Equivalent, Finite(Domain::Bool, left), Finite(Domain::Bool, right)) => {
                compare(left, Comparison::Equal, right)
            }
            (_, Finite(Domain::Int(a, b), left), Finite(Domain::Int(c, d), right))
                if operator != Kind::Slash && is_numeric(operator) =>
            {
                return integers(operator, (left, [a, b]), (right, [c, d]), span);
            }
            (Kind::Div | Kind::Mod, Real(_), _) | (Kind::Div | Kind::Mod, _, Real(_)) => {
                return invalid(format!("{} cannot take a real", operator.describe()), span);
            }
            (_, left, right) if numbers && is_numeric(operator) => {
                let (left, right) = (constant_real(&left, span)?, constant_real(&right, span)?);
                return reals(operator, left, right, span);
            }
            (Kind::Plus, Text(left), Text(right)) => {
                self.budget().spend(left.len() + right.len(), span)?;
                return Ok(Text([left, right].concat().into()));
            }
            (_, left, right) => return self.on_collections(operator, left, right, span),
        };
        Ok(Value::predicate(predicate))
    }

    pub(super) fn equal(&mut self, left: Value, right: Value, span: Span) -> Outcome<Expr> {
        match (left, right) {
            (Value::Finite(a, left), Value::Finite(b, right)) if unite(a, b).is_some() => {
                Ok(compare(left, Comparison::Equal, right))
            }
            (Value::Text(left), Value::Text(right)) => {
                self.budget().spend(left.len().min(right.len()), span)?;
                Ok(Expr::Bool(left == right))
            }
            (Value::Compound(left), Value::Compound(right)) if left.shape == right.shape => {
                self.equal_collections(&left, &right, span)
            }
            (left, right) if left.is_number() && right.is_number() => {
                Ok(Expr::Bool(constant_real(&left, span)? == constant_real(&right, span)?))
            }
            (left, right) => {
                let (left, right) = (left.describe(self.model()), right.describe(self.model()));
                invalid(format!("cannot compare {left} with {right}"), span)
            }
        }
    }
}

fn comparison(operator: Kind) -> Option<Comparison> {
    match operator {
        Kind::Less => Some(Comparison::Less),
        Kind::LessOrEqual => Some(Comparison::LessOrEqual),
        Kind::Greater => Some(Comparison::Greater),
        Kind::GreaterOrEqual => Some(Comparison::GreaterOrEqual),
        _ => None,
    }
}

fn is_numeric(operator: Kind) -> bool {
    use Kind::*;
    comparison(operator).is_some() || matches!(operator, Plus | Minus | Times | Slash | Div | Mod)
}

/// A comparison, with constants folded.
pub(super) fn compare(left: Expr, comparison: Comparison, right: Expr) -> Expr {
    match (number_of(&left), number_of(&right), left, right) {
        (Some(left), Some(right), ..) => Expr::Bool(comparison.holds(left, right)),
        (.., Expr::Bool(true), other) | (.., other, Expr::Bool(true)) => other,
        (.., Expr::Bool(false), other) | (.., other, Expr::Bool(false)) => !other,
        (.., left, right) => left.compare(comparison, right),
    }
}

fn negate(equality: Expr) -> Expr {
    match equality {
        Expr::Compare(Comparison::Equal, pair) => Expr::Compare(Comparison::NotEqual, pair),
        other => !other,
    }
}

/// An operation on two integers, each with its bounds.
fn integers(
    operator: Kind,
    (left, left_bounds): (Expr, [i64; 2]),
    (right, right_bounds): (Expr, [i64; 2]),
    span: Span,
) -> Outcome<Value> {
    if let Some(comparison) = comparison(operator) {
        return Ok(Value::predicate(compare(left, comparison, right)));
    }
    let operation = match operator {
        Kind::Plus => Arithmetic::Add,
        Kind::Minus => Arithmetic::Subtract,
        Kind::Times => Arithmetic::Multiply,
        Kind::Div => Arithmetic::Divide,
        _ => Arithmetic::Remainder,
    };
    // Whether a state makes a divisor zero, in spite of the guards around it, shows in encoding.
    if matches!(operator, Kind::Div | Kind::Mod) && right_bounds == [0, 0] {
        return invalid("division by zero", span);
    }
    if let (Expr::Int(left), Expr::Int(right)) = (&left, &right) {
        let number = operation.apply(*left, *right);
        return number.map_or_else(|| overflow(span), |number| Ok(Value::integer(number)));
    }
    let domain = range(operation, left_bounds, right_bounds);
    Ok(Value::Finite(domain, left.arithmetic(operation, right)))
}

/// Bounds on the result of an operation. A divisor counts as never zero.
pub(in crate::file_formats::cif) fn range(
    operation: Arithmetic,
    left: [i64; 2],
    right: [i64; 2],
) -> Domain {
    let apply = match operation {
        Arithmetic::Add => i64::saturating_add,
        Arithmetic::Subtract => i64::saturating_sub,
        Arithmetic::Multiply => i64::saturating_mul,
        Arithmetic::Divide if right[0] <= 0 && 0 <= right[1] => {
            let [high, low] = if right[0] < 0 { left.map(i64::saturating_neg) } else { [0, 0] };
            return Domain::Int(low.min(left[0]).min(0), high.max(left[1]).max(0));
        }
        Arithmetic::Divide => i64::saturating_div,
        Arithmetic::Remainder => {
            let largest = right[0].saturating_abs().max(right[1].saturating_abs()).max(1) - 1;
            return Domain::Int(left[0].clamp(-largest, 0), left[1].clamp(0, largest));
        }
    };
    let mut corners = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, j)| apply(left[i], right[j]));
    corners.sort_unstable();
    Domain::Int(corners[0], corners[3])
}

fn reals(operator: Kind, left: f64, right: f64, span: Span) -> Outcome<Value> {
    if let Some(comparison) = comparison(operator) {
        let order = i64::from(left > right) - i64::from(left < right);
        return Ok(Value::predicate(Expr::Bool(comparison.holds(order, 0))));
    }
    let number = match operator {
        Kind::Plus => left + right,
        Kind::Minus => left - right,
        Kind::Times => left * right,
        _ => left / right,
    };
    real(number, span)
}

pub(super) fn overflow<T>(span: Span) -> Outcome<T> {
    invalid("this constant does not fit in 64 bits", span)
}

pub(super) fn real(number: f64, span: Span) -> Outcome<Value> {
    if number.is_finite() { Ok(Value::Real(number)) } else { invalid("this is no number", span) }
}

/// A number as a real, which only a constant can be.
pub(super) fn constant_real(number: &Value, span: Span) -> Outcome<f64> {
    number.as_real().map_or_else(|| unsupported("a real that depends on the state", span), Ok)
}
