//! Lists, sets, dictionaries and tuples.

use std::rc::Rc;

use omegasup_model::{Domain, Expr, Span};

use super::{Compound, Environment, Outcome, Value, invalid, unsupported};
use crate::file_formats::cif::limits::with_stack;
use crate::file_formats::cif::syntax::{Kind, Shape, Term};

impl dyn Environment + '_ {
    pub(super) fn collection(
        &mut self,
        shape: Shape,
        terms: &[Term],
        span: Span,
    ) -> Outcome<Value> {
        let items = self.evaluate_all(terms)?;
        if shape == Shape::Dictionary && self.distinct(&keys(&items), span)?.len() < items.len() {
            return invalid("this dictionary has a key twice", span);
        }
        Ok(Value::compound(shape, items))
    }

    /// The operators that collections have, and the error that two values have no such operator.
    pub(super) fn on_collections(
        &mut self,
        operator: Kind,
        left: Value,
        right: Value,
        span: Span,
    ) -> Outcome<Value> {
        let both = |shape| left.items(shape).zip(right.items(shape));
        let (shape, items) = match (operator, both(Shape::List), both(Shape::Set), &right) {
            (Kind::In, .., Value::Compound(within)) if within.shape != Shape::Tuple => {
                let keys = (within.shape == Shape::Dictionary).then(|| keys(&within.items));
                let items = keys.as_ref().unwrap_or(&within.items);
                return self.contains(items, left, span).map(Value::predicate);
            }
            (Kind::Sub, _, Some((a, b)), _) => {
                return self.subset(a, b, span).map(Value::predicate);
            }
            (Kind::Plus, Some((a, b)), ..) => (Shape::List, [a, b].concat()),
            (Kind::Or, _, Some((a, b)), _) => (Shape::Set, [a, b].concat()),
            (Kind::And | Kind::Minus, _, Some((a, b)), _) => {
                let mut kept = Vec::new();
                for item in a {
                    if self.holds(b, item, span)? == (operator == Kind::And) {
                        kept.push(item.clone());
                    }
                }
                (Shape::Set, kept)
            }
            (Kind::Plus | Kind::Minus, ..) if left.items(Shape::Dictionary).is_some() => {
                return unsupported("arithmetic on dictionaries", span);
            }
            _ => {
                let (left, right) = (left.describe(self.model()), right.describe(self.model()));
                let operator = operator.describe();
                return invalid(format!("{operator} cannot take {left} and {right}"), span);
            }
        };
        self.paid_for(shape, items, span)
    }

    /// A collection of copied items.
    pub(super) fn paid_for(
        &mut self,
        shape: Shape,
        items: Vec<Value>,
        span: Span,
    ) -> Outcome<Value> {
        // The next operation may copy it twice before that is paid for.
        self.budget().spend(2 * items.iter().map(Value::weight).sum::<usize>(), span)?;
        Ok(Value::compound(shape, items))
    }

    pub(super) fn equal_collections(
        &mut self,
        left: &Compound,
        right: &Compound,
        span: Span,
    ) -> Outcome<Expr> {
        let (a, b) = (&left.items, &right.items);
        if matches!(left.shape, Shape::Set | Shape::Dictionary) {
            return Ok(Expr::all([self.subset(a, b, span)?, self.subset(b, a, span)?]));
        }
        if a.len() != b.len() && left.shape == Shape::Tuple {
            return invalid("cannot compare tuples of different lengths", span);
        }
        let equalities = a.iter().zip(b).map(|(a, b)| self.equal_copies(a, b, span));
        let equalities = equalities.collect::<Outcome<Vec<_>>>()?;
        Ok(if a.len() == b.len() { Expr::all(equalities) } else { Expr::FALSE })
    }

    fn equal_copies(&mut self, left: &Value, right: &Value, span: Span) -> Outcome<Expr> {
        self.budget().spend(left.weight() + right.weight(), span)?;
        with_stack(|| self.equal(left.clone(), right.clone(), span))
    }

    fn contains(&mut self, items: &[Value], wanted: Value, span: Span) -> Outcome<Expr> {
        let wanted = self.shared(wanted, 1, span)?;
        let matches = items.iter().map(|item| self.equal_copies(&wanted, item, span));
        Ok(Expr::any(matches.collect::<Outcome<Vec<_>>>()?))
    }

    fn subset(&mut self, part: &[Value], whole: &[Value], span: Span) -> Outcome<Expr> {
        let contained = part.iter().map(|item| self.contains(whole, item.clone(), span));
        Ok(Expr::all(contained.collect::<Outcome<Vec<_>>>()?))
    }

    /// [`contains`](Self::contains) where the answer must be constant.
    fn holds(&mut self, items: &[Value], wanted: &Value, span: Span) -> Outcome<bool> {
        match self.contains(items, wanted.clone(), span)? {
            Expr::Bool(holds) => Ok(holds),
            _ => unsupported("a set that depends on the state", span),
        }
    }

    /// The items without repetitions, which a set keeps until it is counted.
    pub(super) fn distinct(&mut self, items: &[Value], span: Span) -> Outcome<Vec<Value>> {
        let mut kept = Vec::new();
        for item in items {
            if !self.holds(&kept, item, span)? {
                kept.push(item.clone());
            }
        }
        Ok(kept)
    }

    pub(super) fn project(&mut self, whole: &Term, index: &Term) -> Outcome<Value> {
        let compound = match self.evaluate(whole)? {
            Value::Compound(compound) if compound.shape != Shape::Set => compound,
            Value::Text(_) => return unsupported("a part of a string", index.span),
            other => return self.mismatch("a list, dictionary or tuple", &other, whole.span),
        };
        let choices = self.positions(&compound, index)?;
        let item = |&(_, position): &(Expr, usize)| match &compound.items[position] {
            Value::Compound(entry) if compound.shape == Shape::Dictionary => entry.items[1].clone(),
            item => item.clone(),
        };
        let values: Vec<_> = choices.iter().map(item).collect();
        self.budget().spend(values.iter().map(Value::weight).sum(), index.span)?;
        let conditions = choices.into_iter().map(|(condition, _)| condition);
        self.choose(conditions.take(values.len() - 1).collect(), values, index.span)
    }

    /// The positions that an index may select, at least one, and when it selects each.
    fn positions(&mut self, compound: &Compound, index: &Term) -> Outcome<Vec<(Expr, usize)>> {
        let (span, length) = (index.span, compound.items.len());
        let field = compound.fields.as_ref().zip(self.identifier(index));
        if let Some(at) = field.and_then(|(all, name)| all.iter().position(|&it| it == Some(name)))
        {
            return Ok(vec![(Expr::TRUE, at)]);
        }
        let key = self.evaluate(index)?;
        if compound.shape == Shape::Dictionary {
            for (at, entry) in compound.items.chunks(1).enumerate() {
                if self.holds(&keys(entry), &key, span)? {
                    return Ok(vec![(Expr::TRUE, at)]);
                }
            }
            return invalid("the dictionary does not have this key", span);
        }
        let Value::Finite(Domain::Int(low, high), expr) = key else {
            return self.mismatch("an integer", &key, span);
        };
        if position(low, length).is_none() || position(high, length).is_none() {
            let what = format!("an index that may lie outside the {length} items");
            return unsupported(&what, span);
        }
        if low == high {
            return Ok(position(low, length).map(|at| (Expr::TRUE, at)).into_iter().collect());
        }
        let expr = self.shared_expr(expr, (high - low) as usize, span)?;
        let choice = |at| Some((expr.clone().equals(Expr::Int(at)), position(at, length)?));
        Ok((low..=high).filter_map(choice).collect())
    }

    /// A copy of a list or tuple with another item at a constant index.
    pub fn replace_item(&mut self, whole: Value, index: &Term, item: Value) -> Outcome<Value> {
        let Value::Compound(mut compound) = whole else {
            return self.mismatch("a list or tuple", &whole, index.span);
        };
        if !matches!(compound.shape, Shape::List | Shape::Tuple) {
            return unsupported("an assignment to a part of a set or dictionary", index.span);
        }
        let [(_, at)] = self.positions(&compound, index)?[..] else {
            return unsupported("an assignment at an index that depends on the state", index.span);
        };
        self.budget().spend(compound.items.len(), index.span)?;
        Rc::make_mut(&mut compound).items[at] = item;
        Ok(Value::Compound(compound))
    }

    pub(super) fn slice(&mut self, whole: &Term, bounds: &[Option<Term>; 2]) -> Outcome<Value> {
        let value = self.evaluate(whole)?;
        let Some(items) = value.items(Shape::List) else {
            return unsupported("a slice of anything but a list", whole.span);
        };
        let length = items.len() as i64;
        let mut cut = |bound: &Option<Term>, default| -> Outcome<usize> {
            let at = bound.as_ref().map_or(Ok(default), |bound| self.constant_integer(bound))?;
            Ok((if at < 0 { at + length } else { at }).clamp(0, length) as usize)
        };
        let (from, to) = (cut(&bounds[0], 0)?, cut(&bounds[1], length)?);
        self.paid_for(Shape::List, items[from..to.max(from)].to_vec(), whole.span)
    }
}

/// The position of an index, which counts from the end if it is negative.
pub(super) fn position(index: i64, length: usize) -> Option<usize> {
    let from_start = if index < 0 { index + length as i64 } else { index };
    usize::try_from(from_start).ok().filter(|&position| position < length)
}

fn keys(entries: &[Value]) -> Vec<Value> {
    entries.iter().filter_map(|entry| entry.items(Shape::Tuple)?.first().cloned()).collect()
}
