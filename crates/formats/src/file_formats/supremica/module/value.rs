//! The values of expressions. Constants are folded, since indices and ranges must be known.

use std::rc::Rc;

use omegasup_model::{Arithmetic, AutomatonId, Comparison, EnumId, Expr};

#[derive(Clone)]
pub(super) enum Value {
    Number(Number),
    /// It counts as 0 or 1.
    Truth(Expr),
    /// The name of a literal or of a location.
    Atom(Rc<str>),
    Enum(Expr, EnumId),
    /// The location that an automaton is in.
    Automaton(AutomatonId),
    /// The first of two symbolic values if a condition holds, and else the second.
    Choice(Expr, Rc<[Value; 2]>),
    Range(Range),
}

/// An integer expression with bounds on its value.
#[derive(Clone)]
pub(super) struct Number {
    pub expr: Expr,
    pub low: i64,
    pub high: i64,
}

#[derive(Clone)]
pub(super) enum Range {
    Integers(i64, i64),
    Atoms(Rc<[Rc<str>]>),
}

impl Value {
    pub fn integer(value: i64) -> Self {
        Self::Number(Number::constant(value))
    }

    pub fn as_index(&self) -> Option<String> {
        match self {
            Self::Number(number) => number.as_constant().map(|value| value.to_string()),
            Self::Truth(Expr::Bool(value)) => Some(u8::from(*value).to_string()),
            Self::Atom(name) => Some(name.to_string()),
            _ => None,
        }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Self::Range(_)) || self.as_index().is_some()
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Truth(_))
    }
}

impl Range {
    pub fn len(&self) -> usize {
        match *self {
            Self::Integers(low, high) if low > high => 0,
            Self::Integers(low, high) => {
                usize::try_from(high.abs_diff(low)).map_or(usize::MAX, |gap| gap.saturating_add(1))
            }
            Self::Atoms(ref atoms) => atoms.len(),
        }
    }

    pub fn values(&self) -> Box<dyn Iterator<Item = Value> + '_> {
        match self {
            Self::Integers(low, high) => Box::new((*low..=*high).map(Value::integer)),
            Self::Atoms(atoms) => Box::new(atoms.iter().cloned().map(Value::Atom)),
        }
    }
}

impl Number {
    pub fn constant(value: i64) -> Self {
        Self { expr: Expr::Int(value), low: value, high: value }
    }

    /// A number of which only the bounds matter.
    pub fn between((low, high): (i64, i64)) -> Self {
        Self { expr: Expr::Received, low, high }
    }

    pub fn as_constant(&self) -> Option<i64> {
        match self.expr {
            Expr::Int(value) => Some(value),
            _ => None,
        }
    }

    pub fn choose(condition: Expr, then: Self, otherwise: Self) -> Self {
        match condition {
            Expr::Bool(true) => then,
            Expr::Bool(false) => otherwise,
            _ => Self {
                expr: Expr::If(vec![(condition, then.expr)], Box::new(otherwise.expr)),
                low: then.low.min(otherwise.low),
                high: then.high.max(otherwise.high),
            },
        }
    }

    pub fn compare(self, comparison: Comparison, right: Self) -> Expr {
        match (self.as_constant(), right.as_constant()) {
            (Some(left), Some(right)) => Expr::Bool(comparison.holds(left, right)),
            _ => self.expr.compare(comparison, right.expr),
        }
    }

    /// `None` if it divides by the constant zero or may overflow.
    pub fn apply(self, operation: Arithmetic, right: Self) -> Option<Self> {
        if let (Some(left), Some(right)) = (self.as_constant(), right.as_constant()) {
            return operation.apply(left, right).map(Self::constant);
        }
        let (low, high) = match operation {
            Arithmetic::Divide | Arithmetic::Remainder if right.as_constant() == Some(0) => {
                return None;
            }
            Arithmetic::Divide if right.low <= 0 => (-self.magnitude()?, self.magnitude()?),
            Arithmetic::Remainder => {
                let most = (right.magnitude()? - 1).max(0);
                (self.low.clamp(-most, 0), self.high.clamp(0, most))
            }
            _ => {
                let corner = |left, right| operation.apply(left, right);
                let corners = [
                    corner(self.low, right.low)?,
                    corner(self.low, right.high)?,
                    corner(self.high, right.low)?,
                    corner(self.high, right.high)?,
                ];
                (corners.into_iter().min()?, corners.into_iter().max()?)
            }
        };
        Some(Self { expr: self.expr.arithmetic(operation, right.expr), low, high })
    }

    fn magnitude(&self) -> Option<i64> {
        Some(self.low.checked_abs()?.max(self.high.checked_abs()?))
    }
}
