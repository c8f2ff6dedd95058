//! A supervisor as an `.osup` file.

mod additions;
mod records;

use self::additions::Additions;
use self::records::Record;
use super::Supervisor;
pub use crate::container::{FORMAT_VERSION, FileError, MAGIC};
use crate::container::{INCONSISTENT, Kind, next};

impl Supervisor {
    /// The contents of an `.osup` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        Kind::Supervisor.seal((Record::of(self), Additions::of(self)))
    }

    /// Reads the contents of an `.osup` file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        let (version, payload) = Kind::Supervisor.open(bytes)?;
        Self::decode(version, payload).ok_or(INCONSISTENT)
    }

    fn decode(version: u32, mut payload: &[u8]) -> Option<Self> {
        let mut supervisor = next::<Record<'_>>(&mut payload)?.supervisor()?;
        if version >= 2 {
            next::<Additions>(&mut payload)?.add_to(&mut supervisor)?;
        }
        payload.is_empty().then_some(supervisor)
    }
}
