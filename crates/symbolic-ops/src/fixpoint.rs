//! The two fixpoint loops. Limits and statistics live here and in the arena, once.

use crate::{Interrupted, Set};

/// νZ. start ∧ step(Z), for a monotone `step`.
pub fn greatest_fixpoint(
    start: Set,
    mut step: impl FnMut(&Set) -> Result<Set, Interrupted>,
) -> Result<Set, Interrupted> {
    iterate(start, |states| step(states)?.and(states))
}

/// μY. start ∨ step(Y), for a monotone `step`.
pub fn least_fixpoint(
    start: Set,
    mut step: impl FnMut(&Set) -> Result<Set, Interrupted>,
) -> Result<Set, Interrupted> {
    iterate(start, |states| step(states)?.or(states))
}

fn iterate(
    mut states: Set,
    mut step: impl FnMut(&Set) -> Result<Set, Interrupted>,
) -> Result<Set, Interrupted> {
    loop {
        states.arena().monitor().count_iteration();
        let next = step(&states)?;
        if next == states {
            return Ok(states);
        }
        states = next;
    }
}
