//! The refusal of something that CIF has no way to say.

use crate::Diagnostic;

pub(super) fn cannot_hold(what: &str) -> Diagnostic {
    Diagnostic::error(format!("CIF cannot hold {what}"))
}
