//! Arrays as C text.

use std::fmt::Write;

/// `heading = { items };` in lines of a width that any compiler takes.
pub(super) fn array(heading: &str, items: impl IntoIterator<Item = String>) -> String {
    const WIDTH: usize = 100;
    let (mut text, mut column) = (format!("{heading} = {{"), WIDTH);
    for item in items {
        if column + item.len() + 2 > WIDTH {
            text += "\n   ";
            column = 3;
        }
        let _ = write!(text, " {item},");
        column += item.len() + 2;
    }
    text + "\n};\n"
}
