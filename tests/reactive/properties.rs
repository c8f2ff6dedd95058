use std::collections::HashSet;
use std::mem::discriminant;

use omegasup::Monitor;
use omegasup::reactive::{self, Controller, Options, Player, Reading, Synthesis};
use omegasup_symbolic_ops::Forced;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::closed_loop::ClosedLoop;
use crate::game::Game;
use crate::oracle;
use crate::random::Case;

const READINGS: [Reading; 2] = [Reading::Standard, Reading::KeepAssumptions];

fn options(reading: Reading) -> Options {
    let mut options = Options::default();
    options.reading = reading;
    options
}

fn synthesize(case: &Case, reading: Reading, monitor: &Monitor) -> Synthesis {
    reactive::synthesize(&case.specification(), &options(reading), monitor).unwrap()
}

fn controllers(seeds: std::ops::Range<u64>) -> impl ParallelIterator<Item = (Case, Controller)> {
    seeds.into_par_iter().map(Case::new).flat_map_iter(|case| {
        let solve = move |reading| {
            Some((case.clone(), synthesize(&case, reading, &Monitor::default()).outcome.ok()?))
        };
        READINGS.into_iter().filter_map(solve)
    })
}

#[test]
fn verdicts_and_counts_agree_with_the_explicit_solver() {
    let verdicts = |seed| {
        let case = Case::new(seed);
        READINGS.map(|reading| {
            let found = synthesize(&case, reading, &Monitor::default());
            let count = found.outcome.ok().and(found.winning_states);
            let expected = oracle::solve(&Game::new(&case), reading);
            assert_eq!(count, expected.map(Into::into), "{reading:?}, {case}");
            expected.is_some()
        })
    };
    let verdicts: Vec<_> = (0..1500).into_par_iter().map(verdicts).collect();
    let times = |pair| verdicts.iter().filter(|it| **it == pair).count();
    assert_eq!(times([false, true]), 0, "keeping assumptions is the stricter reading");
    let common = [[true, true], [true, false], [false, false]].map(times);
    assert!(common.iter().all(|&times| times > 150), "{common:?}");
}

#[test]
fn controllers_win_every_play_and_pass_their_proofs() {
    let check = |(case, controller): (Case, Controller)| {
        let stored = Controller::from_bytes(&controller.to_bytes()).unwrap();
        assert_eq!(stored, controller, "{case}");
        let (game, reading) = (Game::new(&case), controller.reading());
        let checked = ClosedLoop::of(&game, &stored).and_then(|it| it.check(&game, reading));
        assert_eq!(checked, Ok(()), "{reading:?}, {case}");
        let proof = stored.prove(&case.specification(), &Monitor::default()).unwrap();
        assert!(proof.holds(), "{proof:?}, {reading:?}, {case}");
    };
    assert!(controllers(0..400).map(check).count() > 200);
}

#[test]
fn reordering_and_threads_change_no_play() {
    let mut forced = Forced::default();
    (forced.reordering, forced.collections, forced.shares) = (true, true, true);
    let pools = [1, 3].map(|it| rayon::ThreadPoolBuilder::new().num_threads(it).build().unwrap());
    for (case, controller) in controllers(1000..1120).collect::<Vec<_>>() {
        let monitor = Monitor::default().forcing(forced);
        let solve = || synthesize(&case, controller.reading(), &monitor).outcome.unwrap();
        let (game, [alone, other]) =
            (Game::new(&case), pools.each_ref().map(|it| it.install(solve)));
        assert_eq!(alone, other, "{case}");
        assert_eq!(ClosedLoop::of(&game, &other), ClosedLoop::of(&game, &controller), "{case}");
        assert!(other.prove(&case.specification(), &monitor).unwrap().holds(), "{case}");
    }
}

/// The file with one byte of its payload changed, and a checksum that fits.
fn forged(bytes: &[u8], rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    // The layers come last.
    let start = if rng.r#gen() { 24 } else { bytes.len().saturating_sub(24).max(24) };
    let at = rng.gen_range(start..bytes.len());
    bytes[at] = [0, 1, bytes[at].wrapping_add(1), bytes[at].wrapping_sub(1)][rng.gen_range(0..4)];
    let shift = |crc: u32, _| crc >> 1 ^ ((crc & 1) * 0xEDB8_8320);
    let crc = !bytes[24..].iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift));
    bytes[20..24].copy_from_slice(&crc.to_le_bytes());
    bytes
}

#[test]
fn a_changed_controller_fails_its_proof_or_still_wins() {
    let refuted = |(case, controller): (Case, Controller)| {
        let (game, specification, bytes) =
            (Game::new(&case), case.specification(), controller.to_bytes());
        let (mut rng, mut failed) = (ChaCha8Rng::seed_from_u64(case.seed), Vec::new());
        for _ in 0..16 {
            let Ok(changed) = Controller::from_bytes(&forged(&bytes, &mut rng)) else { continue };
            let proof = changed.prove(&specification, &Monitor::default()).unwrap();
            if proof.holds() && changed != controller {
                let checked = ClosedLoop::of(&game, &changed)
                    .and_then(|it| it.check(&game, changed.reading()));
                assert_eq!(checked, Ok(()), "{changed:?}, {case}");
            }
            let faults = proof.checks.into_iter().filter(|check| check.fault.is_some());
            failed.extend(faults.map(|check| discriminant(&check.claim)));
        }
        failed
    };
    let kinds: HashSet<_> = controllers(2000..2200).flat_map_iter(refuted).collect();
    assert_eq!(kinds.len(), 5, "each kind of claim fails at times");
}

#[test]
fn conflicts_are_minimal() {
    let explain = |(seed, reading)| {
        let case = Case::new(seed);
        let specification = case.specification();
        let found =
            reactive::explain(&specification, &options(reading), &Monitor::default()).unwrap();
        assert_eq!(found.is_none(), oracle::solve(&Game::new(&case), reading).is_some(), "{case}");
        let found = found?;
        let is_realizable = |left_out, reading| {
            let mut kept = specification.formulas.iter().map(|formula| {
                formula.player == Player::Environment
                    || found.conflict.contains(formula) && Some(formula) != left_out
            });
            let mut part = case.clone();
            part.lines.retain(|_| kept.next().unwrap());
            oracle::solve(&Game::new(&part), reading).is_some()
        };
        assert!(!is_realizable(None, reading), "{case}");
        assert!(found.conflict.iter().all(|it| is_realizable(Some(it), reading)), "{case}");
        assert_eq!(found.needs_kept_assumptions, is_realizable(None, Reading::Standard), "{case}");
        Some(found.conflict.len())
    };
    let cases = (3000..3300).into_par_iter().flat_map_iter(|seed| READINGS.map(|it| (seed, it)));
    let sizes: HashSet<_> = cases.filter_map(explain).collect();
    assert!((0..=3).all(|size| sizes.contains(&size)), "{sizes:?}");
}
