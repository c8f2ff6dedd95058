//! `omegasup report`: merges result files into a table, or compares two runs.

mod page;
mod runs;
mod tables;

use std::path::{Path, PathBuf};

use omegasup_frontend::failure::{Exit, Failure};
use omegasup_frontend::files;

use self::runs::{Report, Run};
use crate::output::console;
use crate::output::files::FILES;

#[derive(clap::Args, Debug)]
pub struct Args {
    /// Result files of one run. Of rows with the same name the latest counts
    #[arg(value_name = "RESULTS", required = true)]
    results: Vec<PathBuf>,

    /// Compare with the result files of a baseline run
    #[arg(long, visible_alias = "compare", value_name = "RESULTS", num_args = 1..)]
    against: Vec<PathBuf>,

    /// What to write [default: by the extension of --out, or else a table]
    #[arg(long)]
    format: Option<Format>,

    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Exit with 1 if an expected answer was missed or the two runs disagree
    #[arg(long)]
    check: bool,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum Format {
    /// Aligned text
    #[value(alias = "txt")]
    Table,
    /// Exact values for a spreadsheet
    Csv,
    #[value(alias = "md")]
    Markdown,
    /// One page with a sortable table and a cactus plot
    #[value(alias = "htm")]
    Html,
    /// The merged rows, as a result file
    Jsonl,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let format = args.format.map_or_else(|| Format::of(args.out.as_deref()), Ok)?;
    args.out.as_deref().map(|path| FILES.check_writable(path)).transpose()?;
    // Merged results hold what their files held, and may replace one of them.
    if !matches!(format, Format::Jsonl) {
        args.results.iter().chain(&args.against).try_for_each(|path| FILES.protect(path))?;
    }
    let mut runs = vec![Run::read(&args.results)?];
    let report = if args.against.is_empty() {
        tables::single(&runs[0])
    } else {
        runs.push(Run::read(&args.against)?);
        tables::comparison(&runs[0], &runs[1])
    };
    let content = format.render(&report, &runs)?;
    let written = match (&args.out, format) {
        (Some(path), _) => FILES.write(path, anstream::adapter::strip_str(&content).to_string()),
        (None, Format::Table) => console::print(content),
        (None, _) => console::print_bytes(content),
    };
    Exit::yes_if(report.passes || !args.check).after(written)
}

impl Format {
    fn of(out: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = out else { return Ok(Self::Table) };
        clap::ValueEnum::from_str(&files::extension(path), true).map_err(|_| {
            Failure::advising(
                format!("cannot tell the format of {}", path.display()),
                "end its name in .txt, .csv, .md, .html or .jsonl, or give --format",
            )
        })
    }

    fn render(self, report: &Report, runs: &[Run]) -> Result<String, Failure> {
        let Report { table, summary, .. } = report;
        Ok(match self {
            Self::Table => format!("{}\n{}\n", table.terminal(), summary.join("\n")),
            Self::Csv => table.csv(),
            Self::Markdown => format!("{}\n{}\n", table.markdown(), summary.join("\n\n")),
            Self::Html => page::render(report, runs),
            Self::Jsonl if runs.len() > 1 => {
                return Err(Failure::input("a comparison cannot be written as a result file"));
            }
            Self::Jsonl => runs[0].rows.values().map(console::json_line).collect(),
        })
    }
}
