//! `omegasup info` on a GR(1) specification.

use std::fmt;

use omegasup::model::Domain;
use omegasup::reactive::{Player, Signal, When};
use omegasup_encoding::reactive::Encoding;
use omegasup_frontend::failure::Failure;
use omegasup_frontend::style::{fact, headline};
use omegasup_frontend::text::{counted, number};
use serde::Serialize;

use super::problem::{Line, Reactive, Size};
use super::signals::{Declared, Signals, listed};
use crate::process::job::{Answer, Job};

#[derive(Serialize)]
pub struct Report {
    status: &'static str,
    #[serde(flatten)]
    size: Size,
    signals: Signals,
    formulas: Vec<Line>,
    state_space: String,
    bits: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<Vec<String>>,
}

pub fn run(problem: &Reactive, print_order: bool, job: &Job) -> Result<Report, Failure> {
    let specification = &problem.specification;
    job.monitor.begin("ordering");
    let layout = Encoding::layout(specification, &[]).map_err(|it| problem.blame(it.into()))?;
    let declared = |Signal { name, domain, .. }: &Signal| Declared {
        name: name.clone(),
        range: if let Domain::Int(low, high) = *domain { Some((low, high)) } else { None },
    };
    Ok(Report {
        status: "ok",
        size: problem.size(),
        signals: Signals {
            inputs: specification.signals_of(Player::Environment).map(declared).collect(),
            outputs: specification.signals_of(Player::System).map(declared).collect(),
        },
        formulas: specification.formulas.iter().map(Line::of).collect(),
        state_space: layout.state_space().to_string(),
        bits: layout.bits(),
        order: print_order.then(|| layout.order()),
    })
}

impl Answer for Report {}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        headline(out, true, "read", "a GR(1) specification")?;
        fact(out, "inputs", listed(&self.signals.inputs))?;
        fact(out, "outputs", listed(&self.signals.outputs))?;
        for (label, player) in
            [("assumptions", Player::Environment), ("guarantees", Player::System)]
        {
            let count = |when: When| {
                self.formulas.iter().filter(|line| line.section == when.section(player)).count()
            };
            let [initial, safety, liveness] =
                [When::Initially, When::Always, When::InfinitelyOften].map(count);
            fact(
                out,
                label,
                format!("{initial} initial, {safety} of safety, {liveness} of liveness"),
            )?;
        }
        let (space, bits) = (number(&self.state_space), counted(self.bits, "bit"));
        fact(out, "state space", format!("{space}, in {bits}"))?;
        self.order.iter().try_for_each(|order| fact(out, "order", order.join(",")))
    }
}
