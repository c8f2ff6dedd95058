//! Fleets of robots of any size, as CIF text: problems whose answers are known in closed form.
//!
//! Every robot moves through zones 0 to 4, must never enter zone 4, and must visit zone 1
//! infinitely often. Again and again, all of them must be in marked zones at once.

use std::fmt::{self, Display, Formatter};
use std::num::NonZeroU32;

/// A family of problems, with its sizes. It displays as a CIF model.
///
/// ```
/// use omegasup_fleets::Fleet;
///
/// let text = Fleet::Corridor { robots: 3.try_into()? }.to_string();
/// assert!(text.contains("robot2: Robot(dodge_1, dodge_2);"));
/// # Ok::<(), std::num::TryFromIntError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fleet {
    /// Robots that have nothing to do with each other. The supremal solution has 4^N states.
    Free {
        /// N.
        robots: NonZeroU32,
    },
    /// Robots in a row, where neighbours in zone 2 can sidestep each other for ever. The supremal
    /// solution has a(N) = a(N-1) + 3a(N-2) states, with a(0) = 1 and a(1) = 4.
    Corridor {
        /// N.
        robots: NonZeroU32,
    },
    /// Robots that share zone 2, which holds only so many. The supremal solution has the sum over
    /// k ≤ K of C(N,k)·3^k states.
    Hall {
        /// N.
        robots: NonZeroU32,
        /// K.
        capacity: NonZeroU32,
    },
    /// Robots that return to zone 0, their only marked one, by a docking step that may fail and be
    /// retried. Each has the assumption that it does not fail for ever; without any one of these
    /// there is no supervisor. The supremal solution has 6^N states.
    Docking {
        /// N.
        robots: NonZeroU32,
    },
}

const EVENTS: &str = "  controllable c1, c2, c3, c4, c5;
  uncontrollable u1, u2, u3;
";

const ZONES_0_AND_1: &str = "
  location zone0:
    initial;
    marked;
    edge c1 goto zone1;
  @omega:live
  location zone1:
    edge u1 goto zone2;
    edge c2 goto zone4;
";

const DOCKING: &str = "  location docking:
    edge dock goto zone0;
    edge miss goto missed;
  location missed:
    edge retry goto docking;
";

const AVOID: &str = "
// Safety: the event that leads into zone 4 never occurs.
requirement def Avoid(controllable enter):
  alphabet enter;
  location:
    initial;
    marked;
end
";

impl Display for Fleet {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (Self::Free { robots }
        | Self::Corridor { robots }
        | Self::Hall { robots, .. }
        | Self::Docking { robots }) = *self;
        let robots = robots.get();
        self.heading(robots, out)?;
        self.definition(robots, out)?;
        out.write_str(AVOID)?;
        if self.dodges(robots) {
            writeln!(out)?;
            (1..robots).try_for_each(|gap| writeln!(out, "uncontrollable dodge_{gap};"))?;
        }
        writeln!(out)?;
        (1..=robots).try_for_each(|robot| self.instance(robot, robots, out))?;
        match self {
            Self::Hall { capacity, .. } => hall(robots, capacity.get(), out),
            _ => Ok(()),
        }
    }
}

impl Fleet {
    fn dodges(self, robots: u32) -> bool {
        matches!(self, Self::Corridor { .. }) && robots > 1
    }

    fn heading(self, robots: u32, out: &mut Formatter) -> fmt::Result {
        let coupling = match self {
            Self::Free { .. } => "They share nothing.",
            Self::Corridor { .. } => "Neighbours in zone 2 can sidestep each other for ever.",
            Self::Hall { .. } => "Zone 2 is a hall that holds only so many of them.",
            Self::Docking { .. } => "Docking in zone 0 may fail, and can then be retried.",
        };
        writeln!(
            out,
            "// A fleet of {robots}. Each robot must avoid zone 4 and keep visiting zone 1."
        )?;
        writeln!(out, "// {coupling}\n")
    }

    fn definition(self, robots: u32, out: &mut Formatter) -> fmt::Result {
        let (dodges, docks) = (self.dodges(robots), matches!(self, Self::Docking { .. }));
        let parameters = if dodges { "uncontrollable left, right" } else { "" };
        write!(out, "plant def Robot({parameters}):\n{EVENTS}")?;
        if docks {
            writeln!(out, "  controllable retry;\n  uncontrollable dock, miss;\n")?;
            writeln!(out, "  // Docking does not fail for ever.")?;
            writeln!(out, "  @omega:assume\n  alg bool settled = not (docking or missed);")?;
        }
        write!(out, "{ZONES_0_AND_1}")?;
        writeln!(out, "  location zone2:\n    edge c3 goto zone1;")?;
        writeln!(out, "    edge c4 goto {};", if docks { "docking" } else { "zone0" })?;
        writeln!(out, "    edge c5 goto zone3;")?;
        if dodges {
            writeln!(out, "    edge left, right;")?;
        }
        writeln!(out, "  location zone3:{}", if docks { "" } else { "\n    marked;" })?;
        writeln!(out, "    edge u3 goto zone2;\n  location zone4:\n    edge u2 goto zone3;")?;
        writeln!(out, "{}end", if docks { DOCKING } else { "" })
    }

    /// A robot at an end of a corridor has the same neighbour on both sides.
    fn instance(self, robot: u32, robots: u32, out: &mut Formatter) -> fmt::Result {
        write!(out, "robot{robot}: Robot(")?;
        if self.dodges(robots) {
            write!(out, "dodge_{}, dodge_{}", (robot - 1).max(1), robot.min(robots - 1))?;
        }
        writeln!(out, ");\navoid{robot}: Avoid(robot{robot}.c2);")
    }
}

fn hall(robots: u32, capacity: u32, out: &mut Formatter) -> fmt::Result {
    let capacity = capacity.min(robots);
    writeln!(out, "\nrequirement hall:\n  disc int[0..{capacity}] inside = 0;")?;
    writeln!(out, "  location:\n    initial;\n    marked;")?;
    for robot in (1..=robots).map(|number| format!("robot{number}")) {
        let (enter, leave) = ("do inside := inside + 1;", "do inside := inside - 1;");
        writeln!(out, "    edge {robot}.u1, {robot}.u3 when inside < {capacity} {enter}")?;
        writeln!(out, "    edge {robot}.c3, {robot}.c4, {robot}.c5 when inside > 0 {leave}")?;
    }
    writeln!(out, "end")
}
