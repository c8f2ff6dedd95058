//! The syntax tree.

use std::rc::Rc;

use omegasup_model::{LocationId, Role, Span, Table};

use super::{BodyId, Identifier, Kind, NameId, Symbol};

/// A parsed file. Its namespace has become groups around its declarations.
#[derive(Debug)]
pub(in crate::file_formats::cif) struct File {
    pub imports: Vec<(String, Span)>,
    pub body: Body,
    pub tokens: usize,
}

/// The inside of a file, group, automaton or function.
#[derive(Debug, Default)]
pub(in crate::file_formats::cif) struct Body {
    pub id: BodyId,
    /// Everything that has a name, parameters first.
    pub members: Vec<Member>,
    pub equations: Vec<Equation>,
    pub initial: Vec<Term>,
    pub marked: Vec<Term>,
    pub invariants: Vec<Invariant>,
    /// The predicates of `@requirement:reachable`.
    pub reachable: Vec<Term>,
    pub triggers: Vec<Trigger>,
    pub alphabet: Option<Vec<NameId>>,
    /// An empty list stands for the whole alphabet.
    pub monitor: Option<Vec<NameId>>,
    pub locations: Table<LocationId, Location>,
    /// Its length, without the bodies inside it.
    pub tokens: usize,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) struct Member {
    pub name: Identifier,
    pub declared: Declared,
}

/// What a name is declared as.
#[derive(Debug)]
pub(in crate::file_formats::cif) enum Declared {
    Event {
        controllable: Option<bool>,
        channel: Option<Rc<Type>>,
        fair: bool,
    },
    Type(Rc<Type>),
    Enumeration(Vec<Identifier>),
    Literal {
        enumeration: Symbol,
        position: u32,
    },
    Constant(Rc<Type>, Box<Term>),
    Algebraic(Rc<Type>, Option<Box<Term>>, Marks),
    Discrete(Rc<Type>, Start),
    /// With whether its changes are fair.
    Input(Rc<Type>, bool),
    Continuous,
    Location(LocationId),
    Invariant,
    Function(Box<Function>),
    /// A function's parameter or variable, with its first value.
    Local(Rc<Type>, Option<Box<Term>>),
    Component(Box<Component>),
    Definition(Box<Component>),
    Instance(Box<Instantiation>),
    Parameter(Parameter),
}

#[derive(Clone, Debug)]
pub(in crate::file_formats::cif) enum Parameter {
    Event { controllable: Option<bool> },
    Algebraic(Rc<Type>),
    Location,
    Component(NameId),
}

/// The initial values of a discrete variable.
#[derive(Debug)]
pub(in crate::file_formats::cif) enum Start {
    Default,
    Any,
    OneOf(Vec<Term>),
}

/// Whether a location or predicate is annotated as a goal or an assumption.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::file_formats::cif) struct Marks {
    pub live: bool,
    pub assume: bool,
    /// A predicate that is a state invariant of the plant.
    pub invariant: bool,
    /// A predicate or an event that some [`Trigger`] asks for.
    pub replies: bool,
}

/// The `after` of an annotation on an `alg bool`.
#[derive(Debug)]
pub(in crate::file_formats::cif) struct Trigger {
    pub term: Rc<Term>,
    /// Whether the response is an assumption, and no goal.
    pub assumed: bool,
    /// The name of the `alg bool`.
    pub reply: Symbol,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) struct Component {
    pub kind: ComponentKind,
    pub body: Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::file_formats::cif) enum ComponentKind {
    Group,
    /// With no role if it has neither a kind nor `@omega:minimal`.
    Automaton(Option<Role>),
}

#[derive(Debug)]
pub(in crate::file_formats::cif) struct Instantiation {
    pub definition: NameId,
    pub arguments: Vec<Term>,
    pub minimal: bool,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) struct Location {
    pub name: Option<Identifier>,
    pub span: Span,
    pub marks: Marks,
    /// `None` if it is not initial, and else what must hold.
    pub initial: Option<Vec<Term>>,
    pub marked: Option<Vec<Term>>,
    pub edges: Vec<Edge>,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) struct Equation {
    pub variable: Identifier,
    pub location: Option<LocationId>,
    pub value: Term,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) struct Invariant {
    pub role: Option<Role>,
    pub name: Option<Identifier>,
    pub location: Option<LocationId>,
    /// The events that need the predicate; none for a state invariant.
    pub events: Vec<NameId>,
    pub predicate: Term,
    /// Whether the predicate disables the events instead.
    pub disables: bool,
    pub span: Span,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) struct Edge {
    pub events: Box<[(NameId, Usage)]>,
    /// Whether it has the event `tau`, in words or by having no other.
    pub silent: bool,
    pub guard: Option<Box<Term>>,
    pub updates: Vec<Update>,
    pub target: Option<Identifier>,
    pub span: Span,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) enum Usage {
    Synchronise,
    Send(Option<Box<Term>>),
    Receive,
}

/// `if`, `elif` and `else`, with what each leads to.
#[derive(Debug)]
pub(in crate::file_formats::cif) struct Branches<T> {
    pub guarded: Vec<(Term, T)>,
    pub otherwise: Option<T>,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) enum Update {
    Assign(Term, Term),
    If(Box<Branches<Vec<Update>>>, Span),
}

#[derive(Debug)]
pub(in crate::file_formats::cif) struct Function {
    pub result: Type,
    pub parameters: usize,
    pub body: Body,
    /// `None` for a function that is written in another language.
    pub statements: Option<Vec<Statement>>,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) enum Statement {
    Assign(Term, Term),
    If(Branches<Vec<Statement>>),
    While(Term, Vec<Statement>),
    Break,
    Continue,
    Return(Term),
}

#[derive(Debug)]
pub(in crate::file_formats::cif) struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) enum TypeKind {
    /// `bool`, `int`, `real`, `string`, `void`, or a type that begins with `func` or `dist`.
    Keyword(Kind),
    Range(Box<[Term; 2]>),
    /// A list or set with the type of its elements and its least length, or a dictionary with the
    /// tuple of its keys and values.
    Collection(Shape, Box<Type>, Option<Box<Term>>),
    Tuple(Vec<(Option<Symbol>, Rc<Type>)>),
    Named(NameId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::file_formats::cif) enum Shape {
    List,
    Set,
    /// Its items are tuples of a key and a value.
    Dictionary,
    Tuple,
}

/// An expression as it is written.
#[derive(Debug)]
pub(in crate::file_formats::cif) struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Debug)]
pub(in crate::file_formats::cif) enum TermKind {
    Bool(bool),
    Int(i64),
    Real(f64),
    Text(Rc<str>),
    Name(NameId),
    This,
    Received,
    /// What has no meaning without time or chance, by its name.
    Hybrid(&'static str),
    Unary(Kind, Box<Term>),
    /// Operators of one precedence, applied from the left. Flat, so that length is not depth.
    Chain(Box<Term>, Vec<(Kind, Term)>),
    Compound(Shape, Vec<Term>),
    If(Box<Branches<Term>>),
    /// Its subject, and its branches with their keys in the place of conditions.
    Switch(Box<Term>, Box<Branches<Term>>),
    Project(Box<[Term; 2]>),
    Slice(Box<Term>, Box<[Option<Term>; 2]>),
    Call(Box<Term>, Vec<Term>),
    Library(&'static str, Box<[Term]>),
    Cast(Box<Type>, Box<Term>),
}

impl Declared {
    /// How messages call it.
    pub fn describe(&self) -> &'static str {
        match self {
            Self::Event { .. } | Self::Parameter(Parameter::Event { .. }) => "an event",
            Self::Type(_) | Self::Enumeration(_) => "a type",
            Self::Literal { .. } => "an enumeration literal",
            Self::Constant(..) => "a constant",
            Self::Algebraic(..) | Self::Parameter(Parameter::Algebraic(_)) => {
                "an algebraic variable"
            }
            Self::Discrete(..) => "a discrete variable",
            Self::Input(..) => "an input variable",
            Self::Continuous => "a continuous variable",
            Self::Location(_) | Self::Parameter(Parameter::Location) => "a location",
            Self::Invariant => "an invariant",
            Self::Function(_) => "a function",
            Self::Local(..) => "a variable of a function",
            Self::Component(inner) if inner.kind == ComponentKind::Group => "a group",
            Self::Component(_) => "an automaton",
            Self::Definition(_) => "a definition",
            Self::Instance(_) | Self::Parameter(Parameter::Component(_)) => "a component",
        }
    }
}
