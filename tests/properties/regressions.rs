//! Small problems that random ones have shown to be delicate.

use omegasup::verify::{self, Fault, verify};
use omegasup::{Monitor, Options, synthesize};

use crate::cases::read_cif;

#[test]
fn a_monitor_does_not_stay_put_where_an_invariant_removes_its_overflowing_edge() {
    let model = read_cif(
        "controllable up;
         plant tank:
           disc int[0..1] level = 1;
           monitor up;
           location: initial; marked; edge up do level := level + 1;
         end
         plant invariant tank.level <= 1 and tank.level != 0;",
    );
    let synthesis = synthesize(&model, &Options::default(), &Monitor::default()).unwrap();
    assert!(synthesis.outcome.is_err(), "the only state is a deadlock");
}

#[test]
fn a_minimal_behaviour_may_circle_where_no_specification_does() {
    // The zigzag of the dial outlasts the rounds in which no event is pruned.
    let model = read_cif(
        "controllable prepare, work;
         plant machine:
           disc int[0..39] dial = 0;
           location: initial; marked;
             edge prepare when dial < 39 do dial := if dial < 20: dial + 20 else dial - 19 end;
             edge work when dial = 39;
         end
         requirement once:
           location fresh: initial; marked; edge work goto used;
           location used: marked;
         end
         @omega:minimal automaton busy:
           location: initial; edge prepare, work;
         end",
    );
    let verification = verify(&model, &verify::Options::default(), &Monitor::default()).unwrap();
    let lost = verification.counterexamples().last().unwrap();
    assert_eq!(lost.fault, Fault::MinimalStep { automaton: "busy".into(), event: "work".into() });
    assert_eq!(lost.run.stem.len(), 40);
}
