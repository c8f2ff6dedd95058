//! Errors and warnings that point at the input.

use omegasup_model::{Malformed, Span};

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The input is refused.
    Error,
    /// The input is used, but may not mean what its author thinks.
    Warning,
}

/// A fault in the input, with its place and cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// How serious it is.
    pub severity: Severity,
    /// The cause.
    pub message: String,
    /// The place, where there is one.
    pub span: Option<Span>,
    /// What would mend it.
    pub help: Option<String>,
}

impl From<Malformed> for Diagnostic {
    fn from(fault: Malformed) -> Self {
        Self::error(fault.to_string()).at(fault.span)
    }
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), span: None, help: None }
    }

    /// A warning with no place yet.
    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// This diagnostic at a place.
    pub fn at(self, span: impl Into<Option<Span>>) -> Self {
        Self { span: span.into(), ..self }
    }

    /// This diagnostic with advice.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Suggests the one of `known` that `unknown` is most likely a misspelling of, if any is close.
    pub fn suggest<'a>(self, unknown: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let lowered = unknown.to_lowercase();
        let tolerance = unknown.chars().count().div_ceil(3);
        let closest = known
            .into_iter()
            .filter(|name| name.len().abs_diff(unknown.len()) <= tolerance)
            .map(|name| (strsim::osa_distance(&lowered, &name.to_lowercase()), name))
            .min();
        match closest {
            Some((distance, name)) if distance <= tolerance => {
                self.help(format!("did you mean `{name}`?"))
            }
            _ => self,
        }
    }
}

impl From<std::fmt::Error> for Diagnostic {
    fn from(cause: std::fmt::Error) -> Self {
        Self::error(cause.to_string())
    }
}
