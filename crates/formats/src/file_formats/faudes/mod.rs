//! libFAUDES generators (`.gen`), also inside the files of DESTool (`.vio`).

mod read;
mod token;
mod write;

pub(crate) use read::{read, read_vio};
pub(crate) use write::write;
