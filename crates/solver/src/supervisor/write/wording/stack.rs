//! Room on the stack for deep formulas.

/// Runs one level of a recursion over a formula, which may be as deep as a state has bits.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
