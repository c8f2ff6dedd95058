//! What an expression comes to.

use std::rc::Rc;

use omegasup_model::{AutomatonId, Domain, Expr, Model, Span};

use crate::Diagnostic;
use crate::file_formats::cif::instances::Place;
use crate::file_formats::cif::syntax::{Shape, Symbol};

/// The domain of an integer about which nothing is known.
pub(in crate::file_formats::cif) const INTEGERS: Domain = Domain::Int(i64::MIN, i64::MAX);

/// A constant, or a function of the state.
#[derive(Clone, Debug)]
pub(in crate::file_formats::cif) enum Value {
    /// What the model can hold, with the values that it may take. Constants are folded.
    Finite(Domain, Expr),
    Real(f64),
    Text(Rc<str>),
    Compound(Rc<Compound>),
    Automaton(AutomatonId),
    Function(Place),
}

/// A list, set, dictionary or tuple. Its length is constant, though its items need not be.
#[derive(Clone, Debug)]
pub(in crate::file_formats::cif) struct Compound {
    pub shape: Shape,
    pub items: Vec<Value>,
    /// The names of a tuple's fields, where its type gives them.
    pub fields: Option<Rc<[Option<Symbol>]>>,
}

/// Why an expression has no value.
#[derive(Clone, Debug)]
pub(in crate::file_formats::cif) enum Fault {
    /// It is not valid CIF.
    Invalid(Box<Diagnostic>),
    /// It has no finite meaning, which does no harm in a declaration that nothing uses.
    Unsupported(Box<Diagnostic>),
}

pub(in crate::file_formats::cif) type Outcome<T> = Result<T, Fault>;

pub(in crate::file_formats::cif) fn invalid<T>(
    message: impl Into<String>,
    span: Span,
) -> Outcome<T> {
    Err(Diagnostic::error(message).at(span).into())
}

pub(in crate::file_formats::cif) fn unsupported<T>(what: &str, span: Span) -> Outcome<T> {
    let error = Diagnostic::error(format!("{what} is not supported")).at(span);
    Err(Fault::Unsupported(Box::new(error)))
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Invalid(Box::new(diagnostic))
    }
}

impl From<Fault> for Diagnostic {
    fn from(fault: Fault) -> Self {
        let (Fault::Invalid(diagnostic) | Fault::Unsupported(diagnostic)) = fault;
        *diagnostic
    }
}

impl Value {
    pub fn predicate(expr: Expr) -> Self {
        Self::Finite(Domain::Bool, expr)
    }

    pub fn integer(number: i64) -> Self {
        Self::Finite(Domain::Int(number, number), Expr::Int(number))
    }

    pub fn compound(shape: Shape, items: Vec<Self>) -> Self {
        Self::Compound(Rc::new(Compound { shape, items, fields: None }))
    }

    /// Its number, if it is a constant integer.
    pub fn as_integer(&self) -> Option<i64> {
        match self {
            Self::Finite(_, Expr::Int(number)) => Some(*number),
            _ => None,
        }
    }

    /// Its number, if it is a real or a constant integer.
    pub fn as_real(&self) -> Option<f64> {
        match self {
            Self::Real(number) => Some(*number),
            _ => self.as_integer().map(|number| number as f64),
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Real(_) | Self::Finite(Domain::Int(..), _))
    }

    /// Its items, if it has this shape.
    pub fn items(&self, shape: Shape) -> Option<&[Self]> {
        match self {
            Self::Compound(compound) if compound.shape == shape => Some(&compound.items),
            _ => None,
        }
    }

    /// The work of copying it.
    pub fn weight(&self) -> usize {
        let mut nodes = 0;
        if let Self::Finite(_, expr) = self {
            expr.walk(&mut |_| nodes += 1);
        }
        nodes.max(1)
    }

    /// Its type, as messages call it.
    pub fn describe(&self, model: &Model) -> String {
        match self {
            Self::Finite(domain, _) => return describe_domain(*domain, model),
            Self::Real(_) => "a real",
            Self::Text(_) => "a string",
            Self::Compound(compound) => describe_shape(compound.shape),
            Self::Automaton(_) => "an automaton",
            Self::Function(_) => "a function",
        }
        .to_owned()
    }
}

pub(in crate::file_formats::cif) fn describe_domain(domain: Domain, model: &Model) -> String {
    match domain {
        Domain::Bool => "a boolean".to_owned(),
        Domain::Int(..) => "an integer".to_owned(),
        Domain::Enum(id) => format!("a value of `{}`", model.enumerations[id].name),
    }
}

pub(in crate::file_formats::cif) fn describe_shape(shape: Shape) -> &'static str {
    match shape {
        Shape::List => "a list",
        Shape::Set => "a set",
        Shape::Dictionary => "a dictionary",
        Shape::Tuple => "a tuple",
    }
}

/// The least domain that holds both, if they are of one type.
pub(in crate::file_formats::cif) fn unite(first: Domain, second: Domain) -> Option<Domain> {
    match (first, second) {
        (Domain::Int(a, b), Domain::Int(c, d)) => Some(Domain::Int(a.min(c), b.max(d))),
        _ => (first == second).then_some(first),
    }
}

/// The number of a constant.
pub(in crate::file_formats::cif) fn number_of(expr: &Expr) -> Option<i64> {
    match *expr {
        Expr::Bool(value) => Some(value.into()),
        Expr::Int(number) => Some(number),
        Expr::Literal(_, position) => Some(position.into()),
        _ => None,
    }
}
