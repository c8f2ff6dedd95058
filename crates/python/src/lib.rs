//! The extension module `omegasup._native`, on which the Python package stands.
//!
//! It converts arguments, runs a task of `omegasup_frontend` without the GIL, and hands back the
//! report as the command's JSON and text. `python/omegasup` makes objects of those.

#![cfg(feature = "extension")]

mod arguments;
mod controller;
mod errors;
mod graph;
mod keyword;
mod limits;
mod pictures;
mod play;
mod running;
mod supervisor;
mod tasks;
mod values;

use pyo3::prelude::*;

/// The compiled part of omegasup. It is no public interface.
#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        controller::Controller,
        graph::Graph,
        pictures::{describe_run, draw_component, draw_run},
        play::{Play, Strategy},
        supervisor::Supervisor,
        tasks::{Answer, explain, read, synthesize, verify},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command and ends the process. `program` is the command line that starts a worker.
    #[pyfunction]
    fn main(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) {
        py.detach(|| omegasup_cli::main(program, arguments))
    }
}
