//! What a name can stand for.

use std::rc::Rc;

use omegasup_model::{Domain, EventId};

use crate::file_formats::cif::evaluate::{Outcome, Value};
use crate::file_formats::cif::syntax::{Kind, Shape, Symbol};

#[derive(Clone, Debug)]
pub(super) enum Slot {
    Unasked,
    Pending,
    Known(Outcome<Meaning>),
}

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    Event(EventId, Payload),
    Value(Value),
    Type(Type),
    /// A group, a definition, an invariant or a reply that is an event, which no expression can use.
    Other,
}

/// What an event carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Payload {
    /// It is no channel.
    None,
    Void,
    Value(Domain),
}

#[derive(Clone, Debug)]
pub(super) enum Type {
    /// `int` without a range has the domain `INTEGERS`.
    Finite(Domain),
    /// `real`, `string`, `void`, `func` or `dist`.
    Keyword(Kind),
    /// With the type of its items and their least number.
    Collection(Shape, Rc<Type>, usize),
    Tuple(Rc<[Type]>, Rc<[Option<Symbol>]>),
}

impl Type {
    pub fn size(&self) -> usize {
        match self {
            Self::Finite(_) | Self::Keyword(_) => 1,
            Self::Collection(_, item, _) => 1 + item.size(),
            Self::Tuple(fields, _) => 1 + fields.iter().map(Self::size).sum::<usize>(),
        }
    }
}
