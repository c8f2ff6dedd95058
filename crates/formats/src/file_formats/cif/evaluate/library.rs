//! CIF's standard library.

use omegasup_model::{Domain, Expr, Span};

use super::collections::position;
use super::operators::{constant_real, overflow, real};
use super::{Environment, Outcome, Value, invalid, unsupported};
use crate::file_formats::cif::syntax::{Kind, Shape};

impl dyn Environment + '_ {
    pub(super) fn library(
        &mut self,
        name: &str,
        arguments: &[Value],
        span: Span,
    ) -> Outcome<Value> {
        let numbers = arguments.iter().all(Value::is_number);
        let integers = numbers && !arguments.iter().any(|value| matches!(value, Value::Real(_)));
        match (name, arguments) {
            ("min" | "max", [a, b]) if integers => self.extreme(name, a, b, span),
            ("abs", [number]) if integers => {
                let negated = self.binary(Kind::Minus, Value::integer(0), number.clone(), span)?;
                Ok(match self.extreme("max", number, &negated, span)? {
                    Value::Finite(Domain::Int(low, high), expr) => {
                        Value::Finite(Domain::Int(low.max(0), high.max(0)), expr)
                    }
                    other => other,
                })
            }
            ("sign", [number]) if integers => {
                let capped = self.extreme("min", number, &Value::integer(1), span)?;
                self.extreme("max", &capped, &Value::integer(-1), span)
            }
            ("pow", &[Value::Finite(_, Expr::Int(base)), Value::Finite(_, Expr::Int(n @ 0..))]) => {
                let power = u32::try_from(n).ok().and_then(|n| base.checked_pow(n));
                power.map_or_else(|| overflow(span), |power| Ok(Value::integer(power)))
            }
            ("size" | "empty" | "pop" | "del", _) => self.on_collection(name, arguments, span),
            _ if numbers => {
                let reals = arguments.iter().map(|number| constant_real(number, span));
                on_reals(name, &reals.collect::<Outcome<Vec<_>>>()?, span)
            }
            _ => unsupported(&format!("`{name}` with these arguments"), span),
        }
    }

    /// The `min` or `max` of two integers.
    fn extreme(&mut self, name: &str, a: &Value, b: &Value, span: Span) -> Outcome<Value> {
        let (order, pick): (_, fn(i64, i64) -> i64) =
            if name == "min" { (Kind::Less, i64::min) } else { (Kind::Greater, i64::max) };
        let first = self.binary(order, a.clone(), b.clone(), span)?;
        match (self.of_type(first, Domain::Bool, span)?, a, b) {
            (Expr::Bool(first), ..) => Ok(if first { a } else { b }.clone()),
            (first, Value::Finite(own, a), Value::Finite(other, b)) => {
                let (own, other) = (self.model().bounds(*own), self.model().bounds(*other));
                let domain = Domain::Int(pick(own.0, other.0), pick(own.1, other.1));
                Ok(Value::Finite(domain, Expr::If(vec![(first, a.clone())], Box::new(b.clone()))))
            }
            _ => self.mismatch("an integer", a, span),
        }
    }

    fn on_collection(&mut self, name: &str, arguments: &[Value], span: Span) -> Outcome<Value> {
        let list = arguments.first().and_then(|first| first.items(Shape::List));
        match (name, arguments, list) {
            ("size", [Value::Text(text)], _) => {
                self.budget().spend(text.len(), span)?;
                Ok(Value::integer(text.chars().count() as i64))
            }
            ("size", [Value::Compound(set)], _) if set.shape == Shape::Set => {
                Ok(Value::integer(self.distinct(&set.items, span)?.len() as i64))
            }
            ("size", [Value::Compound(all)], _) => Ok(Value::integer(all.items.len() as i64)),
            ("empty", [Value::Compound(all)], _) => {
                Ok(Value::predicate(Expr::Bool(all.items.is_empty())))
            }
            ("pop", [_], Some([first, rest @ ..])) => {
                let rest = self.paid_for(Shape::List, rest.to_vec(), span)?;
                Ok(Value::compound(Shape::Tuple, vec![first.clone(), rest]))
            }
            ("del", [_, index], Some(items)) => {
                let Some(at) = index.as_integer().and_then(|at| position(at, items.len())) else {
                    return unsupported("`del` at anything but a constant index of the list", span);
                };
                self.paid_for(Shape::List, [&items[..at], &items[at + 1..]].concat(), span)
            }
            _ => invalid(format!("`{name}` cannot take these arguments"), span),
        }
    }
}

fn on_reals(name: &str, arguments: &[f64], span: Span) -> Outcome<Value> {
    let whole = |number: f64| {
        let fits = number.abs() < i64::MAX as f64;
        if fits { Ok(Value::integer(number as i64)) } else { overflow(span) }
    };
    let number = match (name, arguments) {
        ("floor", [x]) => return whole(x.floor()),
        ("ceil", [x]) => return whole(x.ceil()),
        ("round", [x]) => return whole((x + 0.5).floor()),
        ("sign", &[x]) => return whole(if x == 0.0 { x } else { x.signum() }),
        ("min", [x, y]) => x.min(*y),
        ("max", [x, y]) => x.max(*y),
        ("pow", [x, y]) => x.powf(*y),
        ("scale", [x, from, to, low, high]) => low + (x - from) / (to - from) * (high - low),
        ("abs", [x]) => x.abs(),
        ("sqrt", [x]) => x.sqrt(),
        ("cbrt", [x]) => x.cbrt(),
        ("exp", [x]) => x.exp(),
        ("ln", [x]) => x.ln(),
        ("log", [x]) => x.log10(),
        ("sin", [x]) => x.sin(),
        ("cos", [x]) => x.cos(),
        ("tan", [x]) => x.tan(),
        ("asin", [x]) => x.asin(),
        ("acos", [x]) => x.acos(),
        ("atan", [x]) => x.atan(),
        ("sinh", [x]) => x.sinh(),
        ("cosh", [x]) => x.cosh(),
        ("tanh", [x]) => x.tanh(),
        ("asinh", [x]) => x.asinh(),
        ("acosh", [x]) => x.acosh(),
        ("atanh", [x]) => x.atanh(),
        _ => return unsupported(&format!("`{name}` with these arguments"), span),
    };
    real(number, span)
}
