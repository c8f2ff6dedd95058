//! Supervisors on their way to a plant: guards, CIF, C and local controllers.

use std::io::Write;

use crate::support::{Output, Sandbox, repository};

/// Two carts must not be on the crossing at once, and cannot stop once they have left.
const CROSSING: &str = "
plant def Cart():
  controllable leave, park;
  uncontrollable enter, exit;
  location parked: initial; marked; edge leave goto nearing;
  location nearing: edge enter goto crossing;
  location crossing: edge exit goto beyond;
  location beyond: edge park goto parked;
end
east: Cart(); west: Cart();
requirement invariant not (east.crossing and west.crossing);";

/// Only one outcome of `weigh` allows `lift`.
const SCALES: &str = "
controllable lift, unload; uncontrollable weigh;
plant crane:
  location idle: initial; marked; edge weigh goto light; edge weigh goto heavy;
  location light: edge lift goto idle;
  location heavy: edge lift goto broken; edge unload goto idle;
  location broken;
end";

const DOOR: &str = "
input bool shut; controllable start; uncontrollable stop;
plant saw: location still: initial; marked; edge start goto turning; location turning: edge stop goto still; end
requirement start needs shut;";

fn with_model(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("m.cif", text);
    sandbox
}

/// Compiles C files to `./program`; false if there is no compiler.
fn compile(sandbox: &Sandbox, arguments: &[&str]) -> bool {
    let mut compiler = sandbox.program("cc");
    compiler.args(["-std=c99", "-pedantic", "-O2", "-Wall", "-Wextra", "-Werror", "-o", "program"]);
    let Ok(child) = compiler.args(arguments).spawn() else {
        let _ = writeln!(std::io::stderr(), "skipped: there is no C compiler `cc`");
        return false;
    };
    Output::of(child).exits(0);
    true
}

fn run_program(sandbox: &Sandbox, arguments: &[&str], input: &str) -> Output {
    let mut child = sandbox.program(sandbox.path("program")).args(arguments).spawn().unwrap();
    // The program may rightly have ended without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    Output::of(child)
}

#[test]
fn guards_say_when_and_why() {
    let sandbox = with_model(CROSSING);
    let text = sandbox.run("synth m.cif --mode nonblocking --guards").exits(0);
    text.prints("east.leave [safety] when west.nearing or west.crossing\n");
    let guards = sandbox.run("synth models/robot.cif --guards --json").json()["guards"].clone();
    let cut = serde_json::json!(
        {"event": "c5", "reason": "goal", "goals": ["robot"], "disabled_when": "true", "reads": []}
    );
    assert!(guards.as_array().unwrap().contains(&cut), "{guards}");
    with_model(SCALES).run("synth m.cif --guards").prints("lift [blocking] when crane.heavy\n");
    with_model(DOOR).run("synth m.cif --mode nonblocking --guards").prints("guards      none");
}

#[test]
fn a_sum_and_a_range_are_comparisons() {
    let counter = "disc int[0..500] n; controllable add, take;
        location: initial; marked; edge add do n := n + 1; edge take when n > 0 do n := n - 1;";
    let sandbox = with_model(&format!(
        "plant a: {counter} end plant b: {counter} end requirement invariant a.n + b.n <= 700;"
    ));
    let output = sandbox.run("synth m.cif --mode nonblocking --guards --export x.cif").exits(0);
    output.prints("a.add [range] when a.n = 500\n").prints("a.add [safety] when a.n + b.n > 699\n");
    let text = sandbox.read("x.cif");
    assert!(text.contains("edge a.add when a.n < 500 and a.n + b.n < 700;"), "{text}");
}

#[test]
fn a_guard_without_a_short_form_is_exported_all_the_same() {
    let bits = Vec::from_iter((0..40).map(|at| format!("b{at}")));
    let parity = bits.iter().cloned().reduce(|all, bit| format!("({all}) != {bit}")).unwrap();
    let sandbox = with_model(&format!(
        "input bool {}; controllable go;
         plant p: disc bool odd; location: initial; marked; edge go do odd := {parity}; end
         requirement invariant not p.odd;",
        bits.join(", ")
    ));
    let output = sandbox.run("synth m.cif --mode nonblocking --guards --export x.cif").exits(0);
    let output = output.prints("go [safety] by a long formula over b0, b1");
    // Node by node it would have 2^40 tests when written out, and get a warning.
    assert_eq!(output.stderr, "");
    assert!(sandbox.read("x.cif").len() < 10_000);
    sandbox.run("verify x.cif --mode nonblocking").exits(0);
    sandbox.run("verify m.cif --mode nonblocking --supervisor x.cif").exits(0);
}

#[test]
fn a_guard_that_other_tools_may_not_finish_gets_a_warning() {
    let sandbox = with_model(
        "input int[0..4095] a, b; controllable go;
         plant p: disc bool bad; location: initial; marked; edge go do bad := a mod 37 = b mod 37; end
         requirement invariant not p.bad;",
    );
    sandbox
        .run("synth m.cif --mode nonblocking --export x.cif")
        .exits(0)
        .says("`go` has no short form");
    sandbox.run("verify x.cif --mode nonblocking").exits(0);
}

#[test]
fn inputs_stay_inputs_unless_a_goal_counter_has_to_see_them() {
    let sandbox =
        with_model(&format!("{DOOR} input bool open; plant invariant not (shut and open);"));
    sandbox.run("synth m.cif --mode nonblocking --export x.cif").exits(0).says("only assumes it");
    assert!(sandbox.read("x.cif").contains("input bool shut;\ninput bool open;"));
    assert_eq!(
        sandbox.run("verify x.cif --mode nonblocking --json").exits(0).json()["states"],
        "6"
    );

    let shuttle = "input bool noise; controllable left, right, back;
        plant shuttle:
          location middle: initial; marked; edge left goto l; edge right goto r;
          location l: marked; edge back goto middle;
          location r: marked; edge back goto middle;
        end
        @omega:live alg bool l = shuttle.l; @omega:live alg bool r = shuttle.r;";
    let sandbox = with_model(shuttle);
    sandbox
        .run("synth m.cif --fair controllable --director --export x.cif")
        .exits(0)
        .says("now stands for `noise`");
    sandbox.run("verify x.cif --fair controllable").exits(0);
}

#[test]
fn a_response_that_a_guard_reads_goes_with_the_supervisor() {
    let sandbox = Sandbox::new();
    let problem = "models/robot.cif --goal 'robot.zone3 leads to robot.zone0'";
    sandbox.run(&format!("synth {problem} --export x.cif")).exits(0);
    assert!(sandbox.read("x.cif").contains("supervisor automaton response1_owed"));
    sandbox.run("verify x.cif").exits(0);
    sandbox.run(&format!("verify {problem} --supervisor x.cif")).exits(0);
}

#[test]
fn a_listing_that_would_be_less_safe_is_refused() {
    let stuck = "controllable go; plant p: location a: initial; marked; edge go; location b: initial; edge go; end";
    for (model, cause) in [
        (
            SCALES,
            "after `weigh` the plant may be in (crane.light), where `lift` is enabled, or in (crane.heavy)",
        ),
        (
            DOOR,
            "at the start the plant may be in (saw.still, shut = true), where `start` is enabled",
        ),
        (stuck, "from starting in (p.b)"),
    ] {
        let sandbox = with_model(model);
        for file in ["x.gen", "x.wmod", "x.DES", "x.fsm", "x.hoa", "x.gen --localize"] {
            let output =
                sandbox.run(&format!("synth m.cif --mode nonblocking --export {file}")).exits(2);
            output
                .says(if file.contains(' ') { "cannot hold this supervisor" } else { cause })
                .says("FILE.cif");
            assert!(!sandbox.path(file).exists() && !sandbox.path("x").exists());
        }
        sandbox
            .run("synth m.cif --mode nonblocking --export x.dot --export x.cif --export x.c")
            .exits(0);
    }
    let sandbox = with_model(SCALES);
    sandbox.run("synth m.cif --export x.dot").exits(0);
    assert!(sandbox.read("x.dot").contains("heavy"));
}

#[test]
fn local_controllers_verify_in_every_format() {
    let sandbox = with_model(CROSSING);
    let formats = ["gen", "wmod", "fsm", "DES", "hoa"];
    let exports = formats.map(|it| format!("--export {it}.{it}")).join(" ");
    let output =
        sandbox.run(&format!("synth m.cif --mode nonblocking --localize --export x.cif {exports}"));
    output.exits(0).prints("sup_east controls east.leave, east.park; reads west\n");
    sandbox
        .run("verify x.cif --mode nonblocking")
        .exits(0)
        .prints("under 2 supervisors (12 states)");
    for it in formats {
        let command = format!(
            "verify m.cif --mode nonblocking --supervisor {it}/sup_east.{it} {it}/sup_west.{it}"
        );
        sandbox.run(&command).exits(0).prints("under 2 supervisors (12 states)");
    }
    let report =
        sandbox.run("synth models/corridor-4.cif --localize --export x.cif --json").exits(0).json();
    let locals = report["local_controllers"].as_array().unwrap();
    assert!(
        locals.len() == 4 && locals.iter().all(|local| local["goal_counter"] == true),
        "{report}"
    );
    sandbox.run("verify x.cif").exits(0);
    sandbox.run("synth m.cif --localize").exits(2).says("--export");
}

#[test]
fn local_controllers_in_c_link_together() {
    let sandbox = with_model(CROSSING);
    sandbox.run("synth m.cif --mode nonblocking --localize --export x.c").exits(0);
    sandbox.write(
        "main.c",
        r#"
        #include "x/sup_east.h"
        #include "x/sup_west.h"
        int main(void) {
            sup_east_state east; sup_west_state west;
            if (sup_east_init(&east, NULL, 0) || sup_west_init(&west, NULL, 0)) return 1;
            if (sup_west_command(&west) != SUP_WEST_EVENT_west_leave) return 2;
            if (sup_east_occurred(&east, SUP_EAST_EVENT_west_leave)) return 3;
            return sup_east_command(&east) == SUP_EAST_EVENTS ? 0 : 4;
        }"#,
    );
    if compile(&sandbox, &["main.c", "x/sup_east.c", "x/sup_west.c"]) {
        run_program(&sandbox, &[], "").exits(0);
    }
}

#[test]
fn the_c_program_follows_events_inputs_and_outcomes() {
    let sandbox =
        with_model(&format!("{SCALES} input int[-1..5] wind; requirement lift needs wind < 3;"));
    sandbox.run("synth m.cif --mode nonblocking --export crane.c").exits(0);
    if compile(&sandbox, &["-DOMEGASUP_MAIN", "crane.c"]) {
        let lines = "lift\nweigh\nweigh crane=idle\nweigh crane=light\r\nwind wind=3\nwind wind=9\nnothing\n\nwind wind=0";
        let expected = "\nrefused\nambiguous\nrefused\nlift\n\nrefused\nrefused\nrefused\nlift\n";
        assert_eq!(run_program(&sandbox, &[], lines).exits(0).stdout, expected);
        assert_eq!(
            run_program(&sandbox, &["wind=4"], "weigh crane=light\n").exits(0).stdout,
            "\n\n"
        );
        run_program(&sandbox, &["crane=heavy"], "").exits(2).says("no initial state");
    }
}

#[test]
fn the_c_code_calls_nothing_outside_itself() {
    let sandbox = Sandbox::new();
    sandbox.run("synth models/corridor-4.cif --director --export fleet.c").exits(0);
    if cfg!(target_os = "linux") {
        compile(
            &sandbox,
            &[
                "-ffreestanding",
                "-fno-stack-protector",
                "-nostdlib",
                "-Wl,-e,fleet_init",
                "fleet.c",
            ],
        );
    }
}

#[test]
fn any_name_is_harmless_in_c() {
    let names = [
        "a b",
        "a.b",
        "a_b",
        "*/ int x; /*",
        "int",
        "7",
        "??/",
        "\\",
        "\"",
        "é",
        "%s",
        "@name@",
        "S",
    ];
    let spelled =
        |name: &str| name.chars().map(|c| format!("_x{:X}_", u32::from(c))).collect::<String>();
    let named =
        |kind: &str, at: usize| format!("@omega:name(\"{}\") {kind}{at}", spelled(names[at]));
    let events = (0..names.len()).map(|at| named("controllable e", at) + ";");
    let locations = (0..names.len()).map(|at| {
        let (start, next) = (if at == 0 { "initial;" } else { "" }, (at + 1) % names.len());
        format!("{}: {start} marked; edge e{at} goto l{next};", named("location l", at))
    });
    let (events, locations) = (events.collect::<String>(), locations.collect::<String>());
    let sandbox = with_model(&format!("{events} {}: {locations} end", named("plant p", 3)));
    sandbox.run("synth m.cif --export '1 é-x.c'").exits(0);
    if compile(&sandbox, &["-DOMEGASUP_MAIN", "1 é-x.c"]) {
        let lines = names.join("\n") + "\n";
        assert_eq!(run_program(&sandbox, &[], &lines).exits(0).stdout, lines + "a b\n");
    }
    sandbox.run("synth m.cif --export 'a\"b.c'").exits(2).says("#include");
    sandbox.run("synth m.cif --export x.txt").exits(2).says(".svg, .c");
}

#[test]
fn a_plant_with_one_state_or_no_event_compiles() {
    for model in [
        "plant p: location: initial; marked; end",
        "controllable e; plant p: location: initial; marked; edge e; end",
    ] {
        let sandbox = with_model(model);
        sandbox.run("synth m.cif --mode nonblocking --export x.c").exits(0);
        if compile(&sandbox, &["-DOMEGASUP_MAIN", "x.c"]) {
            let expected = if model.contains("edge") { "e\ne\n" } else { "\nrefused\n" };
            assert_eq!(run_program(&sandbox, &[], "e\n").exits(0).stdout, expected);
        }
    }
}

#[test]
fn the_scan_cycle_of_the_manual_runs() {
    let page = std::fs::read_to_string(repository().join("docs/learning/deployment.md")).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("cycle.c", page.split("```c\n").nth(1).unwrap().split("```").next().unwrap());
    sandbox.write("plant.c", r#"
        #include <stdio.h>
        #include "crossing.h"
        static int cycle, sent;
        bool wait_for_next_cycle(void) { sent = 0; return ++cycle <= 6; }
        bool read_barrier(void) { return cycle == 1; }
        bool next_sensor_event(crossing_event *event) {
            *event = sent++ ? CROSSING_EVENT_east_exit : CROSSING_EVENT_east_enter;
            return cycle == 4 && sent <= 2;
        }
        void give(crossing_event command) { printf("%d %s\n", cycle, crossing_event_names[command]); }
        "#);
    sandbox.run("synth models/crossing.cif --mode nonblocking --export crossing.c").exits(0);
    if compile(&sandbox, &["-DOMEGASUP_NAMES", "cycle.c", "plant.c", "crossing.c"]) {
        assert_eq!(
            run_program(&sandbox, &[], "").exits(0).stdout,
            "2 east.leave\n4 east.park\n5 east.leave\n"
        );
    }
}
