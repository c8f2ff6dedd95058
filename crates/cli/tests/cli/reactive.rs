//! The commands on GR(1) specifications. docs/reference/reactive.md shows more of their output.

use serde_json::json;

use crate::support::{Sandbox, json_lines};

const CROSSING: &str = "models/level-crossing.structuredslugs";
const CLIENTS: &str = "models/two-clients.slugsin";

/// A sandbox with `c.osup`, and `busy.structuredslugs`, in which trains may follow without a pause.
fn crossing() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("synth {CROSSING} -o c.osup")).exits(0);
    let busy = sandbox.read(CROSSING).replace("train = 0 & train' = 0", "train = 0");
    sandbox.write("busy.structuredslugs", busy);
    sandbox
}

#[test]
fn the_verdict_is_the_exit_status() {
    let sandbox = crossing();
    let answer =
        sandbox.run(&format!("synth {CLIENTS} --keep-assumptions --check --json")).exits(0).json();
    assert_eq!(
        json!([
            answer["status"],
            answer["kind"],
            answer["supremal_states"],
            answer["check"]["status"]
        ]),
        json!(["solved", "gr1", "8", "holds"])
    );
    let lost = sandbox.run("synth busy.structuredslugs -o no.osup --json").exits(1).says("no file");
    assert_eq!(
        json!([lost.json()["reason"], lost.json()["failed_step"]]),
        json!(["empty", "liveness"])
    );
    assert!(!sandbox.path("no.osup").exists());
}

#[test]
fn a_file_is_known_by_its_content_however_it_was_saved() {
    let sandbox = Sandbox::new();
    let windows = format!("\u{feff}{}", sandbox.read(CROSSING).replace('\n', "\r\n"));
    sandbox
        .write("crossing.txt", Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes)));
    sandbox.run("synth crossing.txt").exits(0).prints("realizable");
    sandbox.write("bits", "[INPUT]\nx@0.0.1\n[SYS_INIT]\nx@0.0.1");
    sandbox.run("synth bits").exits(1);
    sandbox
        .write("a.STRUCTUREDSLUGS", "plant and input of a robot\n[INPUT]\na\n[SYS_TRANS]\na & b");
    let error = sandbox.run("synth a.STRUCTUREDSLUGS --json").exits(2).json();
    assert_eq!(json!([error["line"], error["column"]]), json!([5, 5]));
}

#[test]
fn what_needs_events_is_refused_with_the_reason() {
    let sandbox = crossing();
    for flag in [
        "--cuts",
        "--guards",
        "--director",
        "--patience 2",
        "--mode safety",
        "--marking plant",
        "--export a.cif",
        "--export a.c",
        "--export-supremal a.svg",
    ] {
        let name = flag.split(' ').next().unwrap();
        sandbox
            .run(&format!("synth {CROSSING} {flag}"))
            .exits(2)
            .says(&format!("{name} makes no sense"));
    }
    for command in [
        format!("synth {CROSSING} --goal green"),
        format!("synth {CROSSING} --fair car"),
        format!("synth models/robot.cif --spec {CROSSING}"),
        format!("convert {CROSSING} -o a.cif"),
        format!("simulate {CROSSING} --as-is --random 1"),
        format!("explain {CROSSING} -o run.json"),
        format!("info {CROSSING} --export a.svg"),
        format!("verify {CROSSING}"),
        "verify models/robot.cif --supervisor c.osup".to_owned(),
    ] {
        sandbox.run(&command).exits(2).says("GR(1) specification");
    }
    sandbox.run(&format!("synth {CROSSING} -o {CROSSING}")).exits(2);
}

#[test]
fn verify_proves_a_stored_controller_for_its_own_formulas_only() {
    let sandbox = crossing();
    sandbox.run(&format!("verify {CROSSING} --supervisor c.osup")).exits(0).prints("car -> green");
    sandbox.run("verify busy.structuredslugs --supervisor c.osup").exits(1).prints("line 31");
    sandbox.run(&format!("verify {CLIENTS} --supervisor c.osup")).exits(1).prints("other inputs");
    sandbox.run(&format!("verify {CROSSING} --supervisor c.osup --keep-assumptions")).exits(2);
}

#[test]
fn explain_names_lines() {
    let answer = crossing().run("explain busy.structuredslugs --json").exits(1).json();
    assert_eq!(
        answer["conflict"][3],
        json!({"line": 34, "section": "SYS_LIVENESS", "text": "car -> green"})
    );
    Sandbox::new().run(&format!("explain {CLIENTS}")).exits(0);
}

#[test]
fn run_answers_every_line_and_a_refusal_changes_nothing() {
    let requests = [
        (json!({"inputs": {}}), json!(["ambiguous", null])),
        (json!({"inputs": {"car": true}}), json!([null, 2])),
        (json!({"inputs": {"train": 1, "car": false}}), json!(["assumption_broken", 2])),
        (json!({"inputs": {"gate": 0}}), json!(["bad_values", 2])),
        (json!({"inputs": {"train": 3}}), json!(["bad_values", 2])),
        (json!({"event": "start"}), json!(["bad_request", 2])),
        (json!({"inputs": {"train": 1}}), json!([null, 1])),
        (json!({}), json!([null, 1])),
        (json!({"reset": {"car": 0}}), json!([null, 2])),
    ];
    let lines = String::from_iter(requests.iter().map(|(request, _)| format!("{request}\n")));
    let replies = json_lines(&crossing().feed("run c.osup", lines).exits(0).stdout);
    assert_eq!(replies.len(), 1 + requests.len());
    for ((request, expected), reply) in requests.iter().zip(&replies[1..]) {
        assert_eq!(json!([reply["error"], reply["outputs"]["gate"]]), *expected, "{request}");
    }
}

#[test]
fn a_random_run_meets_the_goals_and_can_be_replayed() {
    let sandbox = crossing();
    let random = sandbox
        .run(&format!("simulate {CROSSING} --random 200 -o t --list --json"))
        .exits(0)
        .json();
    assert!(
        random["goals"][0]["longest_wait"].as_u64().is_some_and(|wait| (1..100).contains(&wait))
    );
    assert_eq!(sandbox.run("simulate c.osup --trace t --json").exits(0).json(), random);
    sandbox.write("jump", "car=false\ntrain=2\n");
    sandbox.run("simulate c.osup --trace jump").exits(1).prints("line 21");
    sandbox.run("simulate busy.structuredslugs --random 1").exits(1).says("no controller exists");
}

#[test]
fn the_user_can_be_the_environment() {
    let sandbox = crossing();
    let lines = "car=false\ntrain=1\ntrain=2\n:undo\ntrain=0\n:step\n";
    sandbox
        .feed("simulate c.osup -o t", lines)
        .exits(0)
        .prints("train = 2  =>  gate = 0")
        .says("line 21");
    assert_eq!(sandbox.read("t").lines().count(), 3);
}

#[test]
fn a_batch_finds_specifications() {
    let sandbox = crossing();
    sandbox.write("some/a.slugsin", sandbox.read(CLIENTS));
    sandbox.write("some/b.structuredslugs", sandbox.read("busy.structuredslugs"));
    sandbox.write("some/c.cif", sandbox.read("models/robot.cif"));
    sandbox
        .run("batch some --keep-assumptions --out r.jsonl")
        .exits(0)
        .prints("2 solved, 1 unsolvable");
    sandbox.run("report r.jsonl").exits(0).prints("a.slugsin");
}
