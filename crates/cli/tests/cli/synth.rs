use serde_json::json;

use crate::support::{ENDLESS, HUGE, Sandbox};

/// Nonblocking, but the plant can stay away from its marker state for ever.
pub const RESTLESS: &str = "
plant lamp:
  controllable on;
  uncontrollable flicker, off;
  location dark: initial; marked; edge on goto lit;
  location lit: edge flicker; edge off goto dark;
end";

#[test]
fn the_robot_gets_the_papers_cuts() {
    let answer = Sandbox::new().run("synth models/robot.cif --json --cuts").exits(0).json();
    assert_eq!(answer["status"], "solved");
    assert_eq!(answer["supremal_states"], "4");
    assert_eq!(answer["maximal"], true);
    assert_eq!(answer["supremal_automaton"], json!({"states": 9, "cuts": 2}));
    let cut = |at: usize| json!([answer["cuts"][at]["number"], answer["cuts"][at]["event"]]);
    assert_eq!([cut(0), cut(1)], [json!([5, "c3"]), json!([6, "c5"])]);
}

#[test]
fn exports_hold_the_closed_loop_and_the_supremal_automaton() {
    let sandbox = Sandbox::new();
    sandbox
        .run("synth models/robot.cif --export loop.gen --export loop.svg --export-supremal all.gen")
        .exits(0);
    for (file, states, transitions) in [("loop.gen", 8, 12), ("all.gen", 9, 15)] {
        let automaton = &sandbox.run(&format!("info {file} --json")).exits(0).json()["automata"][0];
        assert_eq!(
            (&automaton["locations"], &automaton["edges"]),
            (&states.into(), &transitions.into())
        );
    }
    assert!(sandbox.read("loop.svg").contains("<svg"));
}

#[test]
fn a_large_fleet_is_counted_exactly_and_not_enumerated() {
    let sandbox = Sandbox::new();
    sandbox.generate("free.cif", "free 40");
    let answer = sandbox.run("synth free.cif --json").exits(0).json();
    assert_eq!(answer["supremal_states"], 4u128.pow(40).to_string());
    sandbox.run("synth free.cif").prints("maximality not established");
    sandbox
        .run("synth free.cif -o free.osup --export loop.gen")
        .exits(2)
        .says(&4u128.pow(40).to_string());
    assert!(!sandbox.path("loop.gen").exists() && !sandbox.path("free.osup").exists());
}

#[test]
fn when_only_liveness_fails_the_report_says_so_and_its_advice_works() {
    let sandbox = Sandbox::new();
    sandbox.write("lamp.cif", RESTLESS);
    sandbox
        .run("synth lamp.cif")
        .exits(1)
        .prints("a nonblocking supervisor exists")
        .prints("--assumption, or try --mode goals;");
    sandbox.run("synth lamp.cif --mode goals --goal lamp.dark").exits(1).prints("--assumption;");
    let answer = sandbox.run("synth lamp.cif --json -o never.osup").exits(1).json();
    let got = ["status", "reason", "failed_step", "nonblocking_solvable", "supremal_states"]
        .map(|key| &answer[key]);
    assert_eq!(json!(got), json!(["unsolvable", "empty", "liveness", true, "0"]));
    assert!(!sandbox.path("never.osup").exists());
    sandbox.run("synth lamp.cif --mode nonblocking").exits(0);
    sandbox.run("synth lamp.cif --assumption lamp.dark").exits(0);
}

#[test]
fn role_flags_make_a_problem() {
    let sandbox = Sandbox::new();
    let write = |file: &str, transitions: &str, marked: &str| {
        let text = format!(
            "<Generator> <Alphabet> a +C+ b +C+ </Alphabet> <T> {transitions} </T> <I> p </I> <M> {marked} </M> </Generator>"
        );
        sandbox.write(file, text);
    };
    write("plant.gen", "p a p p b p", "p");
    write("often_b.gen", "p a p p b q q a p q b q", "q");
    write("only_a.gen", "p a p", "p");
    sandbox.run("synth --plant plant.gen --live often_b.gen").exits(0);
    sandbox.run("synth plant.gen --live often_b.gen --spec only_a.gen").exits(1);
    let answer = sandbox
        .run("synth plant.gen --live often_b.gen --minimal only_a.gen --json")
        .exits(1)
        .json();
    assert_eq!(answer["reason"], "minimal");
    sandbox.run("synth models/robot.cif --goal robot.zone3").exits(0);
    sandbox.run("synth models/robot.cif --goal robot.zone4").exits(1);
}

#[test]
fn bad_input_is_reported_at_its_place_for_people_and_programs() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.cif", "plant p:\n  /* é */ location: edge nowhere;\nend");
    let answer = sandbox
        .run("synth bad.cif --json")
        .exits(2)
        .says("bad.cif:2:26")
        .says("edge nowhere")
        .json();
    assert_eq!(
        json!([answer["status"], answer["file"], answer["line"], answer["column"]]),
        json!(["error", "bad.cif", 2, 26])
    );
    for arguments in [
        "missing.cif",
        "bad.cif --mode fast",
        "bad.cif --timeout 0",
        "bad.cif --max-memory lots",
        "bad.cif --threads 0",
        "",
    ] {
        assert_eq!(
            sandbox.run(&format!("synth --json {arguments}")).exits(2).json()["status"],
            "error"
        );
    }
}

#[test]
fn outputs_that_cannot_be_written_are_refused_before_the_work() {
    let sandbox = Sandbox::new();
    sandbox.write("endless.cif", ENDLESS);
    for output in [
        "--export no/folder.gen",
        "--export loop.txt",
        "--export a.gen --export-supremal a.gen",
        "-o models",
        "-o loop.gen",
    ] {
        sandbox.run(&format!("synth endless.cif --timeout 20 {output}")).exits(2);
    }
    let before = sandbox.read("models/robot.cif");
    sandbox.run("synth models/robot.cif --export ./models/robot.cif").exits(2).says("destroy");
    assert_eq!(sandbox.read("models/robot.cif"), before);
}

#[test]
fn a_limit_says_how_far_the_work_got() {
    let sandbox = Sandbox::new();
    for (model, flag, limit) in
        [(ENDLESS, "--timeout 0.3", "time"), (HUGE, "--max-memory 48M", "memory")]
    {
        sandbox.write("model.cif", model);
        let output = sandbox.run(&format!("synth model.cif --json {flag}")).exits(3);
        let answer = output.says(&format!("{limit} limit")).says("in phase").json();
        assert_eq!(json!([answer["status"], answer["limit"]]), json!(["limit", limit]));
    }
}

#[test]
fn statistics_come_only_when_asked_for() {
    let sandbox = Sandbox::new();
    let stats = &sandbox.run("synth models/corridor-4.cif --json --stats").exits(0).json()["stats"];
    assert_eq!(stats["phases"][0]["name"], "reading");
    assert!(stats["peak_nodes"].as_u64() > Some(0));
    sandbox.run("synth models/corridor-4.cif --stats").says("peak nodes");
    let [one, three] = [1, 3].map(|threads| {
        sandbox
            .run(&format!("synth models/corridor-4.cif --json --cuts --threads {threads}"))
            .stdout
    });
    assert_eq!(one, three);
}

#[test]
fn the_variable_order_can_be_printed_and_given() {
    let sandbox = Sandbox::new();
    let answer = sandbox
        .run("synth models/free-3.cif --json --print-order --order robot3,robot1")
        .exits(0)
        .json();
    assert_eq!(answer["order"], json!(["robot3", "robot1", "robot2"]));
    sandbox.run("synth models/free-3.cif --order nobody").exits(2).says("nobody");
}

#[test]
fn warnings_are_capped() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "lamp.cif",
        format!("controllable unused; plant q: location: initial; end{RESTLESS}"),
    );
    let answer = sandbox.run("synth lamp.cif --json --max-warnings 1").says("more warning").json();
    assert_eq!(answer["warnings"].as_array().unwrap().len(), 1);
    assert_eq!(sandbox.run("synth lamp.cif --max-warnings 0").stderr, "");
}
