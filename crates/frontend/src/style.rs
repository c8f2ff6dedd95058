//! The look of a report. Whoever shows one strips the styles where they do not fit.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};

use crate::text::plain;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const BOLD: Style = Style::new().bold();

/// The first line of a report.
pub fn headline(
    out: &mut fmt::Formatter<'_>,
    good: bool,
    verdict: &str,
    text: impl Display,
) -> fmt::Result {
    let style = if good { GOOD } else { BAD };
    writeln!(out, "{style}{verdict}{style:#}: {}", plain(text))
}

/// A labelled line of a report.
pub fn fact(out: &mut fmt::Formatter<'_>, label: &str, text: impl Display) -> fmt::Result {
    writeln!(out, "  {label:<11} {}", plain(text))
}

/// The line of one check.
pub fn checked(out: &mut fmt::Formatter<'_>, holds: bool, text: impl Display) -> fmt::Result {
    let text = plain(text);
    if holds {
        writeln!(out, "  {GOOD}ok{GOOD:#}    {text}")
    } else {
        writeln!(out, "  {BAD}FAILS{BAD:#} {text}")
    }
}
