//! The limits that the package passes with a call.

use omegasup_frontend::limits::{self, parse_seconds, parse_size, parse_threads};
use pyo3::prelude::*;

use crate::keyword::parsed;
use crate::running::Call;

/// Each as the text of its flag, so that one parser judges both.
#[derive(FromPyObject)]
pub struct Limits(Option<String>, Option<String>, Option<String>);

impl Limits {
    pub const NONE: Self = Self(None, None, None);

    pub fn call(self) -> PyResult<Call> {
        Call::new(limits::Limits {
            timeout: self.0.map(|it| parsed("timeout", &it, parse_seconds)).transpose()?,
            max_memory: self.1.map(|it| parsed("max_memory", &it, parse_size)).transpose()?,
            threads: self.2.map(|it| parsed("threads", &it, parse_threads)).transpose()?,
        })
    }
}
