//! The engine against an explicit-state oracle, on seeded random problems.
//!
//! `OMEGASUP_TEST_SCALE=100 cargo test --release --test properties` tries 100 times as many.

mod cases;
mod certificates;
mod closed_loops;
mod counters;
mod damage;
mod explanations;
mod exports;
mod liveness;
mod oracle;
mod paper_steps;
mod random;
mod regressions;
mod robots;
mod running;
mod runs;
mod shares;
mod supremal;
mod verification;
