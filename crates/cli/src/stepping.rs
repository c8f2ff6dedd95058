//! What `run` and `simulate` share: stored supervisors, and requests to a controller.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::Path;

use omegasup::model::{SourceId, Span};
use omegasup_frontend::failure::Failure;
use omegasup_frontend::stored;
pub use omegasup_frontend::stored::{Stored, is_stored};
use omegasup_frontend::text::plain;
pub use omegasup_frontend::values::Values;
use serde::{Deserialize, Serialize};

use crate::editor::{Editor, Words};
use crate::output::console;
use crate::output::files::FILES;

/// Room for every value of the largest model.
const LONGEST_LINE: u64 = 16 << 20;

/// Each step is kept for `:undo`; longer runs are what `--random` is for.
const MOST_RANDOM_STEPS: u32 = 10_000;

pub fn read_any(path: &Path) -> Result<Stored, Failure> {
    stored::read_any(path, &FILES)
}

/// Why `run` does not do what a line asks.
#[derive(Serialize)]
pub struct Refusal {
    pub error: &'static str,
    pub message: String,
}

impl Refusal {
    pub fn bad_request(message: String) -> Self {
        Self { error: "bad_request", message }
    }
}

/// One line of the `run` protocol or of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Step(String, Values),
    Reset(Values),
    Why(String),
    Show,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    #[serde(skip_serializing_if = "Option::is_none")]
    event: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reset: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<String>,
}

impl Request {
    pub fn from_json(line: &str) -> Result<Self, String> {
        if !line.trim_start().starts_with('{') {
            return Err(r#"expected a JSON object, such as {"event": "start"}"#.to_owned());
        }
        let Keys { event, values, reset, why } =
            serde_json::from_str(line).map_err(|cause| cause.to_string())?;
        match (event, values, reset, why) {
            (Some(event), values, None, None) => Ok(Self::Step(event, values.unwrap_or_default())),
            (None, None, Some(values), None) => Ok(Self::Reset(values)),
            (None, None, None, Some(event)) => Ok(Self::Why(event)),
            (None, None, None, None) => Ok(Self::Show),
            _ => Err("expected one of `event` (with `values`), `reset` and `why`".to_owned()),
        }
    }
}

impl Serialize for Request {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut keys = Keys::default();
        match self.clone() {
            Self::Step(event, values) => {
                keys.event = Some(event);
                keys.values = Some(values).filter(|values| !values.is_empty());
            }
            Self::Reset(values) => keys.reset = Some(values),
            Self::Why(event) => keys.why = Some(event),
            Self::Show => {}
        }
        keys.serialize(out)
    }
}

/// Answers each line of standard input, or why it cannot be used, with one of JSON.
pub fn serve<R: Serialize>(
    mut reply: impl FnMut(Result<String, String>) -> R,
) -> Result<(), Failure> {
    let mut input = io::stdin().lock();
    while let Some(line) = next_line(&mut input)? {
        if line.as_deref() != Ok("") {
            console::print_json(&reply(line))?;
        }
    }
    Ok(())
}

/// A simulation that the user steers.
pub trait Dialogue {
    fn obey(&mut self, line: &str) -> Result<String, String>;

    /// What Tab completes to.
    fn words(&self) -> Words;
}

/// Obeys the user's lines until the last one, or `:quit`.
pub fn converse(dialogue: &mut impl Dialogue) -> Result<(), Failure> {
    let mut editor = io::stdin().is_terminal().then(Editor::open).transpose()?;
    loop {
        let line = match &mut editor {
            Some(editor) => editor.line(dialogue.words()),
            None => next_line(&mut io::stdin().lock()),
        };
        let Some(line) = line? else { return Ok(()) };
        if matches!(line.as_deref(), Ok(":quit" | ":q")) {
            return Ok(());
        }
        match line.and_then(|line| dialogue.obey(&line)) {
            Ok(answer) => console::print(answer)?,
            Err(cause) => console::note(plain(cause)),
        }
    }
}

/// The argument of `:random`.
pub fn random_steps(text: &str) -> Result<u32, String> {
    let steps = text.parse().ok().filter(|&steps| steps <= MOST_RANDOM_STEPS);
    steps.ok_or(format!("expected a number up to {MOST_RANDOM_STEPS}"))
}

/// The lines of a trace, trimmed.
pub fn lines(text: &str, source: SourceId) -> impl Iterator<Item = (&str, Span)> {
    text.split_inclusive('\n').scan(0, move |offset, line| {
        let span = Span { source, start: *offset, end: *offset + line.trim_end().len() as u32 };
        *offset += line.len() as u32;
        Some((line.trim(), span))
    })
}

/// The next line, trimmed, or why it cannot be used; `None` at the end.
fn next_line(input: &mut impl BufRead) -> Result<Option<Result<String, String>>, Failure> {
    let failed = |cause| Failure::input(format!("cannot read standard input: {cause}"));
    let mut line = Vec::new();
    let length = input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).map_err(failed)?;
    if length as u64 == LONGEST_LINE && !line.ends_with(b"\n") {
        input.skip_until(b'\n').map_err(failed)?;
        return Ok(Some(Err("the line is longer than 16 MiB".to_owned())));
    }
    let text = String::from_utf8(line).map_err(|_| "the line is not in UTF-8".to_owned());
    Ok((length > 0).then(|| text.map(|text| text.trim_start_matches('\u{feff}').trim().to_owned())))
}
