//! Model checking of a closed loop, with counterexamples.
//!
//! The closed loop is a model's plant under its [supervisors](crate::model::Role::Supervisor), or
//! the plant as it is if there is none. The checks use none of the fixpoints of synthesis.

pub use omegasup_solver::verify::{
    Check, Counterexample, Fault, Options, Property, Replay, Run, Step, Verification, replay,
    verify,
};
