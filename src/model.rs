//! A supervisory control problem as plain data.
//!
//! A [`Model`] is a set of [`Automaton`]s that synchronise on shared [`Event`]s. A **state** is the
//! location of every plant and specification automaton with the value of every [`Variable`].
//!
//! An event takes one enabled [`Edge`] in every automaton that has it in its alphabet, and leaves
//! the others where they are. A transition that the plant allows and a specification refuses is
//! forbidden; if its event is uncontrollable, its source state is bad. An event in no alphabet
//! never occurs, unless it is a channel or changes an input.

pub use omegasup_model::{
    Arithmetic, Assignment, Automaton, AutomatonId, Comparison, Condition, Constraint, Definition,
    DefinitionId, Domain, Drawing, Edge, EnumId, Enumeration, Event, EventId, Expr, Graph,
    GraphState, GraphTransition, Id, Location, LocationId, Malformed, Model, Occurrence, Port,
    Predicate, Response, Role, Side, SourceId, Span, Table, Variable, VariableId,
};
