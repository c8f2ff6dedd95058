//! States by the names of their parts.

use std::collections::BTreeMap;

use omegasup::supervisor::Controller;
use omegasup::supervisor::Value;
use serde::{Deserialize, Serialize};

/// A location or the value of a variable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a string, a whole number or a truth value")]
pub enum Datum {
    Bool(bool),
    Int(i64),
    Name(String),
}

/// A state or a part of one, by the names of automata and variables.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Values(pub BTreeMap<String, Datum>);

impl Values {
    pub fn of(controller: &Controller<'_>) -> Self {
        controller.state().collect()
    }

    /// From words such as `level=3`.
    pub fn parse(words: &[String]) -> Result<Self, String> {
        let pair = |word: &String| match word.split_once('=') {
            Some((name, value)) => Ok((name.to_owned(), Datum::Name(value.to_owned()))),
            None => Err(format!("expected NAME=VALUE, found `{word}`")),
        };
        words.iter().map(pair).collect::<Result<_, _>>().map(Self)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those that are not the same in `before`.
    pub fn changed_from(mut self, before: &Self) -> Self {
        self.0.retain(|name, value| before.0.get(name) != Some(value));
        self
    }

    /// Calls `using` with them in the form that a controller takes.
    pub fn as_pairs<T>(&self, using: impl FnOnce(&[(&str, &str)]) -> T) -> T {
        let texts: Vec<_> = self.0.values().map(Datum::to_string).collect();
        using(&Vec::from_iter(self.0.keys().zip(&texts).map(|(name, text)| (&**name, &**text))))
    }
}

impl<'a> FromIterator<(&'a str, Value<'a>)> for Values {
    fn from_iter<I: IntoIterator<Item = (&'a str, Value<'a>)>>(values: I) -> Self {
        let datum = |value| match value {
            Value::Bool(value) => Datum::Bool(value),
            Value::Int(value) => Datum::Int(value),
            Value::Name(name) => Datum::Name(name.to_owned()),
        };
        Self(values.into_iter().map(|(name, value)| (name.to_owned(), datum(value))).collect())
    }
}

impl std::fmt::Display for Datum {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(out),
            Self::Int(value) => value.fmt(out),
            Self::Name(name) => name.fmt(out),
        }
    }
}

impl std::fmt::Display for Values {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let pairs: Vec<_> =
            self.0.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        out.write_str(&pairs.join(", "))
    }
}
