//! One table, written for terminals, spreadsheets, Markdown and HTML.

use omegasup_frontend::style::BOLD;
use omegasup_frontend::text::{self, markup, plain};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Debug)]
pub enum Cell {
    Empty,
    Text(String),
    /// Text that HTML shows as good or bad news.
    Verdict(String, bool),
    /// A decimal number of any size.
    Count(String),
    Seconds(f64),
    Bytes(u64),
    Ratio(f64),
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn count(count: impl ToString) -> Self {
        Self::Count(count.to_string())
    }

    pub fn optional<T>(value: Option<T>, cell: impl FnOnce(T) -> Self) -> Self {
        value.map_or(Self::Empty, cell)
    }

    fn shown(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) | Self::Verdict(text, _) => plain(text),
            Self::Count(digits) => text::number(digits),
            Self::Seconds(seconds) => text::seconds(*seconds),
            Self::Bytes(bytes) => text::bytes(*bytes),
            Self::Ratio(ratio) => format!("{ratio:.2}x"),
        }
    }

    /// The value in full and without a unit. An apostrophe keeps text from being a formula.
    fn exact(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) | Self::Verdict(text, _) | Self::Count(text) => {
                let formula = text.trim_start().starts_with(['=', '+', '-', '@']);
                format!("{}{}", if formula { "'" } else { "" }, plain(text))
            }
            Self::Seconds(value) | Self::Ratio(value) => format!("{value:.6}"),
            Self::Bytes(bytes) => bytes.to_string(),
        }
    }

    /// What a numeric column is sorted by.
    fn key(&self) -> Option<f64> {
        match self {
            Self::Empty | Self::Text(_) | Self::Verdict(..) => None,
            Self::Count(digits) => Some(text::magnitude(digits).unwrap_or(-1.0)),
            Self::Seconds(value) | Self::Ratio(value) => Some(*value),
            Self::Bytes(bytes) => Some(*bytes as f64),
        }
    }
}

#[derive(Debug)]
pub struct Table {
    headings: Vec<&'static str>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new<const N: usize>(
        headings: [&'static str; N],
        rows: impl IntoIterator<Item = [Cell; N]>,
    ) -> Self {
        Self { headings: headings.into(), rows: rows.into_iter().map(Vec::from).collect() }
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().map(move |row| &row[column])
    }

    /// The columns that people are shown, those with content, and whether each is numeric.
    fn filled_columns(&self) -> Vec<(usize, bool)> {
        (0..self.headings.len())
            .filter(|&at| at == 0 || self.column(at).any(|cell| !matches!(cell, Cell::Empty)))
            .map(|at| (at, self.column(at).any(|cell| cell.key().is_some())))
            .collect()
    }

    pub fn terminal(&self) -> String {
        let mut lines = vec![String::new(); self.rows.len() + 1];
        for (at, numeric) in self.filled_columns() {
            let heading = std::iter::once(self.headings[at].to_owned());
            let cells: Vec<_> = heading.chain(self.column(at).map(Cell::shown)).collect();
            let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
            for (line, cell) in lines.iter_mut().zip(&cells) {
                let padding = " ".repeat(width - cell.width());
                line.extend(if numeric { [&padding, cell, "  "] } else { [cell, &padding, "  "] });
            }
        }
        lines[0] = format!("{BOLD}{}{BOLD:#}", lines[0].trim_end());
        lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }

    pub fn csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let headings = self.headings.iter().map(|heading| heading.replace(' ', "_")).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(Cell::exact).collect::<Vec<_>>());
        for record in std::iter::once(headings).chain(rows) {
            writer.write_record(record).expect("every row has the same length");
        }
        String::from_utf8_lossy(&writer.into_inner().expect("memory takes every byte")).into_owned()
    }

    pub fn markdown(&self) -> String {
        let columns = self.filled_columns();
        let line = |cell: &dyn Fn(usize, bool) -> String| {
            let cells: Vec<_> = columns.iter().map(|&(at, numeric)| cell(at, numeric)).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        let mut table = line(&|at, _| self.headings[at].to_owned());
        table += &line(&|_, numeric| if numeric { "---:" } else { "---" }.to_owned());
        table.extend(self.rows.iter().map(|row| line(&|at, _| markdown_text(&row[at].shown()))));
        table
    }

    pub fn html(&self) -> String {
        let columns = self.filled_columns();
        let mut table = String::from("<table>\n<thead><tr>");
        for &(at, numeric) in &columns {
            let class = if numeric { " class=\"number\"" } else { "" };
            table += &format!("<th{class}><button>{}</button></th>", self.headings[at]);
        }
        table += "</tr></thead>\n<tbody>\n";
        for row in &self.rows {
            table += "<tr>";
            table.extend(columns.iter().map(|&(at, _)| html_cell(&row[at])));
            table += "</tr>\n";
        }
        table + "</tbody>\n</table>\n"
    }
}

fn html_cell(cell: &Cell) -> String {
    let attributes = match (cell, cell.key()) {
        (Cell::Verdict(_, true), _) => " class=\"good\"".to_owned(),
        (Cell::Verdict(_, false), _) => " class=\"bad\"".to_owned(),
        (_, Some(key)) => {
            format!(" class=\"number\" data-key=\"{key}\" title=\"{}\"", markup(&cell.exact()))
        }
        _ => String::new(),
    };
    format!("<td{attributes}>{}</td>", markup(&cell.shown()))
}

fn markdown_text(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            _ if "\\`*_[]|~$".contains(character) => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}
