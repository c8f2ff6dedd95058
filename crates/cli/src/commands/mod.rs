//! One module for each command.

pub mod batch;
pub mod convert;
pub mod explain;
pub mod generate;
pub mod info;
pub mod inputs;
pub mod manual;
pub mod report;
pub mod run;
pub mod scalability;
pub mod simulate;
pub mod synth;
pub mod verify;
