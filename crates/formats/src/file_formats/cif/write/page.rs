//! Indented lines.

const WIDTH: usize = 100;
const INDENT: usize = 2;
/// How much further the rest of a long line is indented.
const CONTINUATION: usize = 4;

#[derive(Default)]
pub(super) struct Page {
    text: String,
    depth: usize,
    /// Whether the last line opened a block, or is blank already.
    at_start: bool,
}

impl Page {
    /// A line that is not broken, since it may hold a string.
    pub fn verbatim(&mut self, line: &str) {
        self.indent(0);
        self.text += line;
        self.text.push('\n');
    }

    /// A line, broken at its spaces if it is long.
    pub fn line(&mut self, line: &str) {
        let mut start = self.indent(0);
        for (index, word) in line.split(' ').enumerate() {
            if index > 0 && self.text.len() - start + 1 + word.len() > WIDTH {
                self.text.push('\n');
                start = self.indent(CONTINUATION);
            } else if index > 0 {
                self.text.push(' ');
            }
            self.text += word;
        }
        self.text.push('\n');
    }

    /// Begins a line, and returns where.
    fn indent(&mut self, more: usize) -> usize {
        let start = self.text.len();
        self.text.extend(std::iter::repeat_n(' ', self.depth * INDENT + more));
        self.at_start = false;
        start
    }

    /// A blank line, where one separates something.
    pub fn gap(&mut self) {
        if !self.at_start && !self.text.is_empty() {
            self.text.push('\n');
        }
        self.at_start = true;
    }

    /// A line after which the others are indented.
    pub fn open(&mut self, heading: &str) {
        self.line(heading);
        self.depth += 1;
        self.at_start = true;
    }

    pub fn close(&mut self) {
        self.depth -= 1;
        self.trim_gap();
    }

    fn trim_gap(&mut self) {
        if self.text.ends_with("\n\n") {
            self.text.pop();
        }
        self.at_start = false;
    }

    pub fn finish(mut self) -> String {
        self.trim_gap();
        self.text
    }
}
