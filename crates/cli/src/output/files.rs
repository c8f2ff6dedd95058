//! The files of the one command that this process runs.

use std::sync::{Arc, LazyLock};

use omegasup_frontend::files::Files;

use crate::process::signals::Caught;

pub static FILES: LazyLock<Arc<Files>> =
    LazyLock::new(|| Files::new(|| Box::new(Caught::new())).into());
