//! Colours, pipes and manuals.

use crate::support::{Output, Sandbox};

#[test]
fn colours_are_for_terminals_and_no_color_turns_them_off() {
    let sandbox = Sandbox::new();
    let coloured = |variables: &[&str]| {
        ["synth models/robot.cif", "synth missing.cif"].map(|arguments| {
            let mut command = sandbox.command(arguments);
            let output =
                Output::of(command.envs(variables.iter().map(|name| (name, "1"))).spawn().unwrap());
            (output.stdout + &output.stderr).contains('\u{1b}')
        })
    };
    assert_eq!(coloured(&[]), [false; 2]);
    assert_eq!(coloured(&["CLICOLOR_FORCE"]), [true; 2]);
    assert_eq!(coloured(&["CLICOLOR_FORCE", "NO_COLOR"]), [false; 2]);
}

#[test]
fn a_closed_pipe_is_no_error_and_keeps_the_verdict() {
    let sandbox = Sandbox::new();
    sandbox.run("synth models/free-3.cif -o free.osup").exits(0);
    for (arguments, code) in [
        ("generate corridor 5000", 0),
        ("synth models/free-3.cif --max-warnings 0", 0),
        ("synth models/free-3.cif --max-warnings 0 --goal false --json", 1),
        ("run free.osup", 0),
        ("completions zsh", 0),
        ("--help", 0),
    ] {
        let closed = std::io::pipe().unwrap().1;
        let output = Output::of(sandbox.command(arguments).stdout(closed).spawn().unwrap());
        assert_eq!(output.exits(code).stderr, "", "{arguments}");
    }
}

#[test]
fn names_cannot_steer_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.fsm", "1\n\ns\u{1b}[2J\t1\t1\ne\u{1b}[2J\ts\u{1b}[2J\tc\to\n");
    for arguments in ["info odd.fsm", "simulate odd.fsm --random 1 --list", "synth \u{1b}[2J.cif"] {
        let output =
            Output::of(sandbox.command(arguments).env("CLICOLOR_FORCE", "1").spawn().unwrap());
        let text = output.stdout + &output.stderr;
        assert!(text.contains("[2J") && !text.contains("\u{1b}[2J"), "{text:?}");
    }
}

#[test]
fn completions_and_man_pages_know_the_flags() {
    let sandbox = Sandbox::new();
    sandbox.run("completions bash").exits(0).prints("--max-memory");
    sandbox.run("man batch").exits(0).prints(r"\-\-shard");
    sandbox.run("man -o man1").exits(0);
    assert!(sandbox.read("man1/omegasup.1").contains("Exit status"));
    assert!(sandbox.read("man1/omegasup-synth.1").contains("patience"));
}
