//! Declared types, and the check that a value has one.

use std::rc::Rc;

use omegasup_model::{Domain, Expr, Span};

use super::meaning::{Meaning, Type};
use super::site::Site;
use crate::Diagnostic;
use crate::file_formats::cif::evaluate::{
    Compound, Environment, INTEGERS, Outcome, Value, describe_domain, describe_shape, invalid,
    unite, unsupported,
};
use crate::file_formats::cif::limits::{TYPE_SIZE, with_stack};
use crate::file_formats::cif::syntax::{self, Kind, Shape, Term, TypeKind};

impl Site<'_, '_> {
    pub fn resolve_type(&mut self, written: &syntax::Type) -> Outcome<Type> {
        self.budget().descend(written.span)?;
        let resolved = with_stack(|| self.compute_type(written));
        self.budget().ascend();
        let (resolved, span) = (resolved?, written.span);
        let size = resolved.size();
        self.budget().spend(size, span)?;
        if size > TYPE_SIZE {
            return invalid(format!("a type is limited to {TYPE_SIZE} parts"), span);
        }
        Ok(resolved)
    }

    fn compute_type(&mut self, written: &syntax::Type) -> Outcome<Type> {
        Ok(match &written.kind {
            TypeKind::Keyword(Kind::Bool) => Type::Finite(Domain::Bool),
            TypeKind::Keyword(Kind::Int) => Type::Finite(INTEGERS),
            TypeKind::Keyword(keyword) => Type::Keyword(*keyword),
            TypeKind::Range(bounds) => {
                let (low, high) = (self.bound(&bounds[0])?, self.bound(&bounds[1])?);
                if low > high {
                    return invalid(format!("the range {low}..{high} is empty"), written.span);
                }
                Type::Finite(Domain::Int(low, high))
            }
            TypeKind::Collection(shape, item, least) => {
                let least = least.as_ref().map_or(Ok(0), |least| self.bound(least))?;
                Type::Collection(*shape, Rc::new(self.resolve_type(item)?), least.max(0) as usize)
            }
            TypeKind::Tuple(fields) => {
                let types = fields.iter().map(|(_, field)| self.resolve_type(field));
                let types = types.collect::<Outcome<_>>()?;
                Type::Tuple(types, fields.iter().map(|&(name, _)| name).collect())
            }
            TypeKind::Named(name) => {
                return self.lowering.look_up(self.instance, *name, "a type", |meaning| {
                    if let Meaning::Type(named) = meaning { Some(named) } else { None }
                });
            }
        })
    }

    fn bound(&mut self, term: &Term) -> Outcome<i64> {
        let bound = self.evaluator().constant_integer(term)?;
        match i32::try_from(bound) {
            Ok(_) => Ok(bound),
            Err(_) => invalid(format!("{bound} is outside CIF's 32-bit integers"), term.span),
        }
    }

    /// The domain of a variable with this type.
    pub fn domain(&mut self, written: &syntax::Type) -> Outcome<Domain> {
        let (what, help) = match self.resolve_type(written)? {
            Type::Finite(INTEGERS) => {
                ("an unbounded integer".to_owned(), "give it a range, such as `int[0..10]`")
            }
            Type::Finite(domain) => return Ok(domain),
            other => (self.describe(&other), "a variable is a `bool`, an `enum` or an `int[l..u]`"),
        };
        let message = format!("a variable that holds {what} is not supported");
        Err(Diagnostic::error(message).at(written.span).help(help).into())
    }

    pub fn describe(&self, declared: &Type) -> String {
        match declared {
            Type::Finite(domain) => return describe_domain(*domain, self.model()),
            Type::Keyword(Kind::Real) => "a real",
            Type::Keyword(Kind::String) => "a string",
            Type::Keyword(Kind::Func) => "a function",
            Type::Keyword(Kind::Dist) => "a distribution",
            Type::Keyword(_) => "no value",
            Type::Collection(shape, ..) => describe_shape(*shape),
            Type::Tuple(..) => describe_shape(Shape::Tuple),
        }
        .to_owned()
    }

    /// The value as one of a declared type, which narrows its range and names its fields.
    pub fn conform(&mut self, value: Value, declared: &Type, span: Span) -> Outcome<Value> {
        match (declared, value) {
            (&Type::Finite(Domain::Int(low, high)), Value::Finite(Domain::Int(a, b), expr)) => {
                if b < low || a > high {
                    let what = if a == b { a.to_string() } else { format!("{a}..{b}") };
                    return invalid(format!("{what} is outside the range {low}..{high}"), span);
                }
                Ok(Value::Finite(Domain::Int(a.max(low), b.min(high)), expr))
            }
            (&Type::Finite(domain), Value::Finite(own, expr)) if unite(domain, own).is_some() => {
                Ok(Value::Finite(own, expr))
            }
            (Type::Keyword(Kind::Real), number) if number.is_number() => match number.as_real() {
                Some(number) => Ok(Value::Real(number)),
                None => unsupported("a real that depends on the state", span),
            },
            (Type::Keyword(Kind::String), same @ Value::Text(_))
            | (Type::Keyword(Kind::Func), same @ Value::Function(_)) => Ok(same),
            (Type::Collection(shape, item, _), Value::Compound(given)) if fits(&given, *shape) => {
                let items = self.conform_items(&given, std::iter::repeat(&**item), span)?;
                Ok(Value::compound(*shape, items))
            }
            (Type::Tuple(types, names), Value::Compound(given))
                if given.shape == Shape::Tuple && given.items.len() == types.len() =>
            {
                let items = self.conform_items(&given, types.iter(), span)?;
                let fields = Some(Rc::clone(names));
                Ok(Value::Compound(Rc::new(Compound { shape: Shape::Tuple, items, fields })))
            }
            (_, other) => {
                let wanted = self.describe(declared);
                self.evaluator().mismatch(&wanted, &other, span)
            }
        }
    }

    /// Like [`conform`](Self::conform), where ESCET wants the whole range of the value to fit.
    pub fn conform_wholly(&mut self, value: Value, declared: &Type, span: Span) -> Outcome<Value> {
        let excess =
            if let Type::Finite(domain) = declared { excess(&value, *domain) } else { None };
        let conformed = self.conform(value, declared, span)?;
        excess.into_iter().for_each(|message| self.lowering.warn(message, span));
        Ok(conformed)
    }

    fn conform_items<'t>(
        &mut self,
        given: &Compound,
        types: impl Iterator<Item = &'t Type>,
        span: Span,
    ) -> Outcome<Vec<Value>> {
        self.budget().spend(given.items.iter().map(Value::weight).sum(), span)?;
        let conform = |(item, declared): (&Value, _)| self.conform(item.clone(), declared, span);
        with_stack(|| given.items.iter().zip(types).map(conform).collect())
    }

    /// What a variable starts with if it is given no value. An integer is the nearest to zero.
    pub fn default_value(&mut self, declared: &Type, span: Span) -> Outcome<Value> {
        let value = match declared {
            Type::Finite(Domain::Bool) => Value::predicate(Expr::FALSE),
            Type::Finite(Domain::Int(low, high)) => Value::integer(0.clamp(*low, *high)),
            &Type::Finite(Domain::Enum(id)) => {
                Value::Finite(Domain::Enum(id), Expr::Literal(id, 0))
            }
            Type::Keyword(Kind::Real) => Value::Real(0.0),
            Type::Keyword(Kind::String) => Value::Text("".into()),
            Type::Keyword(_) => {
                return unsupported("a variable of this type without a value", span);
            }
            Type::Collection(shape, item, least) => {
                self.budget().spend(*least, span)?;
                Value::compound(
                    *shape,
                    vec![with_stack(|| self.default_value(item, span))?; *least],
                )
            }
            Type::Tuple(types, _) => {
                let fields =
                    types.iter().map(|field| with_stack(|| self.default_value(field, span)));
                Value::compound(Shape::Tuple, fields.collect::<Outcome<_>>()?)
            }
        };
        self.conform(value, declared, span)
    }
}

/// Says so if the range of an integer does not lie within `domain`.
pub(super) fn excess(value: &Value, domain: Domain) -> Option<String> {
    let (&Value::Finite(Domain::Int(a, b), _), Domain::Int(low, high)) = (value, domain) else {
        return None;
    };
    let what = if a == b { a.to_string() } else { format!("the range of this value, {a}..{b},") };
    (a < low || b > high).then(|| format!("{what} does not lie within {low}..{high}"))
}

/// `{}` is the empty dictionary as well as the empty set.
fn fits(given: &Compound, shape: Shape) -> bool {
    let empty_braces = given.shape == Shape::Set && given.items.is_empty();
    given.shape == shape || shape == Shape::Dictionary && empty_braces
}
