//! The recursive kernels and the tables under them.
//!
//! Every kernel has one shape: terminal cases, cache lookup, cofactors, recursion, reduce, insert.

mod boolean;
mod cache;
mod collect;
mod inspect;
mod lists;
mod node;
mod order;
mod plan;
mod product;
mod relations;
mod reorder;
mod repeats;
mod roots;
mod saturation;
mod sifter;
mod sifting;
mod store;
mod systems;
mod transfer;

pub(crate) use node::{FALSE, NodeId, Outcome, TRUE};
pub(crate) use order::Order;
pub(crate) use reorder::Occasion;
pub(crate) use roots::Kind;
pub(crate) use store::Store;
