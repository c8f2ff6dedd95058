//! A stored supervisor at work.

use criterion::{BenchmarkId, Criterion};
use omegasup::{Monitor, Options, Supervisor, synthesize};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::{corridor, read};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("controller");
    for (name, patience) in [("step", 0), ("patient step", 1000)] {
        let mut options = Options::default();
        options.patience = patience;
        let synthesis = synthesize(&read(corridor(100)), &options, &Monitor::default()).unwrap();
        let stored = synthesis.outcome.unwrap().supervisor.to_bytes();
        let supervisor = Supervisor::from_bytes(&stored).unwrap();
        let (mut controller, mut random) =
            (supervisor.controller().unwrap(), ChaCha8Rng::seed_from_u64(1));
        // A step lists all enabled events, and then takes one of them.
        group.bench_function(BenchmarkId::new(name, "corridor 100"), |bencher| {
            bencher.iter(|| {
                controller.step(controller.enabled().choose(&mut random).unwrap().name()).unwrap()
            });
        });
    }
    group.finish();
}
