//! Tests that run the real program.

mod batch;
#[cfg(unix)]
mod docs;
mod exports;
mod models;
mod outputs;
mod pictures;
#[cfg(target_os = "linux")]
mod progress;
mod reactive;
mod report;
#[cfg(target_os = "linux")]
mod signals;
mod stepping;
mod support;
mod synth;
mod terminal;
mod verify;
