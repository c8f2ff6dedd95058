//! Results go to standard output and all else to standard error. Styles are stripped for pipes
//! and under `NO_COLOR`.

use std::fmt::Display;
use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use omegasup_frontend::failure::Failure;
use serde::Serialize;

/// Writes a result that may be styled.
pub fn print(text: impl Display) -> Result<(), Failure> {
    send(anstream::stdout().lock(), text.to_string().as_bytes())
}

/// Writes a result exactly as it is.
pub fn print_bytes(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    send(io::stdout().lock(), bytes.as_ref())
}

/// Writes a result as one line of JSON.
pub fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print_bytes(json_line(value))
}

pub fn json_line(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string") + "\n"
}

fn send(mut out: impl Write, bytes: &[u8]) -> Result<(), Failure> {
    out.write_all(bytes).and_then(|()| out.flush()).map_err(|cause| match cause.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::input(format!("cannot write to standard output: {cause}")),
    })
}

/// Writes a line that is no result. Should that fail, there is nowhere left to say so.
pub fn note(text: impl Display) {
    let _ = anstream::stderr().lock().write_all(format!("{text}\n").as_bytes());
}

/// A line of progress, which shows only if standard error is a terminal.
pub fn progress(length: Option<usize>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is a constant");
    let length = length.map(|length| length as u64);
    ProgressBar::with_draw_target(length, ProgressDrawTarget::stderr())
        .with_style(style.progress_chars("=> "))
}
