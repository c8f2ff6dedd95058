//! What a file is written for.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// To be solved.
    Problem,
    /// To be run: its supervisors keep the plant out of every bad state.
    Control,
}
