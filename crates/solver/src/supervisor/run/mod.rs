//! A supervisor at work: one run in a controller, or all runs as a graph.

pub(super) mod controller;
mod determinise;
mod drawing;
pub(super) mod graph;
pub(super) mod listing;
