//! A supervisory control problem as plain data: no BDD, no I/O.
//!
//! A [`Model`] is a set of [`Automaton`]s that synchronise on shared [`Event`]s. A **state** is the
//! location of every plant and specification automaton with the value of every [`Variable`].
//!
//! An event takes one enabled [`Edge`] in every automaton that has it in its alphabet, and leaves
//! the others where they are. A transition that the plant allows and a specification refuses is
//! forbidden; if its event is uncontrollable, its source state is bad. An event in no alphabet
//! never occurs, unless it is a channel or changes an input.

mod automaton;
mod expr;
mod expressions;
mod graph;
mod ids;
mod model_responses;
mod problem;
pub mod reactive;
mod response;
mod supervisors;
mod validate;
mod variable;

pub use automaton::{Assignment, Automaton, Edge, Location, Port, Role};
pub use expr::{Arithmetic, Comparison, Expr};
pub use graph::{Drawing, Graph, GraphState, GraphTransition};
pub use ids::{
    AutomatonId, DefinitionId, EnumId, EventId, Id, LocationId, SourceId, Span, Table, VariableId,
};
pub use problem::{Condition, Constraint, Definition, Event, Model, Predicate, Side};
pub use response::{Occurrence, Response};
pub use validate::Malformed;
pub use variable::{Domain, Enumeration, Variable};
