//! The HTML page, which needs no other file and no network.

use omegasup_frontend::text::markup;

use super::runs::{Report, Run};
use crate::output::chart::{self, Panel, Scale};

pub fn render(report: &Report, runs: &[Run]) -> String {
    let labels: Vec<_> = runs.iter().map(|run| run.label.clone()).collect();
    let paragraph = |line: &String| format!("<p>{}</p>\n", markup(line));
    format!(
        include_str!("page.html"),
        title = markup(&labels.join(" against ")),
        style = include_str!("page.css"),
        summary = report.summary.iter().map(paragraph).collect::<String>(),
        plot = chart::figure(&labels, &[cactus(runs)]),
        table = report.table.html(),
        script = include_str!("page.js"),
    )
}

/// How many problems each run decides if every one may take a given time.
fn cactus(runs: &[Run]) -> Panel {
    let curve = |run: &Run| {
        let decided = run.rows.values().filter(|row| row.answer.is_decided());
        let mut times: Vec<_> = decided.map(|row| row.seconds.max(1e-4).log10()).collect();
        times.sort_by(f64::total_cmp);
        (1..).map(f64::from).zip(times).collect()
    };
    Panel {
        title: "Time for one problem",
        x_title: "problems decided within that time",
        scales: (Scale::Whole, Scale::Seconds),
        curves: runs.iter().map(curve).collect(),
    }
}
