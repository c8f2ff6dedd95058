//! The shipped models and the fleets show what they claim.

use std::num::NonZeroU32;

use omegasup_fleets::Fleet;
use omegasup_formats::lint;
use omegasup_solver::Mode;

use crate::behaviour::answer;
use crate::writing::assert_round_trip;
use crate::{read, read_file, shipped};

fn size(number: u32) -> NonZeroU32 {
    number.try_into().unwrap()
}

#[test]
fn the_shipped_fleets_are_the_generated_ones() {
    for (name, fleet) in [
        ("free-3.cif", Fleet::Free { robots: size(3) }),
        ("corridor-4.cif", Fleet::Corridor { robots: size(4) }),
        ("hall-4-2.cif", Fleet::Hall { robots: size(4), capacity: size(2) }),
        ("docking-2.cif", Fleet::Docking { robots: size(2) }),
    ] {
        let text = std::fs::read_to_string(shipped(name)).unwrap();
        assert_eq!(text.replace("\r\n", "\n"), fleet.to_string(), "{name}");
    }
}

#[test]
fn the_fleets_have_their_closed_forms() {
    let count =
        |fleet: Fleet| answer(&read(&fleet.to_string()), Mode::Omega).parse::<u32>().unwrap();
    let mut corridor = [1, 4];
    for n in 1..=3 {
        let robots = size(n);
        assert_eq!(count(Fleet::Free { robots }), 4u32.pow(n));
        assert_eq!(count(Fleet::Docking { robots }), 6u32.pow(n));
        assert_eq!(count(Fleet::Corridor { robots }), corridor[1]);
        corridor = [corridor[1], corridor[1] + 3 * corridor[0]];
        let (mut hall, mut choices) = (1, 1);
        for k in 1..=n + 1 {
            choices = choices * (n + 1 - k) / k;
            hall += choices * 3u32.pow(k);
            assert_eq!(count(Fleet::Hall { robots, capacity: size(k) }), hall);
        }
    }
}

#[test]
fn docking_needs_every_assumption() {
    let mut model = read(&Fleet::Docking { robots: size(2) }.to_string());
    assert_eq!((model.goals.len(), model.assumptions.len()), (2, 2));
    model.assumptions.pop();
    assert_eq!(answer(&model, Mode::Omega), "unsolvable");
}

#[test]
fn the_shipped_models_have_their_answers_and_no_warning() {
    for (name, omega, nonblocking) in [
        ("robot.cif", "4", "4"),
        ("robot-minimal.cif", "4", "4"),
        ("robot-battery.cif", "9", "9"),
        ("factory.cif", "unsolvable", "12"),
        ("factory-assumed.cif", "12", "12"),
        ("arbiter.cif", "20", "20"),
        ("corridor-4.cif", "40", "256"),
    ] {
        let model = read_file(&shipped(name)).unwrap();
        let answers = [Mode::Omega, Mode::Nonblocking].map(|mode| answer(&model, mode));
        assert_eq!(answers, [omega, nonblocking], "{name}");
        assert_eq!(lint(&model), [], "{name}");
        assert_round_trip(&model);
    }
}
