//! Single kernels from `Bdd`s to a `Bdd`. All operands have the same variables.

use biodivine_lib_bdd::Bdd;
use num_bigint::BigUint;

use crate::{Arena, Interrupted, Monitor, Set, System, Transition};

/// The states of `within` that one of `events` leads to from `states`.
pub fn image(
    states: &Bdd,
    events: &[Transition],
    within: &Bdd,
    monitor: &Monitor,
) -> Result<Bdd, Interrupted> {
    fuse(System::image, states, events, within, monitor)
}

/// The states of `within` from which one of `events` leads into `states`.
pub fn preimage(
    states: &Bdd,
    events: &[Transition],
    within: &Bdd,
    monitor: &Monitor,
) -> Result<Bdd, Interrupted> {
    fuse(System::preimage, states, events, within, monitor)
}

/// μY. seed ∨ image(Y, within)
pub fn saturate_forward(
    seed: &Bdd,
    events: &[Transition],
    within: &Bdd,
    monitor: &Monitor,
) -> Result<Bdd, Interrupted> {
    fuse(System::saturate_forward, seed, events, within, monitor)
}

/// μY. seed ∨ preimage(Y, within)
pub fn saturate_backward(
    seed: &Bdd,
    events: &[Transition],
    within: &Bdd,
    monitor: &Monitor,
) -> Result<Bdd, Interrupted> {
    fuse(System::saturate_backward, seed, events, within, monitor)
}

/// The exact number of states in a set.
pub fn count(states: &Bdd, monitor: &Monitor) -> Result<BigUint, Interrupted> {
    arena_for(states, monitor).import(states)?.count()
}

fn fuse(
    kernel: fn(&System, &Set, &Set) -> Result<Set, Interrupted>,
    states: &Bdd,
    events: &[Transition],
    within: &Bdd,
    monitor: &Monitor,
) -> Result<Bdd, Interrupted> {
    let arena = arena_for(states, monitor);
    let relations: Vec<_> =
        events.iter().map(|event| arena.relation(event)).collect::<Result<_, _>>()?;
    Ok(kernel(&arena.system(&relations)?, &arena.import(states)?, &arena.import(within)?)?.to_bdd())
}

fn arena_for(states: &Bdd, monitor: &Monitor) -> Arena {
    Arena::new(usize::from(states.num_vars()).div_ceil(2), monitor)
}
