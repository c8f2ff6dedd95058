//! Symbolic synthesis of ω-nonblocking supervisors for discrete-event systems.

pub use omegasup_encoding as encoding;
pub use omegasup_formats as formats;
pub use omegasup_model as model;
pub use omegasup_solver::*;
pub use omegasup_symbolic_ops as symbolic;
pub use omegasup_symbolic_ops::{BigUint, Interrupted, Limits, Monitor, Phase};
