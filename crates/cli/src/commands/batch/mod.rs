//! `omegasup batch`: solves many problems, each in a process of its own.

mod args;
mod forwarded;
mod journal;
mod plan;
mod pool;
mod shard;
mod suite;
mod task;

use std::collections::HashMap;
use std::num::NonZeroUsize;

use omegasup_frontend::failure::{Exit, Failure, Limit};
use omegasup_frontend::style::BAD;
use omegasup_frontend::text::plain;
use omegasup_frontend::{files, limits, text};

pub use self::args::Args;
use self::args::Machine;
use self::journal::{Journal, OldRows, Reserved};
use self::task::Task;
use crate::output::console;
use crate::output::files::FILES;
use crate::process::signals::{self, Caught};
use crate::results::{self, Row, Status};

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let _caught = Caught::new();
    let candidates = plan::candidates(args)?;
    let old_rows = match (args.resume, args.overwrite) {
        (true, _) => OldRows::Resume,
        (_, true) => OldRows::Discard,
        _ => OldRows::Refuse,
    };
    let (results, old_rows) = Reserved::take(&args.out, old_rows)?;
    if let Some(folder) = &args.keep {
        files::create_folder(folder)?;
        FILES.probe(&folder.join("supervisor.osup"))?;
    }
    let jobs = args.jobs.map_or_else(limits::cores, NonZeroUsize::get);
    let tasks = plan::tasks(candidates, args, &Machine::shared_by(jobs))?;

    let mut old_rows: HashMap<_, _> =
        old_rows.into_iter().map(|row| (row.name.clone(), row)).collect();
    let (mut rows, mut open) = (Vec::new(), Vec::new());
    for task in &tasks {
        match old_rows.remove(&task.problem.name).and_then(|row| task.reuse(row)) {
            Some(row) => rows.push(row),
            None => open.push(task),
        }
    }
    let mut journal = results.restart(old_rows.values().chain(&rows))?;
    if !rows.is_empty() {
        console::note(format!("{} of {} finished before", rows.len(), tasks.len()));
    }

    let machine = Machine::shared_by(jobs.min(open.len()).max(1));
    solve(&open, &machine, &mut journal, &mut rows)?;
    if rows.len() < tasks.len() {
        let done = format!("{} of {}", rows.len(), text::counted(tasks.len(), "problem"));
        console::note(format!("{done} finished; --resume runs the rest"));
        return Err(Failure::Limit(Limit::Interrupt));
    }
    rows.sort_by(|a, b| a.name.cmp(&b.name));
    let printed = if args.json {
        console::print_json(&totals(&rows))
    } else {
        console::print(summary(&rows))
    };
    Exit::yes_if(!rows.iter().any(Row::is_missed)).after(printed)
}

fn solve(
    tasks: &[&Task],
    machine: &Machine,
    journal: &mut Journal,
    rows: &mut Vec<Row>,
) -> Result<(), Failure> {
    let name = |task: &&Task| task.problem.name.clone();
    let work = |task: &&Task| task.solve(machine.defaults);
    pool::for_each("solving", tasks, machine.jobs, name, work, |_, row| {
        // A row that cannot be kept makes further work pointless.
        journal.append(&row).inspect_err(|_| signals::request_stop())?;
        rows.push(row);
        Ok(())
    })
}

/// A line for each row that needs a look, then the totals.
fn summary(rows: &[Row]) -> String {
    let line = |row: &Row| {
        let mark = if row.is_missed() { format!("{BAD}MISSED{BAD:#} ") } else { String::new() };
        let got = if row.answer.is_decided() {
            row.answer.essence().to_string()
        } else {
            row.answer.verdict()
        };
        Some(format!("{mark}{}\n", plain(format!("{}: {got}: {}", row.name, row.remark()?))))
    };
    rows.iter().filter_map(line).collect::<String>() + &results::summary(rows) + "\n"
}

fn totals(rows: &[Row]) -> serde_json::Value {
    let count = |status| rows.iter().filter(|row| row.answer.status == status).count();
    let missed: Vec<_> = rows.iter().filter(|row| row.is_missed()).map(|row| &row.name).collect();
    serde_json::json!({
        "status": if missed.is_empty() { "ok" } else { "missed" },
        "problems": rows.len(),
        "solved": count(Status::Solved),
        "unsolvable": count(Status::Unsolvable),
        "limit": count(Status::Limit),
        "error": count(Status::Error),
        "missed": missed,
    })
}
