//! How a failure ends a command.

use omegasup_frontend::failure::{Exit, Failure, Limit, Message};
use omegasup_frontend::style::BAD;
use serde::Serialize;

use crate::output::console;
use crate::process::signals;

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub enum Reported<'a> {
    Error(&'a Message),
    Unsolvable(&'a Message),
    Limit { limit: Limit, phase: Option<&'static str>, message: String },
}

/// Says it on standard error, and returns it for `--json`. `stop` says which limit was reached
/// and in which phase.
pub fn report(
    failure: &Failure,
    stop: impl FnOnce(Limit) -> (String, Option<&'static str>),
) -> Option<Reported<'_>> {
    let reported = match failure {
        Failure::ClosedPipe => return None,
        Failure::Input(message) | Failure::Bug(message) => Reported::Error(message),
        Failure::Unsolvable(message) => Reported::Unsolvable(message),
        &Failure::Limit(limit) => {
            let (message, phase) = stop(limit);
            Reported::Limit { limit, phase, message }
        }
    };
    match &reported {
        Reported::Error(message) | Reported::Unsolvable(message) => {
            console::note(&message.rendered)
        }
        Reported::Limit { message, .. } => console::note(format!("{BAD}stopped{BAD:#}: {message}")),
    }
    Some(reported)
}

pub fn exit(failure: &Failure) -> Exit {
    match failure {
        Failure::Input(_) => Exit::BadInput,
        Failure::Unsolvable(_) => Exit::No,
        Failure::Bug(_) => Exit::Bug,
        Failure::Limit(Limit::Interrupt) => signals::received().map_or(Exit::Limit, Exit::Signal),
        Failure::Limit(_) => Exit::Limit,
        Failure::ClosedPipe => Exit::Yes,
    }
}

/// The first paragraph of a usage error, on one line.
pub fn usage_cause(error: &clap::Error) -> String {
    let text = error.to_string();
    let lines = text.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
    lines.map(str::trim).collect::<Vec<_>>().join(" ")
}
