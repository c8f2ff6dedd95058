//! What reading and writing know of a module's XML.

use crate::Diagnostic;
use crate::text::xml::Element;

pub(super) type Result<T> = std::result::Result<T, Diagnostic>;

pub(super) const ACCEPTING: &str = ":accepting";

pub(super) const FORBIDDEN: &str = ":forbidden";

/// The children of an element that carry meaning, and not layout or remarks.
pub(super) fn content(element: Element<'_>) -> impl Iterator<Item = Element<'_>> + Clone {
    element.children().filter(|child| {
        !(child.name().ends_with("Geometry") || matches!(child.name(), "Comment" | "AttributeMap"))
    })
}

/// The `N` children of an element that has just so many.
pub(super) fn operands<const N: usize>(element: Element<'_>) -> Result<[Element<'_>; N]> {
    let found: Vec<_> = content(element).take(N + 1).collect();
    let plural = if N == 1 { "" } else { "s" };
    let wrong = |_| element.error(format!("`<{}>` needs {N} expression{plural}", element.name()));
    found.try_into().map_err(wrong)
}
