//! A terminal's lines, with editing, history and completion.

use omegasup_frontend::failure::Failure;
use omegasup_frontend::text::plain;
use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{Behavior, CompletionType, Config, Context};

pub struct Editor(rustyline::Editor<Words, MemHistory>);

/// What can be typed now.
#[derive(Default)]
pub struct Words {
    /// The text of `:help`, in which a line starts with each command.
    pub help: &'static str,
    pub enabled: Vec<String>,
    pub events: Vec<String>,
    /// What may come before `=`.
    pub components: Vec<String>,
}

fn unreadable(cause: ReadlineError) -> Failure {
    Failure::input(format!("cannot read standard input: {cause}"))
}

impl Editor {
    pub fn open() -> Result<Self, Failure> {
        // The prompt is no result, so it stays out of a standard output that is redirected.
        let config = Config::builder().behavior(Behavior::PreferTerm);
        let config = config.completion_type(CompletionType::List).auto_add_history(true).build();
        rustyline::Editor::with_history(config, MemHistory::new()).map(Self).map_err(unreadable)
    }

    /// The next line, trimmed, or why there is none to obey; `None` at the end.
    pub fn line(&mut self, words: Words) -> Result<Option<Result<String, String>>, Failure> {
        self.0.set_helper(Some(words));
        match self.0.readline("> ") {
            Ok(line) => Ok(Some(Ok(line.trim().to_owned()))),
            Err(ReadlineError::Eof) => Ok(None),
            Err(ReadlineError::Interrupted) => Ok(Some(Err(":quit or Ctrl-D ends".to_owned()))),
            Err(cause) => Err(unreadable(cause)),
        }
    }
}

impl Words {
    fn commands(&self) -> Vec<String> {
        let firsts = self.help.lines().filter_map(|line| line.split(' ').next());
        firsts.filter(|word| word.starts_with(':')).chain([":help"]).map(String::from).collect()
    }

    /// Where the word before the cursor starts, and what it can become.
    fn completions(&self, typed: &str) -> (usize, Vec<String>) {
        let line = typed.trim_start();
        let quoted =
            |name: &String| match name.contains([' ', '\\', '"', '\'']) || name.starts_with('#') {
                true => shlex::try_quote(name).unwrap_or_default().into_owned(),
                false => name.clone(),
            };
        let fitting = |word: &str, names: &[String], end: &str| {
            let spellings = names.iter().map(|name| (name, quoted(name)));
            let fitting =
                spellings.filter(|(name, it)| name.starts_with(word) || it.starts_with(word));
            (typed.len() - word.len(), Vec::from_iter(fitting.map(|(_, it)| it + end)))
        };
        // An event alone on its line needs no quotes, and may have spaces.
        let events = Vec::from_iter(self.enabled.iter().filter(|it| it.starts_with(line)).cloned());
        let (start, mut words) = match (line.split_once(' '), line.rsplit_once(' ')) {
            _ if !events.is_empty() => (typed.len() - line.len(), events),
            (Some((":why", event)), _) => fitting(event.trim_start(), &self.events, ""),
            (Some((first, _)), Some((_, word))) if first == ":reset" || !first.starts_with(':') => {
                fitting(word, &self.components, "=")
            }
            _ if line.starts_with(':') => fitting(line, &self.commands(), ""),
            // A GR(1) controller has no events, and its lines start with an input.
            (None, _) if self.events.is_empty() => fitting(line, &self.components, "="),
            _ => (0, Vec::new()),
        };
        // The editor would print a name's control characters as they are.
        words.retain(|word| plain(word) == *word);
        (start, words)
    }
}

impl Completer for Words {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let (start, words) = self.completions(&line[..cursor]);
        let pair = |word: String| Pair { display: word.clone(), replacement: word };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_place_of_a_line_completes_to_what_belongs_there() {
        let list = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
        let words = Words {
            help: "EVENT  a step\n:random [N]  some\n:reset  again\n:undo  back",
            enabled: list(&["belt.start", "go on", "go\u{1b}[2J"]),
            events: list(&["belt.start", "belt.stop", "go on"]),
            components: list(&["belt", "level"]),
        };
        let cases: [(&str, usize, &[&str]); 9] = [
            ("", 0, &["belt.start", "go on"]),
            (" belt.s", 1, &["belt.start"]),
            ("go o", 0, &["go on"]),
            (":r", 0, &[":random", ":reset"]),
            (":why belt.s", 5, &["belt.start", "belt.stop"]),
            (":why g", 5, &["'go on'"]),
            ("belt.start l", 11, &["level="]),
            (":reset level=1 b", 15, &["belt="]),
            (":random ", 0, &[]),
        ];
        for (typed, start, wanted) in cases {
            assert_eq!(words.completions(typed), (start, list(wanted)), "{typed}");
        }
    }
}
