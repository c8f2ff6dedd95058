//! Wide counters are never enumerated: the kernels' steps, which no noise disturbs, stay few.

use omegasup::formats::{Sources, cif};
use omegasup::{BigUint, Mode, Monitor, Options, synthesize};

/// The supremal states of a plant with two counters to a million, within 2^19 kernel steps.
fn supremal_states(mode: Mode, edges: &str) -> BigUint {
    let text = format!(
        "controllable a, b; uncontrollable tick;
         plant p: disc int[0..1000000] x = 0, y = 1000000; location: initial; marked x = 0; {edges} end"
    );
    let mut sources = Sources::default();
    let root = sources.add("counters.cif", text);
    let model = cif::read(&mut sources, &[root], &mut Vec::new()).unwrap();
    let mut options = Options::default();
    options.mode = mode;
    synthesize(&model, &options, &Monitor::default().within_steps(1 << 19)).unwrap().supremal_states
}

#[test]
fn a_counter_that_the_supervisor_drives() {
    let edges = "edge a do x := x + 1; edge b do x := x - 1;";
    assert_eq!(supremal_states(Mode::Omega, edges), 1_000_001u32.into());
}

#[test]
fn a_counter_that_the_plant_drives() {
    let edges = "edge tick when x < 1000000 do x := x + 1; edge a when x = 1000000 do x := 0;";
    assert_eq!(supremal_states(Mode::Omega, edges), 1_000_001u32.into());
    let wrapping = "edge tick do x := (x + 1) mod 1000001;";
    assert_eq!(supremal_states(Mode::Omega, wrapping), 1_000_001u32.into());
}

#[test]
fn two_counters_in_step() {
    let edges = "edge a do x := x + 3, y := y - 3; edge b do x := x - 7, y := y + 7;";
    assert_eq!(supremal_states(Mode::Nonblocking, edges), 1_000_001u32.into());
}
