//! This process and its children: limits, signals and workers.

pub mod allocator;
pub mod job;
pub mod panics;
pub mod signals;
pub mod stats;
pub mod worker;
