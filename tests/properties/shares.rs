//! What only large problems reach: threads, rival racers, the collector and reordering.

use omegasup::formats::{Sources, cif};
use omegasup::model::Model;
use omegasup::{BigUint, Mode, Monitor, Options, synthesize};
use omegasup_symbolic_ops::Forced;

use crate::cases::{demands, expected_states, for_each_case, read_cif};
use crate::oracle::checker::flaws;
use crate::oracle::space::Space;
use crate::random::Family;

/// A worker can retire, which is marked and so costs only its own goal: each goal loses states.
#[test]
fn goals_that_each_lose_states_give_one_supervisor_on_any_number_of_threads() {
    const WORKERS: u32 = 80;
    let mut text = "plant def Worker():
          controllable start, retire, rest; uncontrollable finish;
          location idle: initial; marked; edge start goto busy; edge retire goto retired;
          @omega:live location busy: edge finish goto idle;
          location retired: marked; edge rest;
        end"
    .to_owned();
    text.extend((0..WORKERS).map(|number| format!(" worker{number}: Worker();")));
    let mut sources = Sources::default();
    let root = sources.add("workers.cif", text);
    let model = cif::read(&mut sources, &[root], &mut Vec::new()).unwrap();
    let [alone, shared, uneven] = [1, 2, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let synthesis =
            pool.install(|| synthesize(&model, &Options::default(), &Monitor::default())).unwrap();
        assert_eq!(synthesis.supremal_states, BigUint::from(2u8).pow(WORKERS));
        synthesis.outcome.unwrap().supervisor
    });
    assert!(alone == shared && alone == uneven);
}

/// What only large problems cause: other racers win, garbage is collected, the order changes.
#[test]
fn forced_racers_collections_and_reordering_keep_every_property() {
    let tally = for_each_case(Family::every(), 12, |case| {
        let mut options = case.random_variant();
        options.skip_count = case.dice.percent(30);
        let forced = Forced {
            collections: case.dice.percent(70),
            reordering: case.dice.percent(70),
            racer: Some(case.dice.between(0, 3) as usize),
            shares: case.dice.percent(50),
        };
        let solve = |monitor: Monitor| synthesize(case.model, &options, &monitor).unwrap();
        let (plain, found) = (solve(Monitor::default()), solve(Monitor::default().forcing(forced)));
        let expected = BigUint::from(expected_states(&Space::of(case.model), &options).len());
        assert_eq!(found.count(), (!options.skip_count).then_some(&expected), "{forced:?}");
        assert_eq!(found.outcome.as_ref().err(), plain.outcome.as_ref().err(), "{forced:?}");
        case.note("reordered", forced.racer == Some(0) && found.order != plain.order);
        case.note("solved", found.outcome.is_ok());
        let Ok(solution) = found.outcome else { return };
        let proof =
            solution.supervisor.certify(case.model, &(&options).into(), &Monitor::default());
        assert_eq!(proof.unwrap().gap, None, "{forced:?} and {options:?}");
        let supervised = case.supervised(&solution.supervisor);
        let flaws = flaws(&Space::of(&supervised), demands(&options));
        assert!(flaws.is_empty(), "{flaws:?} with {forced:?} and {options:?}");
    });
    tally.assert_share("solved", 30);
    tally.assert_share("reordered", 3);
}

/// One guard over pairs of inputs, whose names do not tell which belong together.
fn tangled(size: usize, guard: impl Fn(&[(String, String)]) -> String) -> Model {
    let pairs =
        Vec::from_iter((0..size).map(|it| (format!("a{it}"), format!("b{}", it * 13 % size))));
    let mut text = String::from_iter(pairs.iter().map(|(a, b)| format!("input bool {a}, {b};")));
    text += &format!(
        "controllable go; plant p: location: initial; marked; edge go when {}; end",
        guard(&pairs)
    );
    read_cif(&text)
}

/// Vehicles on a ring of zones, each of which holds one. Every move has a start and an end.
fn ring(vehicles: usize, zones: usize) -> Model {
    let mut text = String::new();
    let here = |is_start: bool| if is_start { "initial; marked;" } else { "" };
    for v in 0..vehicles {
        text += &format!("plant vehicle{v}:");
        for z in 0..zones {
            let (start, next) = (here(z == v), (z + 1) % zones);
            text += &format!(" location at{z}: {start} edge leave{v}_{z} goto after{z};");
            text += &format!(" location after{z}: edge left{v}_{z} goto at{next};");
        }
        text += " end ";
        text.extend(
            (0..zones).map(|z| format!("controllable leave{v}_{z}; uncontrollable left{v}_{z}; ")),
        );
    }
    for z in 0..zones {
        let all = |event: &str, zone: usize| {
            Vec::from_iter((0..vehicles).map(|v| format!("{event}{v}_{zone}"))).join(", ")
        };
        let (enter, exit) = (all("leave", (z + zones - 1) % zones), all("left", z));
        let (free, taken) = (here(z >= vehicles), here(z < vehicles));
        text += &format!(
            "requirement zone{z}: location free: {free} edge {enter} goto taken;
               location taken: {taken} edge {exit} goto free; end "
        );
    }
    read_cif(&text)
}

#[test]
fn agents_come_before_the_resources_that_they_all_use() {
    let mut options = Options::default();
    options.mode = Mode::Nonblocking;
    let synthesis = synthesize(&ring(3, 10), &options, &Monitor::default()).unwrap();
    let (upper, lower) = synthesis.order.split_at(3);
    assert!(upper.iter().all(|name| name.starts_with("vehicle")), "{:?}", synthesis.order);
    assert_eq!(lower.len(), 10);
    // With k of them between two zones, the others' gaps are chosen among 9 - k places.
    let placements = |k: u32| 10 * (9 - k) * (8 - k) / 2;
    let states = placements(0) + 3 * placements(1) + 3 * placements(2) + placements(3);
    assert_eq!(synthesis.supremal_states, states.into());
}

#[test]
fn no_order_of_names_decides_the_outcome() {
    let joined = |term: fn(&str, &str) -> String, by: &'static str| {
        move |pairs: &[(String, String)]| {
            Vec::from_iter(pairs.iter().map(|(a, b)| term(a, b))).join(by)
        }
    };
    let counted = joined(|a, b| format!("if {a} and {b}: 1 else 0 end"), " + ");
    for model in [
        tangled(32, joined(|a, b| format!("{a} and {b}"), " or ")),
        tangled(32, joined(|a, b| format!("{a} = {b}"), " and ")),
        tangled(32, |pairs| format!("{} > 3", counted(pairs))),
    ] {
        let mut options = Options::default();
        options.mode = Mode::Nonblocking;
        let synthesis = synthesize(&model, &options, &Monitor::default().within_steps(1 << 20));
        assert_eq!(synthesis.unwrap().supremal_states, BigUint::from(2u8).pow(64));
    }
}
