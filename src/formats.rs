//! Reading and writing the field's file formats.

pub use omegasup_fleets as fleet;
pub use omegasup_formats::*;
