//! Problems with goals enough to be shared out among threads.

use omegasup::formats::{Sources, cif};
use omegasup::{BigUint, Monitor, Options, synthesize};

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
