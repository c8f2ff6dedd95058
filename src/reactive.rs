//! Reactive synthesis from GR(1) specifications.
//!
//! In each step the environment sets all inputs, and a [`Controller`], having seen them, picks all
//! outputs. It keeps its safety guarantees for as long as the environment has kept its safety
//! assumptions, and meets every goal again and again if the environment does so with every liveness
//! assumption.
//!
//! ```
//! use omegasup::Monitor;
//! use omegasup::reactive::{Controller, Options, Problem, synthesize};
//! use omegasup::supervisor::Value;
//!
//! let specification = Problem::load("models/level-crossing.structuredslugs")?.specification;
//! let monitor = Monitor::default();
//! let controller = synthesize(&specification, &Options::default(), &monitor)?.outcome?;
//! assert!(controller.prove(&specification, &monitor)?.holds());
//!
//! // The bytes of an .osup file are all that a controller needs.
//! let controller = Controller::from_bytes(&controller.to_bytes())?;
//! let mut play = controller.start(&[("train", "0"), ("car", "false")])?;
//! play.step(&[("train", "1")])?;
//! play.step(&[("train", "2")])?;
//! assert!(play.outputs().any(|output| output == ("gate", Value::Int(0))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::path::PathBuf;

use omegasup_formats::{Diagnostic, Inputs, Loaded, Sources, slugs};
use omegasup_model::SourceId;
pub use omegasup_model::reactive::{Formula, Player, Signal, Specification, When};
pub use omegasup_solver::reactive::{
    Check, Claim, Controller, Explanation, FORMAT_VERSION, FileError, MAGIC, Options, Play,
    Position, Proof, Reading, StepError, Synthesis, Unrealizable, explain, synthesize,
};

use crate::problem::{LoadError, reading};

/// A specification with the file that it was read from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// What was read.
    pub specification: Specification,
    /// The file, which [`Diagnostic::render`] quotes.
    pub sources: Sources,
    /// What may not mean what its author thinks.
    pub warnings: Vec<Diagnostic>,
}

/// A problem whose kind only its files tell.
#[derive(Clone, Debug)]
pub enum AnyProblem {
    /// Automata with events, for [`crate::synthesize`].
    Events(Box<crate::Problem>),
    /// A GR(1) specification, for [`synthesize`].
    Reactive(Box<Problem>),
}

impl Problem {
    /// Reads a `.slugsin` or `.structuredslugs` file.
    pub fn load(path: impl Into<PathBuf>) -> Result<Self, LoadError> {
        Self::read(|sources| sources.read(&path.into(), None))
    }

    /// Reads the `text` of a file with this name, whose extension says the format.
    pub fn parse(name: impl Into<PathBuf>, text: &str) -> Result<Self, LoadError> {
        Self::read(|sources| Ok(sources.add(name, text)))
    }

    fn read(
        open: impl FnOnce(&mut Sources) -> Result<SourceId, Diagnostic>,
    ) -> Result<Self, LoadError> {
        let (specification, sources, warnings) = reading(|sources, warnings| {
            let source = open(sources)?;
            slugs::read(sources, source, warnings)
        })?;
        Ok(Self { specification, sources, warnings })
    }
}

impl AnyProblem {
    /// Reads the problem in a file of any format.
    pub fn load(path: impl Into<PathBuf>) -> Result<Self, LoadError> {
        Self::from_inputs(&Inputs::new(path))
    }

    /// Reads a problem from several files. A GR(1) specification has to come alone.
    pub fn from_inputs(inputs: &Inputs) -> Result<Self, LoadError> {
        let (loaded, sources, warnings) =
            reading(|sources, warnings| inputs.load_any(sources, warnings))?;
        Ok(match loaded {
            Loaded::Events(model) => {
                Self::Events(crate::Problem::linted(*model, sources, warnings).into())
            }
            Loaded::Reactive(specification) => {
                Self::Reactive(Problem { specification, sources, warnings }.into())
            }
        })
    }
}
