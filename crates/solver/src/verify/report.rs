//! What verification found.

use omegasup_symbolic_ops::BigUint;
use serde::{Deserialize, Serialize, Serializer};

use super::Counterexample;
use super::property::Property;

/// The verdict on each property of a closed loop.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// The reachable states, with the supervisors' memory. Serialised as a decimal string.
    #[serde(serialize_with = "decimal")]
    pub states: BigUint,
    /// One check for each property, in the order of [`Property`]'s variants.
    pub checks: Vec<Check>,
}

/// The verdict on one property.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// What was checked.
    pub property: Property,
    /// Why it fails; `None` if it holds.
    pub counterexample: Option<Counterexample>,
}

impl Verification {
    /// Whether every property holds.
    pub fn holds(&self) -> bool {
        self.counterexamples().next().is_none()
    }

    /// The counterexample of each property that fails.
    pub fn counterexamples(&self) -> impl Iterator<Item = &Counterexample> {
        self.checks.iter().filter_map(|check| check.counterexample.as_ref())
    }
}

pub(crate) fn decimal<S: Serializer>(number: &BigUint, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}
