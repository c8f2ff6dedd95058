//! What all handling of text shares: files, their encodings, messages that point into them, and limits.

mod decode;
pub(crate) mod diagnostic;
pub(crate) mod limits;
pub(crate) mod names;
pub(crate) mod render;
pub(crate) mod source;
pub(crate) mod xml;
