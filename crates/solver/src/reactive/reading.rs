//! The readings of a GR(1) specification.

/// What counts as winning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reading {
    /// Strict realizability, as in Slugs. Starving the environment wins, as does leaving it no move.
    #[default]
    Standard,
    /// Every play must also be able to go on so that all liveness assumptions are met (Majumdar,
    /// Piterman and Schmuck). Only inputs that leave the environment without a move whatever the
    /// outputs are its own fault.
    KeepAssumptions,
}
