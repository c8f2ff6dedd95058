//! The fused kernels, from `Bdd`s to a `Bdd`, beside the same work in the library's own operations.

use biodivine_lib_bdd::BddVariable;
use criterion::{BenchmarkId, Criterion};
use omegasup::Monitor;
use omegasup::encoding::{Encoding, Options};
use omegasup::symbolic::{self, Bdd, Transition};

use crate::{corridor, read};

/// With more robots the library's own operations take minutes.
const MOST_ROBOTS_UNFUSED: u32 = 40;

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("kernels");
    for robots in [10, 40, 400] {
        let monitor = Monitor::default();
        let encoding =
            Encoding::new(&read(corridor(robots)), &Options::default(), &monitor).unwrap();
        let events: Vec<_> = encoding.events.iter().map(|event| event.transition.clone()).collect();
        let (initial, all) = (&encoding.initial, &encoding.existing[0]);
        let reached = symbolic::saturate_forward(initial, &events, all, &monitor).unwrap();
        let kernels = [
            ("saturate forward", initial, symbolic::saturate_forward as fn(_, _, _, _) -> _),
            ("saturate backward", initial, symbolic::saturate_backward),
            ("image", &reached, symbolic::image),
            ("preimage", &reached, symbolic::preimage),
        ];
        for (name, states, kernel) in kernels {
            group.bench_function(BenchmarkId::new(name, robots), |bencher| {
                bencher.iter(|| kernel(states, &events, all, &monitor));
            });
        }
        group.bench_function(BenchmarkId::new("count", robots), |bencher| {
            bencher.iter(|| symbolic::count(&reached, &monitor));
        });
        if robots <= MOST_ROBOTS_UNFUSED {
            assert!(chain_forward(initial, &events).iff(&reached).is_true());
            group.bench_function(BenchmarkId::new("unfused forward", robots), |bencher| {
                bencher.iter(|| chain_forward(initial, &events));
            });
        }
    }
    group.finish();
}

/// μY. seed ∨ image(Y), one event after the other.
fn chain_forward(seed: &Bdd, events: &[Transition]) -> Bdd {
    let mut states = seed.clone();
    loop {
        let grown =
            events.iter().fold(states.clone(), |states, event| states.or(&image(&states, event)));
        if grown == states {
            return states;
        }
        states = grown;
    }
}

fn image(states: &Bdd, event: &Transition) -> Bdd {
    let variable = |offset| {
        event.written().iter().map(move |bit| BddVariable::from_index(2 * bit.index() + offset))
    };
    let targets = states.and(event.bdd()).exists(&variable(0).collect::<Vec<_>>());
    variable(0).zip(variable(1)).fold(targets, |targets, (now, next)| {
        let having = |value| targets.var_restrict(next, value).var_select(now, value);
        having(false).or(&having(true))
    })
}
