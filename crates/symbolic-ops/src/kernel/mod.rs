//! The recursive kernels and the tables under them.
//!
//! Every kernel has one shape: terminal cases, cache lookup, cofactors, recursion, reduce, insert.

mod boolean;
mod cache;
mod collect;
mod inspect;
mod relations;
mod saturation;
mod store;
mod systems;
mod transfer;

pub(crate) use store::{FALSE, NodeId, Outcome, Store, TRUE};
