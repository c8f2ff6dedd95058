//! Inputs and outputs as reports list them.

use std::fmt;

use omegasup::supervisor::{Slot, Values};
use serde::Serialize;

/// Of each list, the text shows this many.
const MOST_SHOWN: usize = 20;

#[derive(Serialize)]
pub struct Signals {
    pub inputs: Vec<Declared>,
    pub outputs: Vec<Declared>,
}

/// A signal.
#[derive(Serialize)]
pub struct Declared {
    pub name: String,
    /// `None` for a truth value.
    pub range: Option<(i64, i64)>,
}

impl fmt::Display for Declared {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.name)?;
        self.range.iter().try_for_each(|(low, high)| write!(out, ": {low}...{high}"))
    }
}

pub fn listed(signals: &[Declared]) -> String {
    let shown = Vec::from_iter(signals.iter().take(MOST_SHOWN).map(Declared::to_string)).join(", ");
    match signals.len() {
        0 => "none".to_owned(),
        1..=MOST_SHOWN => shown,
        all => format!("{shown} and {} more", all - MOST_SHOWN),
    }
}

pub fn declared<'a>(slots: impl Iterator<Item = &'a Slot>) -> Vec<Declared> {
    let declared = |slot: &Slot| Declared {
        name: slot.name.clone(),
        range: if let Values::Range(low, high) = slot.values { Some((low, high)) } else { None },
    };
    slots.map(declared).collect()
}
