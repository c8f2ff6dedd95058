//! The lines of a file, each with the section that it stands in.

use omegasup_model::reactive::{Player, When};

use super::quote::quoted;
use crate::Diagnostic;
use crate::text::source::Text;

#[derive(Clone, Copy)]
pub(super) enum Section {
    Signals(Player),
    Formulas(Player, When),
}

/// A declaration or a formula.
pub(super) struct Line<'a> {
    pub section: Section,
    pub number: u32,
    pub text: &'a str,
}

impl Section {
    fn all() -> impl Iterator<Item = Self> {
        [Player::Environment, Player::System].into_iter().flat_map(|player| {
            let times = [When::Initially, When::Always, When::InfinitelyOften];
            [Self::Signals(player)].into_iter().chain(times.map(|it| Self::Formulas(player, it)))
        })
    }

    fn header(self) -> String {
        let name = match self {
            Self::Signals(Player::Environment) => "INPUT",
            Self::Signals(Player::System) => "OUTPUT",
            Self::Formulas(player, when) => when.section(player),
        };
        format!("[{name}]")
    }

    pub fn named(header: &str) -> Option<Self> {
        Self::all().find(|section| section.header() == header)
    }
}

/// The structured format lets any text stand before the first section.
pub(super) fn lines(text: Text, structured: bool) -> Result<Vec<Line>, Diagnostic> {
    let (mut section, mut lines) = (None, Vec::new());
    for (line, number) in text.all.lines().map(str::trim).zip(1..) {
        match section {
            _ if line.is_empty() || line.starts_with('#') => {}
            _ if line.starts_with('[') => {
                let unknown = || no_section(line).at(text.span_of(line));
                section = Some(Section::named(line).ok_or_else(unknown)?);
            }
            Some(section) => lines.push(Line { section, number, text: line }),
            None if structured => {}
            None => {
                let error = Diagnostic::error("this stands before the first section");
                return Err(error.at(text.span_of(line)).help("a comment starts with `#`"));
            }
        }
    }
    match section {
        Some(_) => Ok(lines),
        None => Err(Diagnostic::error("the file has no section, such as `[INPUT]`").at(text.end())),
    }
}

fn no_section(line: &str) -> Diagnostic {
    let (header, rest) = line.split_at(line.find(']').map_or(line.len(), |end| end + 1));
    if Section::named(header).is_some() {
        return Diagnostic::error(format!("`{header}` must stand alone on its line"));
    }
    let is_name = header.chars().all(|c| c.is_alphanumeric() || "[]_- ".contains(c));
    if !is_name || !rest.is_empty() {
        return Diagnostic::error("a line that starts with `[` is taken for a section")
            .help("start a formula with a round bracket");
    }
    let headers: Vec<_> = Section::all().map(Section::header).collect();
    let header = quoted(header);
    Diagnostic::error(format!("the section `{header}` is a plug-in's or misspelt, and is not read"))
        .help(format!("the sections of GR(1) are {}", headers.join(", ")))
        .suggest(&header, headers.iter().map(String::as_str))
}
