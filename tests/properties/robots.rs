//! The paper's robot and its fleets, whose answers are known in closed form.

use std::num::NonZeroU32;

use omegasup::formats::fleet::Fleet;
use omegasup::model::{Graph, Id, Model};
use omegasup::verify::{self, Fault, Replay, replay, verify};
use omegasup::{BigUint, Mode, Monitor, Options, Supervisor, synthesize};

use crate::cases::read_cif;

fn robot() -> Model {
    read_cif(include_str!("../../models/robot.cif"))
}

fn size(number: u32) -> NonZeroU32 {
    NonZeroU32::new(number).unwrap()
}

fn supervisor(model: &Model, options: &Options) -> Supervisor {
    synthesize(model, options, &Monitor::default()).unwrap().outcome.unwrap().supervisor
}

fn supremal_states(fleet: Fleet, mode: Mode) -> BigUint {
    let mut options = Options::default();
    options.mode = mode;
    synthesize(&read_cif(&fleet.to_string()), &options, &Monitor::default())
        .unwrap()
        .supremal_states
}

fn transitions(graph: &Graph) -> String {
    let listed = graph.transitions.iter().map(|step| {
        let (event, cut) = (&graph.events[step.event].name, if step.cut { "!" } else { "" });
        format!("{}{cut}{event}>{}", step.source.index(), step.target.index())
    });
    listed.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_robot_has_the_automata_and_the_two_cuts_of_the_paper() {
    let (supervisor, monitor) = (supervisor(&robot(), &Options::default()), Monitor::default());
    let supremal = supervisor.supremal_automaton(&monitor).unwrap();
    assert_eq!(
        transitions(&supremal),
        "0c1>1 1u1>2 2c3>3 2c4>0 2c5>4 3u1>5 4u3>6 5!c3>3 5c4>0 5c5>4 6c3>1 6c4>7 6!c5>8 7c1>1 8u3>6"
    );
    let accepting = supremal.states.entries().filter(|(_, state)| state.accepting);
    assert_eq!(Vec::from_iter(accepting.map(|(id, _)| id.index())), [2]);
    assert_eq!(supremal.states.len(), 9);
    let closed = supervisor.closed_loop(&monitor).unwrap();
    assert_eq!((closed.states.len(), closed.transitions.len()), (8, 12));
}

#[test]
fn the_unsupervised_robot_has_the_bad_cycles_of_the_paper() {
    let (model, options, monitor) = (robot(), verify::Options::default(), Monitor::default());
    let verification = verify(&model, &options, &monitor).unwrap();
    let shown = verification.counterexamples().map(|it| format!("{}\n{}\n", it.fault, it.run));
    let expected = "\
`c2` can occur, and `avoid` forbids it
start  robot = zone0
  1. c1  robot = zone1
the loop never visits a marker state
start  robot = zone0
  1. c1  robot = zone1
loop
  2. u1  robot = zone2
  3. c3  robot = zone1
the loop never meets the goal `robot`
start  robot = zone0
  1. c1  robot = zone1
  2. u1  robot = zone2
loop
  3. c5  robot = zone3
  4. u3  robot = zone2
";
    assert_eq!(shown.collect::<String>(), expected);
}

#[test]
fn a_replay_says_what_has_changed() {
    let (model, options, monitor) = (robot(), verify::Options::default(), Monitor::default());
    let verification = verify(&model, &options, &monitor).unwrap();
    let [forbidden, livelock, _] = Vec::from_iter(verification.counterexamples())[..] else {
        panic!()
    };
    let supervised = supervisor(&model, &Options::default()).add_to(&model, &monitor).unwrap();
    let on = |model, example| replay(model, example, &options, &monitor).unwrap();
    assert_eq!(on(&supervised, forbidden), Replay::FaultGone);
    assert_eq!(on(&supervised, livelock), Replay::FaultGone);

    let edited = |edit: fn(&mut verify::Run)| {
        let mut example = livelock.clone();
        edit(&mut example.run);
        replay(&model, &example, &options, &monitor).unwrap().to_string()
    };
    let gone = "the run is possible, but does not show the fault";
    assert_eq!(edited(|run| run.cycle.clear()), gone);
    assert_eq!(edited(|run| run.cycle.truncate(1)), gone);
    assert_eq!(edited(|run| run.stem.clear()), "step 1 is not possible: `u1` cannot occur here");
    assert_eq!(
        edited(|run| run.cycle[1].event = "c4".into()),
        "step 3 is not possible: `c4` leads to another state"
    );
    assert_eq!(
        edited(|run| drop(run.initial.insert("arm".into(), "up".into()))),
        "the run cannot start: the model has no `arm`"
    );
    assert_eq!(
        edited(|run| drop(run.initial.insert("robot".into(), "zone9".into()))),
        "the run cannot start: `robot` has no value `zone9`"
    );
    assert_eq!(
        edited(|run| drop(run.initial.insert("robot".into(), "zone1".into()))),
        "the run cannot start: no initial state has its values"
    );
}

#[test]
fn free_fleets_and_corridors_have_their_closed_forms() {
    let (mut before, mut corridor) = (BigUint::from(1u8), BigUint::from(4u8));
    for number in 1..=40 {
        if number <= 8 || number == 40 {
            let (robots, all) = (size(number), BigUint::from(4u8).pow(number));
            assert_eq!(supremal_states(Fleet::Free { robots }, Mode::Omega), all);
            assert_eq!(supremal_states(Fleet::Corridor { robots }, Mode::Nonblocking), all);
            assert_eq!(supremal_states(Fleet::Corridor { robots }, Mode::Omega), corridor);
        }
        (before, corridor) = (corridor.clone(), corridor + before * 3u8);
    }
}

#[test]
fn halls_and_docking_fleets_have_their_closed_forms() {
    for (robots, capacity) in [(1, 1), (3, 1), (4, 2), (5, 5), (12, 4)] {
        let choose = |taken: u32| (0..taken).fold(1, |ways, at| ways * (robots - at) / (at + 1));
        let expected: u32 = (0..=capacity).map(|taken| choose(taken) * 3u32.pow(taken)).sum();
        let hall = Fleet::Hall { robots: size(robots), capacity: size(capacity) };
        assert_eq!(supremal_states(hall, Mode::Omega), expected.into());
    }
    for robots in [1, 2, 8] {
        let found = supremal_states(Fleet::Docking { robots: size(robots) }, Mode::Omega);
        assert_eq!(found, 6u32.pow(robots).into());
    }
}

#[test]
fn supervisors_of_fleets_too_large_to_list_pass_verification() {
    let fleets = [
        Fleet::Free { robots: size(12) },
        Fleet::Corridor { robots: size(16) },
        Fleet::Hall { robots: size(12), capacity: size(5) },
        Fleet::Docking { robots: size(7) },
    ];
    for fleet in fleets {
        let (model, monitor) = (read_cif(&fleet.to_string()), Monitor::default());
        for (patience, director) in [(0, false), (2, false), (0, true)] {
            let mut options = Options::default();
            (options.patience, options.director) = (patience, director);
            let supervised = supervisor(&model, &options).add_to(&model, &monitor).unwrap();
            let verification = verify(&supervised, &(&options).into(), &monitor).unwrap();
            assert_eq!(verification.counterexamples().next(), None, "{fleet:?} {options:?}");
        }
    }
}

#[test]
fn the_classical_supervisor_of_a_corridor_lets_it_livelock() {
    let (model, monitor) =
        (read_cif(&Fleet::Corridor { robots: size(12) }.to_string()), Monitor::default());
    let mut classical = Options::default();
    classical.mode = Mode::Nonblocking;
    let supervised = supervisor(&model, &classical).add_to(&model, &monitor).unwrap();
    assert!(verify(&supervised, &(&classical).into(), &monitor).unwrap().holds());
    let verification = verify(&supervised, &verify::Options::default(), &monitor).unwrap();
    assert_eq!(verification.counterexamples().next().unwrap().fault, Fault::Livelock);
    assert_eq!(verification.counterexamples().count(), 13);
}
