//! What a simulation keeps of its steps, and how it ends.

use std::fmt;

use omegasup_frontend::failure::Exit;
use omegasup_frontend::style::headline;
use omegasup_frontend::text::counted;
use serde::Serialize;

use crate::output::console;

/// What is kept of each step.
#[derive(Clone, Copy)]
pub struct Keep {
    pub listing: bool,
    pub trace: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    Ok,
    Refused,
    Deadlock,
}

/// A simulation so far. `S` is a step as it is shown.
pub struct Recording<S> {
    pub keep: Keep,
    pub run: Vec<S>,
    trace: String,
}

/// A finished simulation. `L` is what it says of the last state and of the goals.
#[derive(Serialize)]
pub struct Recorded<L, S> {
    status: Ending,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    steps: u64,
    #[serde(flatten)]
    pub last: L,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub run: Vec<S>,
    /// The run as a trace, if it was asked for.
    #[serde(skip)]
    pub trace: String,
}

impl<S> Recording<S> {
    pub fn new(keep: Keep) -> Self {
        Self { keep, run: Vec::new(), trace: String::new() }
    }

    pub fn add_to_trace(&mut self, request: &impl Serialize) {
        if self.keep.trace {
            self.trace += &console::json_line(request);
        }
    }

    pub fn finish<L>(
        self,
        status: Ending,
        message: Option<String>,
        steps: u64,
        last: L,
    ) -> Recorded<L, S> {
        Recorded { status, message, steps, last, run: self.run, trace: self.trace }
    }
}

impl<L, S> Recorded<L, S> {
    pub fn exit_status(&self) -> Exit {
        Exit::yes_if(self.status == Ending::Ok)
    }

    pub fn write_ending(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.status.write(out, self.steps, self.message.as_deref())
    }
}

impl Ending {
    /// The headline of a run of so many steps, with the `cause` of an early end.
    fn write(self, out: &mut fmt::Formatter<'_>, steps: u64, cause: Option<&str>) -> fmt::Result {
        let steps = counted(steps, "step");
        let early = format!("after {steps}, {}", cause.unwrap_or_default());
        match self {
            Self::Ok => headline(out, true, "simulated", steps),
            Self::Refused => headline(out, false, "refused", early),
            Self::Deadlock => headline(out, false, "deadlock", early),
        }
    }
}
