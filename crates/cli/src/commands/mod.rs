//! One module for each command.

pub mod batch;
pub mod generate;
pub mod inputs;
pub mod manual;
pub mod report;
pub mod scalability;
pub mod synth;
