//! What [`synthesize`](crate::synthesize) answers, and why it may fail.

pub use omegasup_solver::steps::Lost;
pub use omegasup_solver::{
    Error, Failure, Inspection, Marking, Maximality, Solution, Synthesis, Warning, inspect,
};
#[doc(no_inline)]
pub use omegasup_symbolic_ops::BigUint;
pub use omegasup_symbolic_ops::{Interrupted, Phase};
