//! `omegasup generate`: a fleet of robots as a CIF model.

use std::fmt;
use std::num::NonZeroU32;
use std::path::PathBuf;

use clap::ValueEnum;
use omegasup_fleets::Fleet;
use omegasup_frontend::failure::{Exit, Failure};

use crate::output::console;
use crate::output::files::FILES;

/// Far more than can be encoded, yet few enough to be written in a moment.
const MOST_ROBOTS: i64 = 1_000_000;

#[derive(clap::Args, Debug)]
pub struct Args {
    /// How the robots are coupled
    family: Family,

    /// The number of robots
    #[arg(value_name = "N", value_parser = robots())]
    robots: NonZeroU32,

    /// For a hall: how many robots it holds
    #[arg(value_name = "K", value_parser = robots(), required_if_eq("family", "hall"))]
    capacity: Option<NonZeroU32>,

    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
}

#[derive(ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Robots that have nothing to do with each other
    Free,
    /// Neighbours can sidestep each other for ever
    Corridor,
    /// At most K robots fit into zone 2
    Hall,
    /// Docking may fail and be retried, and each robot is assumed to succeed in the end
    Docking,
}

/// Parses a number of robots.
pub fn robots() -> impl clap::builder::TypedValueParser<Value = NonZeroU32> {
    use clap::builder::TypedValueParser;
    clap::value_parser!(u32).range(1..=MOST_ROBOTS).try_map(NonZeroU32::try_from)
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    if args.capacity.is_some() && args.family != Family::Hall {
        return Err(Failure::input(format!("`{}` takes only N; K is for `hall`", args.family)));
    }
    args.out.as_deref().map(|path| FILES.check_writable(path)).transpose()?;
    let text = args.family.fleet(args.robots, args.capacity.unwrap_or(args.robots)).to_string();
    Exit::Yes.after(match &args.out {
        Some(path) => FILES.write(path, text),
        None => console::print_bytes(text),
    })
}

impl Family {
    pub fn fleet(self, robots: NonZeroU32, capacity: NonZeroU32) -> Fleet {
        match self {
            Self::Free => Fleet::Free { robots },
            Self::Corridor => Fleet::Corridor { robots },
            Self::Hall => Fleet::Hall { robots, capacity },
            Self::Docking => Fleet::Docking { robots },
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| out.write_str(value.get_name()))
    }
}
