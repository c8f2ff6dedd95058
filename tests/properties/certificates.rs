//! The proof that a supervisor carries, against the explicit checker on what a controller does.

use std::collections::{BTreeMap, HashMap};

use omegasup::model::{Model, Role};
use omegasup::supervisor::{Certification, Controller};
use omegasup::verify::{Fault, Property};
use omegasup::{BigUint, Monitor, Options, Supervisor, synthesize};

use crate::cases::{demands, for_each_case, read_cif};
use crate::damage::Damage;
use crate::oracle::checker::flaws;
use crate::oracle::digraph::{Digraph, Nodes};
use crate::oracle::space::Space;
use crate::random::{Family, add_bans, shuffled};

fn certify(supervisor: &Supervisor, model: &Model, options: &Options) -> Certification {
    supervisor.certify(model, &options.into(), &Monitor::default()).unwrap()
}

fn pairs(names: &BTreeMap<String, String>) -> Vec<(&str, &str)> {
    names.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()
}

/// The `open` plant beside a running controller. One that loses track of it overrules it.
fn under_controller<'a>(open: &Space<'a>, supervisor: &Supervisor) -> Space<'a> {
    let (model, plant) = (open.model, &open.graph);
    let names = Vec::from_iter(plant.nodes.iter().map(|state| state.names(model)));
    let start = |&node: &usize| Some((node, supervisor.controller_in(&pairs(&names[node])).ok()?));
    let (mut lost, mut unguarded, mut expanded) = (Nodes::new(), Nodes::new(), 0..);
    let running = Digraph::explore(plant.initial.iter().filter_map(start), |(node, controller)| {
        let (number, mut steps) = (expanded.next().unwrap(), Vec::new());
        let enabled = Vec::from_iter(controller.enabled().into_iter().map(|it| it.name()));
        let possible =
            |name: &&str| plant.edges[*node].iter().any(|it| model.events[it.0].name == *name);
        let mut commands = model.events.iter().filter(|it| it.controllable).map(|it| &*it.name);
        // Whether a specification forbids the command or the plant cannot do it.
        if commands.any(|it| enabled.contains(&it) && !possible(&it)) {
            unguarded.insert(number);
        }
        for &(id, target) in &plant.edges[*node] {
            let (event, mut next): (_, Controller) = (&model.events[id], controller.clone());
            if next.step_to(&event.name, &pairs(&names[target])).is_ok() {
                steps.push((id, (target, next)));
            } else if !event.controllable || enabled.contains(&&*event.name) {
                lost.insert(number);
            }
        }
        steps
    });
    let lift = |set: &Nodes| running.select(|(node, _)| set.contains(node));
    let each = |sets: &[Nodes]| sets.iter().map(lift).collect();
    Space {
        model,
        graph: Digraph {
            nodes: running.nodes.iter().map(|(node, _)| plant.nodes[*node].clone()).collect(),
            initial: running.initial.clone(),
            edges: running.edges.clone(),
            numbers: HashMap::new(),
        },
        goals: each(&open.goals),
        assumptions: each(&open.assumptions),
        reachable: each(&open.reachable),
        bad: lift(&open.bad),
        half_marked: lift(&open.half_marked),
        unguarded,
        overruled: lost,
    }
}

#[test]
fn every_supervisor_proves_itself() {
    let tally = for_each_case(Family::every(), 25, |case| {
        let mut options = case.random_variant();
        options.director |= options.patience == 0 && case.dice.percent(25);
        let Ok(synthesis) = synthesize(case.model, &options, &Monitor::default()) else { return };
        let Ok(solution) = synthesis.outcome else { return };
        let certification =
            certify(&solution.supervisor, &shuffled(&mut case.dice, case.model), &options);
        assert_eq!((certification.holds(), certification.gap), (true, None), "{options:?}");
        if !case.family.minimal {
            let closed = Space::of(&case.supervised(&solution.supervisor)).graph.nodes.len();
            assert_eq!(certification.states, Some(BigUint::from(closed)));
        }
        case.note("proved", true);
        case.note("director", options.director);
    });
    tally.assert_share("proved", 35);
    tally.assert_share("director", 10);
}

#[test]
fn a_damaged_supervisor_that_the_explicit_checker_rejects_has_no_proof() {
    let tally = for_each_case(Family::every().filter(|it| !it.minimal), 20, |case| {
        let mut options = case.random_variant();
        // Directors always have ranks, and small supervisors seldom.
        options.director |= options.patience == 0 && case.dice.percent(40);
        let Some(solution) = case.solve(&options) else { return };
        let open = Space::of(case.model);
        for damage in
            Damage::TRIES.into_iter().flat_map(|(it, tries)| std::iter::repeat_n(it, tries))
        {
            let Some(damaged) = damage.done_to(&solution.supervisor, &mut case.dice) else {
                continue;
            };
            let found = flaws(&under_controller(&open, &damaged), demands(&options));
            let certification = certify(&damaged, case.model, &options);
            assert!(found.is_empty() || certification.gap.is_some(), "{damage:?}: {found:?}");
            if certification.checks[0].property != Property::SamePlant {
                assert_eq!(certification.holds(), found.is_empty(), "{damage:?}: {found:?}");
            }
            case.note(&format!("{damage:?}"), !found.is_empty());
        }
    });
    for damage in ["Rank", "Move", "Cut", "Goal", "Winning", "Transition"] {
        tally.assert_share(damage, 1);
    }
}

#[test]
fn a_supervisor_that_follows_something_else_than_the_minimal_behaviour_has_no_proof() {
    let tally = for_each_case(Family::all().filter(|it| it.minimal), 10, |case| {
        let options = Options::default();
        let Some(solution) = case.solve(&options) else { return };
        let damaged = Damage::Following.done_to(&solution.supervisor, &mut case.dice);
        damaged.iter().for_each(|it| assert!(certify(it, case.model, &options).gap.is_some()));
        case.note("damaged", damaged.is_some());
        let mut without = case.model.clone();
        without
            .automata
            .iter_mut()
            .filter(|it| it.role == Role::Minimal)
            .for_each(|it| it.name += "2");
        assert!(certify(&solution.supervisor, &without, &options).holds());
    });
    tally.assert_share("damaged", 15);
}

#[test]
fn under_further_requirements_the_model_checker_decides() {
    let tally = for_each_case(Family::every().filter(|it| !it.minimal), 6, |case| {
        let (mut model, options) = (case.model.clone(), case.random_variant());
        let Some(solution) = case.solve(&options) else { return };
        add_bans(&mut case.dice, &mut model);
        let supervised = solution.supervisor.add_to(&model, &Monitor::default()).unwrap();
        let expected = flaws(&Space::of(&supervised), demands(&options));
        let certification = certify(&solution.supervisor, &model, &options);
        assert_eq!(certification.holds(), expected.is_empty());
        assert_ne!(certification.checks[0].property, Property::SamePlant);
        case.note("fails", !expected.is_empty());
    });
    tally.assert_share("fails", 20);
}

const OVEN: &str = "
    enum heat = cold, warm, hot;
    plant oven:
      controllable load, vent; uncontrollable baked, burnt;
      disc heat was = cold;
      location empty: initial; marked; edge load when was != hot goto baking;
      location baking: edge baked do was := warm goto empty; edge burnt do was := hot goto smoking;
      location smoking: edge vent do was := cold goto empty;
    end";

#[test]
fn another_plant_is_rejected_with_the_event_that_differs_and_another_spelling_is_not() {
    let options = Options::default();
    let solution = synthesize(&read_cif(OVEN), &options, &Monitor::default()).unwrap().outcome;
    let supervisor = solution.unwrap().supervisor;
    for (old, new, event) in [
        ("warm goto empty", "warm goto smoking", "oven.baked"),
        ("edge vent do", "edge burnt; edge vent do", "oven.burnt"),
        ("was != hot", "was = cold", "oven.load"),
        ("load, vent; uncontrollable", "load; uncontrollable vent,", "oven.vent"),
        (
            "baked, burnt;",
            "baked, burnt, trip; monitor trip; alphabet load, vent, baked, burnt, trip;",
            "oven.trip",
        ),
    ] {
        let certification = certify(&supervisor, &read_cif(&OVEN.replace(old, new)), &options);
        let fault = certification.checks[0].counterexample.as_ref().map(|it| &it.fault);
        assert_eq!(fault, Some(&Fault::OtherPlant { event: event.into() }));
    }
    let mut lines = Vec::from_iter(OVEN.lines());
    lines.swap(5, 7);
    let respelt = read_cif(&lines.join("\n").replace("cold, warm, hot", "hot, cold, warm"));
    assert_eq!(certify(&supervisor, &respelt, &options).gap, None);
}
