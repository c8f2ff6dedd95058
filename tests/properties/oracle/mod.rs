//! What the engine must compute, state by state. It shares nothing with the engine but the model.

pub mod checker;
pub mod digraph;
pub mod minimal;
pub mod solver;
pub mod space;
pub mod state;
pub mod step;
