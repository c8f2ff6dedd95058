//! `run` and `simulate`.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::support::{Sandbox, json_lines};
use crate::synth::RESTLESS;

/// Two initial states, and an input that can jump to two other values.
const DIAL: &str = "
input int[0..2] dial;
plant p:
  controllable go;
  location: initial dial < 2; marked; edge go;
end";

fn with_robot() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("synth models/robot.cif -o robot.osup").exits(0);
    sandbox
}

#[test]
fn run_answers_each_request_before_the_next_is_sent() {
    let sandbox = with_robot();
    let mut child = sandbox.command("run robot.osup").spawn().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut next = || serde_json::from_str::<Value>(&replies.next().unwrap().unwrap()).unwrap();
    assert_eq!(next()["enabled"], json!(["c1"]));
    writeln!(child.stdin.as_ref().unwrap(), r#"{{"event": "c1"}}"#).unwrap();
    let reply = next();
    assert_eq!(
        json!([reply["state"], reply["enabled"], reply["controllable"]]),
        json!([{"robot": "zone1"}, ["u1"], []])
    );
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_refused_request_leaves_the_state_as_it_was() {
    let input = b"{\"event\":\"c1\"}\n{\"event\":\"c2\"}\n\n{\"event\":\"c9\"}\nc1\n\xff\n{\"evnet\":1}\n{\"why\":\"c2\"}\n{\"reset\":{}}";
    let replies = json_lines(&with_robot().feed("run robot.osup", input).exits(0).stdout);
    let errors: Vec<_> = replies[2..7].iter().map(|reply| &reply["error"]).collect();
    assert_eq!(errors, ["disabled", "unknown_event", "bad_request", "bad_request", "bad_request"]);
    assert!(replies[1..8].iter().all(|reply| reply["state"]["robot"] == "zone1"));
    assert_eq!(replies[7]["why"], "`avoid` forbids it");
    assert_eq!(replies[8], replies[0]);
}

#[test]
fn the_client_resolves_the_plants_choices() {
    let sandbox = Sandbox::new();
    sandbox.write("dial.cif", DIAL);
    sandbox.run("synth dial.cif -o dial.osup").exits(0);
    let input = r#"{"event": "p.go"}
        {"reset": {"dial": 1}}
        {"event": "dial"}
        {"event": "dial", "values": {"dial": 7}}
        {"event": "dial", "values": {"dial": 2}}"#;
    let replies = json_lines(&sandbox.feed("run dial.osup", input).exits(0).stdout);
    let got: Vec<_> =
        replies.iter().map(|reply| json!([reply["error"], reply["state"]["dial"]])).collect();
    let wanted = json!([
        ["ambiguous", null],
        ["ambiguous", null],
        [null, 1],
        ["ambiguous", 1],
        ["bad_values", 1],
        [null, 2]
    ]);
    assert_eq!(json!(got), wanted);
}

#[test]
fn a_damaged_supervisor_is_refused() {
    let sandbox = with_robot();
    sandbox.write("cut.osup", &std::fs::read(sandbox.path("robot.osup")).unwrap()[..50]);
    for command in ["run cut.osup", "run models/robot.cif", "simulate cut.osup --random 1"] {
        assert_eq!(sandbox.run(command).exits(2).says("cannot read").stdout, "");
    }
}

#[test]
fn a_random_run_follows_its_seed_and_meets_every_goal() {
    let sandbox = with_robot();
    let walk = |source: &str, seed| {
        sandbox
            .run(&format!("simulate {source} --random 300 --seed {seed} --list --json"))
            .exits(0)
            .json()
    };
    let answer = walk("robot.osup", 1);
    assert_eq!(answer["run"], walk("models/robot.cif", 1)["run"]);
    assert_ne!(answer["run"], walk("robot.osup", 2)["run"]);
    let run = answer["run"].as_array().unwrap();
    let inspections = run.iter().filter(|step| step["changes"]["robot"] == "zone1").count();
    assert!(inspections > 30);
    assert_eq!(answer["goals"][1]["met"], inspections);
}

#[test]
fn a_saved_run_replays_with_the_plants_choices() {
    let sandbox = Sandbox::new();
    sandbox.write("dial.cif", DIAL);
    let random = sandbox.run("simulate dial.cif --random 50 --list -o run.jsonl").exits(0);
    assert_eq!(sandbox.run("simulate dial.cif --trace run.jsonl").exits(0).stdout, random.stdout);
    sandbox.write("words.txt", "# by hand\r\n:reset dial=0\r\np.go\r\ndial dial=2");
    sandbox
        .run("simulate dial.cif --trace words.txt")
        .exits(0)
        .prints("dial = 2")
        .prints("2 steps");
}

#[test]
fn a_trace_is_refused_where_the_supervisor_cuts_it() {
    let sandbox = with_robot();
    sandbox.write("shuttle.txt", "c1\nu1\nc3\nu1\nc3\n");
    sandbox
        .run("simulate robot.osup --trace shuttle.txt")
        .exits(1)
        .prints("after 4 steps, `c3` is disabled");
    sandbox.run("simulate models/robot.cif --supervisor robot.osup --trace shuttle.txt").exits(1);
    sandbox.run("simulate models/robot.cif --as-is --trace shuttle.txt").exits(0);
    sandbox.run("simulate models/robot.cif --patience 9 --trace shuttle.txt").exits(0);
    sandbox.write("typo.txt", "c1\nuu1\n");
    sandbox.run("simulate robot.osup --trace typo.txt").exits(2).says("typo.txt:2:1");
}

#[test]
fn an_interactive_run_can_be_taken_back_and_saved() {
    let sandbox = with_robot();
    let typed = "c1\nc2\n:why c2\nu1\n:undo\n:nonsense\n:random\n:quit\nc4\n";
    let output = sandbox.feed("simulate robot.osup -o run.jsonl", typed).exits(0);
    output
        .says("`c2` is disabled")
        .says("no command")
        .prints("`avoid` forbids it")
        .prints("times met");
    assert_eq!(
        json!(json_lines(&sandbox.read("run.jsonl"))),
        json!([{"reset": {}}, {"event": "c1"}, {"event": "u1"}])
    );
}

#[test]
fn an_unsolvable_model_is_simulated_only_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.write("lamp.cif", RESTLESS);
    sandbox.run("simulate lamp.cif --random 5").exits(1).says("--as-is");
    sandbox.run("simulate lamp.cif --random 5 --as-is").exits(0);
}
