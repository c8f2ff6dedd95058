//! Automata with guarded edges.

use std::collections::BTreeSet;

use crate::{EventId, Expr, LocationId, Span, Table, VariableId};

/// What an automaton's edges and marked locations mean.
///
/// The `live` and `assume` roles of problem files are a specification with a goal and a plant with
/// an assumption: see [`Model::make_live`](crate::Model::make_live).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// What can happen.
    Plant,
    /// What may happen.
    Spec,
    /// Runs that must stay possible: those that visit a marked location infinitely often. Any event
    /// without an enabled edge, in the alphabet or not, leaves it. It is deterministic, assigns
    /// nothing, and no expression refers to it.
    Minimal,
    /// What a given supervisor allows. Synthesis leaves it out and verification checks it. Its
    /// marking is ignored, and only supervisors refer to it.
    Supervisor,
}

/// A component of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automaton {
    /// The full name, such as `line.robot1`.
    pub name: String,
    /// What it stands for.
    pub role: Role,
    /// The events that it synchronises on, which include those of its [`Port::Synchronise`] edges.
    pub alphabet: BTreeSet<EventId>,
    /// The events of the alphabet that it never blocks: with no enabled edge it stays put.
    pub monitored: BTreeSet<EventId>,
    /// Its locations, at least one.
    pub locations: Table<LocationId, Location>,
    /// Its edges.
    pub edges: Vec<Edge>,
    /// Where it was declared.
    pub span: Option<Span>,
}

/// A location of an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name within the automaton. An only location may have an empty one.
    pub name: String,
    /// When the automaton can start here.
    pub initial: Expr,
    /// When the automaton is marked here.
    pub marked: Expr,
}

/// How an edge takes part in its event.
///
/// An event on which some edge sends or receives is a **channel**: each of its transitions takes
/// one sending edge and one receiving edge of two plant automata, beside the synchronising edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Port {
    /// With every automaton that has the event in its alphabet.
    Synchronise,
    /// As the sender, of a value if the channel carries one.
    Send(Option<Expr>),
    /// As the receiver.
    Receive,
}

/// `variable := value`, where the value reads the state before the step.
///
/// A value outside the domain disables a controllable transition, and makes the source state of an
/// uncontrollable one bad.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    /// What is assigned.
    pub variable: VariableId,
    /// Its new value.
    pub value: Expr,
}

/// A guarded transition of one automaton.
///
/// An edge keeps each variable that it neither assigns nor chooses, if another edge of its
/// automaton for its event does. Where several automata write a variable, they must agree. A
/// variable that none writes keeps its value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// Where it starts.
    pub source: LocationId,
    /// Its event.
    pub event: EventId,
    /// Where it ends.
    pub target: LocationId,
    /// When it is enabled.
    pub guard: Expr,
    /// Its simultaneous assignments, at most one to a variable.
    pub assignments: Vec<Assignment>,
    /// Variables that take any value of their domain that the guard allows as [`Expr::Next`].
    pub chooses: Vec<VariableId>,
    /// How it takes part in the event.
    pub port: Port,
    /// Where it was written.
    pub span: Option<Span>,
}

impl Automaton {
    /// An automaton with no location yet.
    pub fn new(name: impl Into<String>, role: Role) -> Self {
        Self {
            name: name.into(),
            role,
            alphabet: BTreeSet::new(),
            monitored: BTreeSet::new(),
            locations: Table::default(),
            edges: Vec::new(),
            span: None,
        }
    }

    /// Adds a location.
    pub fn add_location(&mut self, location: Location) -> LocationId {
        self.locations.push(location)
    }

    /// Adds an edge, and its event to the alphabet if the edge synchronises.
    pub fn add_edge(&mut self, edge: Edge) {
        if edge.port == Port::Synchronise {
            self.alphabet.insert(edge.event);
        }
        self.edges.push(edge);
    }
}

impl Location {
    /// A location that is neither initial nor marked.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), initial: Expr::FALSE, marked: Expr::FALSE }
    }

    /// This location, initial or not.
    pub fn initial(self, initial: bool) -> Self {
        Self { initial: Expr::Bool(initial), ..self }
    }

    /// This location, marked or not.
    pub fn marked(self, marked: bool) -> Self {
        Self { marked: Expr::Bool(marked), ..self }
    }
}

impl Edge {
    /// An edge with no guard and no assignment.
    pub fn new(source: LocationId, event: EventId, target: LocationId) -> Self {
        Self {
            source,
            event,
            target,
            guard: Expr::TRUE,
            assignments: Vec::new(),
            chooses: Vec::new(),
            port: Port::Synchronise,
            span: None,
        }
    }

    /// This edge with a guard.
    pub fn when(self, guard: Expr) -> Self {
        Self { guard, ..self }
    }

    /// This edge with one more assignment.
    pub fn assign(mut self, variable: VariableId, value: Expr) -> Self {
        self.assignments.push(Assignment { variable, value });
        self
    }

    /// The variables that it assigns or chooses.
    pub fn written(&self) -> impl Iterator<Item = VariableId> {
        let assigned = self.assignments.iter().map(|assignment| assignment.variable);
        assigned.chain(self.chooses.iter().copied())
    }
}
