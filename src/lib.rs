//! Symbolic synthesis of ω-nonblocking supervisors for discrete-event systems.
//!
//! A supervisor disables controllable events so that its plant stays safe, never deadlocks, and
//! meets every goal again and again. [`synthesize`] computes one on binary decision diagrams, so
//! the plant's states are never listed.
//!
//! # From a problem to a controller
//!
//! A [`Model`](model::Model) is plain data. This machine can start a job, which it finishes on its
//! own, or be recalibrated, for ever if nobody stops that. Its goal is to keep working.
//!
//! ```
//! use omegasup::model::{Automaton, Edge, Event, Expr, Location, Model, Predicate, Role};
//! use omegasup::supervisor::Disabled;
//! use omegasup::{Monitor, Options, Supervisor, synthesize, verify};
//!
//! let mut model = Model::default();
//! let start = model.events.push(Event::new("start", true));
//! let recalibrate = model.events.push(Event::new("recalibrate", true));
//! let finish = model.events.push(Event::new("finish", false));
//!
//! let mut machine = Automaton::new("machine", Role::Plant);
//! let idle = machine.add_location(Location::new("idle").initial(true).marked(true));
//! let busy = machine.add_location(Location::new("busy"));
//! machine.add_edge(Edge::new(idle, start, busy));
//! machine.add_edge(Edge::new(idle, recalibrate, idle));
//! machine.add_edge(Edge::new(busy, finish, idle));
//! let machine = model.automata.push(machine);
//! model.goals.push(Predicate::new("working", Expr::At(machine, busy)));
//!
//! // A monitor holds limits on time and memory. That no supervisor exists is no error of
//! // `synthesize`, but an outcome that says why.
//! let monitor = Monitor::default();
//! let synthesis = synthesize(&model, &Options::default(), &monitor)?;
//! assert_eq!(synthesis.supremal_states, 2u32.into());
//! let supervisor = synthesis.outcome?.supervisor;
//!
//! // A controller follows the events that occur. It allows one recalibration, and then insists.
//! let mut controller = supervisor.controller()?;
//! controller.step("recalibrate")?;
//! let enabled: Vec<_> = controller.enabled().iter().map(|event| event.name()).collect();
//! assert_eq!(enabled, ["start"]);
//! assert_eq!(controller.why_disabled("recalibrate")?, Some(Disabled::Postpones("working".into())));
//!
//! // The bytes of an .osup file are all that a controller needs.
//! assert_eq!(Supervisor::from_bytes(&supervisor.to_bytes())?, supervisor);
//!
//! // Verification checks the closed loop without the fixpoints of synthesis.
//! let closed_loop = supervisor.add_to(&model, &monitor)?;
//! assert!(verify::verify(&closed_loop, &verify::Options::default(), &monitor)?.holds());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # From a file, with options and limits
//!
//! ```
//! use std::time::Duration;
//!
//! use omegasup::{Limits, Mode, Monitor, Options, Problem, synthesize};
//!
//! let problem = Problem::load("models/corridor-4.cif")?;
//! let mut limits = Limits::default();
//! limits.time = Some(Duration::from_secs(60));
//! let mut options = Options::default();
//! options.mode = Mode::Nonblocking;
//! let synthesis = synthesize(&problem.model, &options, &Monitor::new(limits))?;
//! assert_eq!(synthesis.supremal_states, 256u32.into());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look next
//!
//! | for | see |
//! | --- | --- |
//! | guards, variables, assumptions and minimal behaviours in code | [`model`] |
//! | several files with roles, and writing CIF, libFAUDES, SVG and more | [`formats`] |
//! | the outcome of synthesis, its warnings and its errors | [`synthesis`] |
//! | the closed loop, the cuts, and controllers | [`supervisor`] |
//! | checking any supervisor, with counterexamples | [`verify`] |
//! | why no supervisor exists, and what would help | [`explain`] |
//! | controllers for GR(1) specifications, with inputs and outputs | [`reactive`] |
//!
//! Synthesis uses the current [rayon](https://github.com/rayon-rs/rayon) pool, and gives the same
//! result on any number of threads.

pub mod explain;
pub mod formats;
mod internals;
pub mod model;
mod problem;
pub mod reactive;
pub mod supervisor;
pub mod synthesis;
pub mod verify;

pub use omegasup_solver::{Mode, Options, Supervisor, synthesize};
pub use omegasup_symbolic_ops::{Limits, Monitor};

pub use self::problem::Problem;
// Released paths that the documentation leaves out, or shows in a module.
#[doc(hidden)]
pub use self::{
    formats::LoadError,
    internals::{encoding, steps, symbolic},
    synthesis::{
        BigUint, Error, Failure, Inspection, Interrupted, Marking, Maximality, Phase, Solution,
        Synthesis, Warning, inspect,
    },
};
