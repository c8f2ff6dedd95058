use std::time::Duration;

use omegasup_symbolic_ops::{
    Arena, BigUint, Bit, Interrupted, Limits, MAX_BITS, Monitor, Set, Valuation,
};

/// The states whose two halves are equal: exponentially many nodes in this order.
fn explode(monitor: &Monitor) -> Result<Set, Interrupted> {
    let arena = Arena::new(80, monitor);
    (0..40).try_fold(arena.constant(true), |equal, bit| {
        equal.minus(&arena.current(Bit(bit))?.xor(&arena.current(Bit(40 + bit))?)?)
    })
}

#[test]
fn each_limit_stops_a_kernel() {
    let mut limits = Limits::default();
    limits.memory = Some(1 << 20);
    assert_eq!(explode(&Monitor::new(limits)), Err(Interrupted::Memory));
    limits.time = Some(Duration::ZERO);
    assert_eq!(explode(&Monitor::new(limits)), Err(Interrupted::Time));
    let monitor = Monitor::default();
    assert_eq!(explode(&monitor.paced(|_| false)), Err(Interrupted::Cancelled));
    monitor.cancel();
    assert_eq!(explode(&monitor), Err(Interrupted::Cancelled));
}

#[test]
fn the_deepest_diagrams_overflow_no_stack() -> Result<(), Interrupted> {
    let arena = Arena::new(MAX_BITS, &Monitor::default());
    let one_state = arena.listing([&Valuation::zeros(MAX_BITS)])?;
    let mut relations = Vec::new();
    for bit in (0..MAX_BITS as u16).map(Bit) {
        let sets_it = omegasup_symbolic_ops::Transition::new(arena.next(bit)?.to_bdd(), vec![bit]);
        relations.push(arena.relation(&sets_it.unwrap())?);
    }
    assert!(
        arena.system(&relations)?.saturate_forward(&one_state, &arena.constant(true))?.is_full()
    );
    assert_eq!(one_state.not()?.not()?.count()?, BigUint::from(1u8));
    Ok(())
}
