//! libFAUDES generators (`.gen`).

mod read;
mod token;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
