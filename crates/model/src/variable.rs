//! Variables and their finite domains.

use crate::{AutomatonId, EnumId, Expr, Span};

/// The values of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    /// `false` and `true`.
    Bool,
    /// The integers between two bounds, both included.
    Int(i64, i64),
    /// The literals of an enumeration.
    Enum(EnumId),
}

/// A type whose values are names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enumeration {
    /// The type's name.
    pub name: String,
    /// Its values, at least one.
    pub literals: Vec<String>,
}

/// A part of the state beside the automata's locations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// The full name, such as `tank.level`.
    pub name: String,
    /// The values that it can take.
    pub domain: Domain,
    /// The values that it can start with; `None` for all. Those outside the domain are no states.
    pub initial: Option<Vec<Expr>>,
    /// The automaton that declares it, if one does. A supervisor's variables are its memory, and
    /// no part of the state that synthesis sees.
    pub owner: Option<AutomatonId>,
    /// Where it was declared.
    pub span: Option<Span>,
}

impl Variable {
    /// A variable that starts at `initial`.
    pub fn new(name: impl Into<String>, domain: Domain, initial: Expr) -> Self {
        Self { initial: Some(vec![initial]), ..Self::starting_anywhere(name, domain) }
    }

    /// A variable that can start at any value.
    pub fn starting_anywhere(name: impl Into<String>, domain: Domain) -> Self {
        Self { name: name.into(), domain, initial: None, owner: None, span: None }
    }
}
