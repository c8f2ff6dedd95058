//! Locations and values, between Python and a controller.

use std::collections::BTreeMap;

use omegasup::supervisor::Value;
use omegasup_frontend::values::{Datum, Values};
use pyo3::prelude::*;
use pyo3::types::PyDict;

#[derive(FromPyObject)]
pub enum Given {
    #[pyo3(annotation = "bool")]
    Bool(bool),
    #[pyo3(annotation = "int")]
    Int(i64),
    #[pyo3(annotation = "str")]
    Name(String),
}

pub type Assignment = Option<BTreeMap<String, Given>>;

pub fn from_python(values: Assignment) -> Values {
    let datum = |value| match value {
        Given::Bool(value) => Datum::Bool(value),
        Given::Int(value) => Datum::Int(value),
        Given::Name(name) => Datum::Name(name),
    };
    Values(values.into_iter().flatten().map(|(name, value)| (name, datum(value))).collect())
}

pub fn to_python<'a, 'py>(
    py: Python<'py>,
    values: impl Iterator<Item = (&'a str, Value<'a>)>,
) -> PyResult<Bound<'py, PyDict>> {
    let dictionary = PyDict::new(py);
    for (name, value) in values {
        match value {
            Value::Bool(value) => dictionary.set_item(name, value),
            Value::Int(value) => dictionary.set_item(name, value),
            Value::Name(value) => dictionary.set_item(name, value),
        }?;
    }
    Ok(dictionary)
}

/// The names whose flag is set.
pub fn those_met<'a>(
    names: impl Iterator<Item = &'a str>,
    met: impl Iterator<Item = bool>,
) -> Vec<&'a str> {
    names.zip(met).filter_map(|(name, met)| met.then_some(name)).collect()
}
