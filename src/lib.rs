//! Symbolic synthesis of ω-nonblocking supervisors for discrete-event systems.

pub use omegasup_formats as formats;
pub use omegasup_model as model;
