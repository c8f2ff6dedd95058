//! What a terminal shows while a run takes long.

use std::fs::File;
use std::io::Read;

use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

use crate::support::{Output, Sandbox, signal};

const CLEARED_LINE: &str = "\r\u{1b}[2K";

/// A shift register with feedback: nothing needs control, but its 2^47 - 1 states lie on one cycle.
fn shift_register() -> String {
    let bits: String = (1..47).map(|bit| format!(" disc bool b{bit};")).collect();
    let shifts: String = (1..47).map(|bit| format!(", b{bit} := b{}", bit - 1)).collect();
    format!(
        "controllable shift; plant register: disc bool b0 = true; {bits}
           location: initial; marked; edge shift do b0 := b46 != b41 {shifts}; end"
    )
}

/// All that a terminal gets as standard error from a run that is interrupted once it shows `cue`.
fn on_a_terminal(sandbox: &Sandbox, arguments: &str, cue: &str) -> String {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    unlockpt(&screen).unwrap();
    let terminal = ioctl_tiocgptpeer(&screen, flags).unwrap();
    let variables = [("TERM", "xterm"), ("NO_COLOR", "1")];
    let child = sandbox.command(arguments).envs(variables).stderr(terminal).spawn().unwrap();
    let (mut screen, mut shown, mut is_stopped) = (File::from(screen), Vec::new(), false);
    let mut chunk = [0; 4096];
    while let Ok(length @ 1..) = screen.read(&mut chunk) {
        shown.extend(&chunk[..length]);
        if !is_stopped && String::from_utf8_lossy(&shown).contains(cue) {
            signal("INT", child.id());
            is_stopped = true;
        }
    }
    Output::of(child).exits(130);
    String::from_utf8_lossy(&shown).into_owned()
}

#[test]
fn a_slow_count_is_pointed_out_and_no_progress_line_is_left_behind() {
    let sandbox = Sandbox::new();
    sandbox.write("register.cif", shift_register());
    // The limits only keep a failing test from running for ever.
    let synth = "synth register.cif --mode nonblocking --timeout 300 --max-memory 4G";
    sandbox.run(&format!("{synth} --no-count")).exits(0);

    let note = "note: the supervisor is ready, but its states are still being counted; \
        `synth --no-count` skips that";
    let shown = on_a_terminal(&sandbox, synth, note);
    assert_eq!(shown.matches(note).count(), 1);
    let last = shown.rsplit(CLEARED_LINE).next().unwrap();
    assert!(last.starts_with("stopped"), "{last:?}");
}
