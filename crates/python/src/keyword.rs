//! The text of a keyword argument, judged by the parser of its flag.

use omegasup_frontend::failure::Failure;
use pyo3::prelude::*;

use crate::errors::bad_input;

pub fn parsed<T, E: std::fmt::Display>(
    keyword: &str,
    text: &str,
    parse: impl FnOnce(&str) -> Result<T, E>,
) -> PyResult<T> {
    let refuse = |cause| Failure::input(format!("invalid value `{text}` for `{keyword}`: {cause}"));
    parse(text).map_err(refuse).map_err(bad_input)
}
