//! `omegasup scalability`: how time, memory, nodes and states grow with the size of a fleet.

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;
use omegasup_frontend::failure::{Exit, Failure, Limit};
use omegasup_frontend::limits::Limits;
use omegasup_frontend::text;

use super::generate::{self, Family};
use crate::failure;
use crate::output::chart::{self, Panel, Scale};
use crate::output::console;
use crate::output::files::FILES;
use crate::output::table::{Cell, Table};
use crate::process::signals::{self, Caught};
use crate::process::worker::{self, Finished};
use crate::results::Status;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(clap::Args, Debug)]
#[command(mut_arg("timeout", |arg| arg.help("End a family's sweep at a size that takes longer [default: 60]")))]
pub struct Args {
    /// The families to sweep [default: all]
    #[arg(value_name = "FAMILY")]
    families: Vec<Family>,

    /// The numbers of robots
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = generate::robots())]
    #[arg(default_value = "1,2,5,10,20,50,100,200,500,1000")]
    sizes: Vec<NonZeroU32>,

    /// How many robots the hall holds
    #[arg(long, value_name = "K", default_value = "10", value_parser = generate::robots())]
    capacity: NonZeroU32,

    /// Write STEM.csv and STEM.svg
    #[arg(short, long, value_name = "STEM", default_value = "scalability")]
    out: PathBuf,

    #[command(flatten)]
    limits: Limits,
}

struct Sweep {
    family: Family,
    capacity: Option<NonZeroU32>,
    points: Vec<Point>,
}

struct Point {
    robots: NonZeroU32,
    run: Finished,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let _caught = Caught::new();
    let [csv, svg] = ["csv", "svg"].map(|extension| {
        let mut path = args.out.clone().into_os_string();
        path.extend([".".as_ref(), std::ffi::OsStr::new(extension)]);
        PathBuf::from(path)
    });
    [&csv, &svg].into_iter().try_for_each(|path| FILES.check_writable(path))?;
    let folder = tempfile::tempdir()
        .map_err(|cause| Failure::cannot("write in", &std::env::temp_dir(), cause))?;
    let families = if args.families.is_empty() { Family::value_variants() } else { &args.families };
    let sweeps =
        families.iter().map(|&family| sweep(family, args, &folder.path().join("fleet.cif")));
    let sweeps = sweeps.collect::<Result<Vec<_>, _>>()?;

    let table = table(&sweeps);
    FILES.write(&csv, table.csv())?;
    FILES.write(&svg, figure(&sweeps))?;
    console::note(text::plain(format!("wrote {} and {}", csv.display(), svg.display())));
    let exit =
        signals::received().map_or(Exit::Yes, |_| failure::exit(&Failure::Limit(Limit::Interrupt)));
    exit.after(console::print(table.terminal()))
}

/// Solves ever larger fleets, until one is too large.
fn sweep(family: Family, args: &Args, model: &Path) -> Result<Sweep, Failure> {
    let capacity = (family == Family::Hall).then_some(args.capacity);
    let mut sweep = Sweep { family, capacity, points: Vec::new() };
    let limits = args.limits.or(Limits { timeout: Some(DEFAULT_TIMEOUT), ..Limits::default() });
    let sizes: std::collections::BTreeSet<_> = args.sizes.iter().copied().collect();
    let bar = console::progress(Some(sizes.len()), "[{bar:24}] {elapsed} {wide_msg}");
    bar.enable_steady_tick(Duration::from_millis(250));
    for robots in sizes.into_iter().take_while(|_| signals::received().is_none()) {
        bar.set_message(format!("{family} {robots}"));
        FILES.write(model, family.fleet(robots, args.capacity.min(robots)).to_string())?;
        let Some(run) = worker::run("synth", &[model.into()], limits) else { break };
        if let (Status::Error, Some(message)) = (run.answer.status, &run.answer.message) {
            bar.suspend(|| {
                console::note(text::plain(format!("warning: {family} {robots}: {message}")))
            });
        }
        let decided = run.answer.is_decided();
        sweep.points.push(Point { robots, run });
        bar.inc(1);
        if !decided {
            break;
        }
    }
    bar.finish_and_clear();
    Ok(sweep)
}

impl Point {
    fn memory(&self) -> Option<u64> {
        self.run.answer.stats.as_ref()?.peak_memory
    }

    fn nodes(&self) -> Option<u64> {
        Some(self.run.answer.stats.as_ref()?.peak_nodes)
    }

    fn states(&self) -> Option<&str> {
        self.run.answer.supremal_states.as_deref()
    }
}

fn table(sweeps: &[Sweep]) -> Table {
    let row = |sweep: &Sweep, point: &Point| {
        [
            Cell::text(sweep.family),
            Cell::count(point.robots),
            Cell::optional(sweep.capacity, |most| Cell::count(most.min(point.robots))),
            Cell::text(point.run.answer.verdict()),
            Cell::Seconds(point.run.seconds),
            Cell::optional(point.memory(), Cell::Bytes),
            Cell::optional(point.nodes(), Cell::count),
            Cell::optional(point.states(), Cell::count),
        ]
    };
    let rows = sweeps.iter().flat_map(|sweep| sweep.points.iter().map(|point| row(sweep, point)));
    let headings =
        ["family", "robots", "capacity", "status", "time", "peak memory", "peak nodes", "states"];
    Table::new(headings, rows)
}

fn figure(sweeps: &[Sweep]) -> String {
    let panel = |title, scales: (Scale, Scale), height: &dyn Fn(&Point) -> Option<f64>| {
        let place = |point: &Point| {
            let robots = f64::from(point.robots.get());
            Some((if scales.0 == Scale::Whole { robots } else { robots.log10() }, height(point)?))
        };
        let curve = |sweep: &Sweep| {
            sweep
                .points
                .iter()
                .filter(|point| point.run.answer.is_decided())
                .filter_map(place)
                .collect()
        };
        Panel { title, x_title: "robots", scales, curves: sweeps.iter().map(curve).collect() }
    };
    let logarithm = |count: u64| (count.max(1) as f64).log10();
    let panels = [
        panel("Time, whole process", (Scale::Count, Scale::Seconds), &|point| {
            Some(point.run.seconds.log10())
        }),
        panel("Supremal states", (Scale::Whole, Scale::Count), &|point| {
            text::magnitude(point.states()?)
        }),
        panel("Peak memory", (Scale::Count, Scale::Mebibytes), &|point| {
            Some(logarithm(point.memory()?) - logarithm(1 << 20))
        }),
        panel("Peak BDD nodes", (Scale::Count, Scale::Count), &|point| {
            point.nodes().map(logarithm)
        }),
    ];
    let name = |sweep: &Sweep| match sweep.capacity {
        Some(most) => format!("{} (K = {most})", sweep.family),
        None => sweep.family.to_string(),
    };
    chart::figure(&sweeps.iter().map(name).collect::<Vec<_>>(), &panels)
}
