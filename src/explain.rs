//! Why a problem has no supervisor, and what would help.
//!
//! Both answers come from solving variants of the problem, so they take several times as long as
//! [`synthesize`](crate::synthesize).

#[doc(hidden)]
pub use omegasup_solver::explain::ProgressAssumption as Escape;
pub use omegasup_solver::explain::{
    Explanation, FairEvents, ProgressAssumption, Remedy, Requirement, RequirementKind, explain,
    remedies,
};
