//! `generate`, `info`, `convert` and `scalability`.

use serde_json::json;

use crate::support::Sandbox;

#[test]
fn the_fleets_have_their_closed_forms() {
    let sandbox = Sandbox::new();
    for (fleet, states) in
        [("free 3", "64"), ("corridor 4", "40"), ("hall 4 2", "67"), ("docking 2", "36")]
    {
        sandbox.generate("fleet.cif", fleet);
        assert_eq!(
            sandbox.run("synth fleet.cif --json").exits(0).json()["supremal_states"],
            states
        );
    }
    for fleet in ["hall 3", "free 3 2", "free 0", "free 99999999", "swarm 3"] {
        assert_eq!(sandbox.run(&format!("generate {fleet}")).exits(2).stdout, "");
    }
}

#[test]
fn info_tells_what_was_read() {
    let answer = Sandbox::new().run("info models/robot.cif --json").exits(0).json();
    assert_eq!(
        json!([answer["state_space"], answer["reachable_states"], answer["goals"]]),
        json!(["5", "5", ["robot"]])
    );
    assert_eq!(answer["automata"][0]["roles"], json!(["plant", "live"]));
    assert_eq!(answer["events"][0], json!({"name": "c1", "controllable": true}));
}

#[test]
fn info_draws_the_component_that_is_named() {
    let sandbox = Sandbox::new();
    sandbox.run("info models/robot.cif --export r.svg").exits(2).says("--component");
    sandbox
        .run("info models/robot.cif --export r.svg --component robt")
        .exits(2)
        .says("did you mean `robot`");
    sandbox.run("info models/robot.cif --export r.svg --component robot").exits(0);
    assert!(sandbox.read("r.svg").contains("zone4"));
}

#[test]
fn a_converted_problem_has_the_same_answer() {
    let sandbox = Sandbox::new();
    for target in ["-o copy.cif", "copy.wmod", "-o parts.gen"] {
        let written =
            sandbox.run(&format!("convert models/corridor-4.cif {target} --json")).exits(0).json();
        let answer = sandbox.run(&format!("synth {} --json", written["files"][0])).exits(0).json();
        assert_eq!(answer["supremal_states"], "40");
    }
}

#[test]
fn a_sweep_writes_its_table_and_curves() {
    let sandbox = Sandbox::new();
    sandbox.run("scalability free hall --sizes 3,1 --capacity 2 -o sweep").exits(0);
    let csv = sandbox.read("sweep.csv");
    let states: Vec<_> = csv.lines().filter_map(|line| line.rsplit(',').next()).collect();
    assert_eq!(states, ["states", "4", "64", "4", "37"]);
    assert_eq!(sandbox.read("sweep.svg").matches("<polyline").count(), 8);
}

#[test]
fn a_sweep_ends_at_the_first_limit() {
    let sandbox = Sandbox::new();
    sandbox
        .run("scalability corridor --sizes 5000,6000 --timeout 0.01")
        .exits(0)
        .prints("out of time");
    assert_eq!(sandbox.read("scalability.csv").lines().count(), 2);
}
