//! Diagnostics as a terminal shows them.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::diagnostic::{Diagnostic, Severity};
use super::source::Sources;

impl Diagnostic {
    /// The message for a terminal: file, line, column, the source line and the cause.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let snippet = self.span.map(|span| {
            let source = sources.get(span.source);
            let range = span.start as usize..span.end as usize;
            Snippet::source(&*source.text)
                .path(printable(&source.path.to_string_lossy()))
                .annotation(AnnotationKind::Primary.span(range))
        });
        let help = self.help.as_deref().map(|help| Level::HELP.message(printable(help)));
        let report = level.primary_title(printable(&self.message)).elements(snippet).elements(help);
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[report])
    }
}

/// `text` with its control characters spelled out, so that a name cannot command the terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { shown.extend(c.escape_debug()) } else { shown.push(c) }
    }
    shown
}
