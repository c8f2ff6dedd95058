//! Why no supervisor exists, and what would help.

use std::fmt;

use omegasup::explain::{self, Explanation, ProgressAssumption, Remedy};
use omegasup::formats::cif;
use omegasup::model::Model;
use omegasup::{Mode, Options};
use serde::Serialize;

use crate::counterexamples;
use crate::failure::{Exit, Failure};
use crate::options::{Semantics, Strategy, mode_name};
use crate::problem::Problem;
use crate::style::{BOLD, headline};
use crate::text::{counted, number, plain};
use crate::work::{Answer, Work};

/// As text it is only the advice: the [`Finding`] has been printed before the slow search for that.
#[derive(Serialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub enum Report {
    Solved,
    Unsolvable {
        #[serde(flatten)]
        explanation: Box<Explanation>,
        /// `None` if the search was stopped.
        remedies: Option<Vec<Advice>>,
    },
}

/// An explanation with what it takes to search for remedies.
pub struct Conflict {
    pub explanation: Explanation,
    problem: Problem,
    options: Options,
}

pub struct Finding<'a>(pub &'a Explanation);

#[derive(Serialize)]
pub struct Advice {
    #[serde(flatten)]
    remedy: Remedy,
    text: String,
    /// The arguments that try it out.
    flags: Vec<String>,
}

/// `None` if a supervisor exists.
pub fn find(
    problem: Problem,
    semantics: &Semantics,
    work: &Work,
) -> Result<Option<Conflict>, Failure> {
    let options = semantics.options(&Strategy::default());
    let explanation = explain::explain(&problem.model, &options, &work.monitor)
        .map_err(|error| problem.blame(error))?;
    Ok(explanation.map(|explanation| Conflict { explanation, problem, options }))
}

impl Conflict {
    pub fn advise(&self, work: &Work) -> Result<Vec<Advice>, Failure> {
        let Self { explanation, problem, options } = self;
        let remedies = explain::remedies(&problem.model, explanation, options, &work.monitor)
            .map_err(|error| problem.blame(error))?;
        let model = problem.model.without_supervisors();
        let advice = |remedy: Remedy| Advice {
            text: remedy.to_string(),
            flags: flags(&remedy, &model),
            remedy,
        };
        Ok(remedies.into_iter().map(advice).collect())
    }
}

impl Report {
    /// A limit that ended the search for `remedies` is only a warning.
    pub fn of(
        explanation: Explanation,
        remedies: Result<Vec<Advice>, Failure>,
        work: &Work,
    ) -> Result<Self, Failure> {
        let remedies = match remedies {
            Err(Failure::Limit(limit)) => {
                let cause = work.describe_stop(limit);
                work.warn_of(format!("the search for remedies was stopped: {cause}"));
                None
            }
            remedies => Some(remedies?),
        };
        Ok(Self::Unsolvable { explanation: Box::new(explanation), remedies })
    }
}

fn flags(remedy: &Remedy, model: &Model) -> Vec<String> {
    let assume = |assumption: &ProgressAssumption| {
        ["--assumption".to_owned(), cif::expression_text(model, &assumption.predicate)]
    };
    let mode = |mode| vec!["--mode".to_owned(), mode_name(mode).to_owned()];
    match remedy {
        Remedy::Assume(assumptions) | Remedy::AssumeForConflict(assumptions) => {
            assumptions.iter().flat_map(assume).collect()
        }
        Remedy::MakeFair(fair) => {
            fair.patterns.iter().flat_map(|it| ["--fair".to_owned(), it.clone()]).collect()
        }
        Remedy::GoalsMode => mode(Mode::Goals),
        Remedy::NonblockingMode => mode(Mode::Nonblocking),
        Remedy::SafetyMode => mode(Mode::Safety),
        _ => Vec::new(),
    }
}

impl Answer for Report {
    fn exit(&self) -> Exit {
        Exit::yes_if(matches!(self, Self::Solved))
    }
}

impl fmt::Display for Finding<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Explanation { failure, conflict, run, .. } = self.0;
        headline(out, false, "unsolvable", failure)?;
        let heading = match conflict.len() {
            0 => "No specification or goal is to blame: this fails for the plant alone.",
            1 => "This alone cannot be met:",
            _ => "These cannot be met together, and none of them can be left out of the conflict:",
        };
        writeln!(out, "\n{BOLD}{heading}{BOLD:#}")?;
        conflict.iter().try_for_each(|requirement| writeln!(out, "  - {}", plain(requirement)))?;
        run.iter().try_for_each(|run| {
            writeln!(out, "\n{BOLD}A run in which the plant wins:{BOLD:#}")?;
            counterexamples::write(out, run)
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remedies = match self {
            Self::Solved => {
                return headline(
                    out,
                    true,
                    "solved",
                    "a supervisor exists, so there is nothing to explain",
                );
            }
            Self::Unsolvable { remedies: None, .. } => return Ok(()),
            Self::Unsolvable { remedies: Some(remedies), .. } => remedies,
        };
        let heading = if remedies.is_empty() {
            "No single change was found that helps."
        } else {
            "What would help:"
        };
        writeln!(out, "\n{BOLD}{heading}{BOLD:#}")?;
        for Advice { text, flags, remedy } in remedies {
            writeln!(out, "  - {}", plain(text))?;
            if let (false, Ok(line)) =
                (flags.is_empty(), shlex::try_join(flags.iter().map(String::as_str)))
            {
                writeln!(out, "      {}", plain(line))?;
            }
            if let Remedy::MakeFair(fair) = remedy {
                let [kept, all] =
                    [&fair.supremal_states, &fair.nonblocking_states].map(ToString::to_string);
                let kept = if kept == all { "all".to_owned() } else { number(&kept) + " of the" };
                writeln!(
                    out,
                    "      keeps {kept} {} of the nonblocking solution",
                    counted(all, "state")
                )?;
            }
        }
        Ok(())
    }
}
