//! The `.osup` file: its header, and the records that both kinds of payload have. They are the
//! format of docs/reference/formats.md, so they change only with a new version.

use std::borrow::Cow;

use omegasup_encoding::{Slot, SlotKind, Values};
use omegasup_symbolic_ops::Bit;
use serde::{Deserialize, Serialize};

/// The first bytes of a supervisor file. The last four show damage by text conversion.
pub const MAGIC: [u8; 8] = *b"OSUP\r\n\x1a\n";
/// The version of the format that is written.
pub const FORMAT_VERSION: u32 = 2;
/// The first bytes of the file of a GR(1) controller.
pub const CONTROLLER_MAGIC: [u8; 8] = *b"OSUC\r\n\x1a\n";
/// The version of that format that is written.
pub const CONTROLLER_FORMAT_VERSION: u32 = 1;

/// Why bytes are no supervisor, or no GR(1) controller.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// They do not start with [`MAGIC`].
    #[error("this is no supervisor file: it does not start as an .osup file does")]
    NotASupervisor,
    /// A later release wrote them, in this version of the format.
    #[error(
        "the file has format version {0}, and this omegasup reads up to version {FORMAT_VERSION}: upgrade it"
    )]
    Newer(u32),
    /// They end early.
    #[error("the supervisor file is truncated")]
    Truncated,
    /// They were changed.
    #[error("the supervisor file is damaged: {0}")]
    Damaged(&'static str),
    /// They hold a GR(1) controller where a supervisor is needed.
    #[error("this is the controller of a GR(1) specification, and no supervisor of events")]
    IsController,
    /// They hold a supervisor where a GR(1) controller is needed.
    #[error("this is a supervisor of events, and no controller of a GR(1) specification")]
    IsSupervisor,
    /// A later release wrote them, in this version of the format for GR(1) controllers.
    #[error(
        "the controller has format version {0}, and this omegasup reads up to version {CONTROLLER_FORMAT_VERSION}: upgrade it"
    )]
    NewerController(u32),
}

pub(crate) const INCONSISTENT: FileError = FileError::Damaged("its contents are inconsistent");

/// What a file holds.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Supervisor,
    Controller,
}

fn config() -> impl bincode::config::Config {
    bincode::config::standard()
}

impl Kind {
    fn magic_and_version(self) -> ([u8; 8], u32) {
        match self {
            Self::Supervisor => (MAGIC, FORMAT_VERSION),
            Self::Controller => (CONTROLLER_MAGIC, CONTROLLER_FORMAT_VERSION),
        }
    }

    /// The file with these records, in the newest version.
    pub fn seal(self, records: impl Serialize) -> Vec<u8> {
        let payload = bincode::serde::encode_to_vec(records, config())
            .expect("the records hold nothing that bincode cannot encode");
        let (magic, version) = self.magic_and_version();
        let (length, checksum) = (payload.len() as u64, crc32fast::hash(&payload));
        [
            &magic[..],
            &version.to_le_bytes(),
            &length.to_le_bytes(),
            &checksum.to_le_bytes(),
            &payload,
        ]
        .concat()
    }

    /// The version and the payload of a file.
    pub fn open(self, bytes: &[u8]) -> Result<(u32, &[u8]), FileError> {
        let (magic, newest) = self.magic_and_version();
        let mut rest = bytes.strip_prefix(&magic).ok_or_else(|| match bytes {
            _ if bytes.starts_with(&MAGIC) => FileError::IsSupervisor,
            _ if bytes.starts_with(&CONTROLLER_MAGIC) => FileError::IsController,
            [_, ..] if MAGIC.starts_with(bytes) || CONTROLLER_MAGIC.starts_with(bytes) => {
                FileError::Truncated
            }
            _ => FileError::NotASupervisor,
        })?;
        let version = u32::from_le_bytes(take(&mut rest)?);
        match self {
            _ if version == 0 => return Err(FileError::Damaged("its version is 0")),
            _ if version <= newest => {}
            Self::Supervisor => return Err(FileError::Newer(version)),
            Self::Controller => return Err(FileError::NewerController(version)),
        }
        let (length, checksum) =
            (u64::from_le_bytes(take(&mut rest)?), u32::from_le_bytes(take(&mut rest)?));
        if (rest.len() as u64) < length {
            return Err(FileError::Truncated);
        }
        if rest.len() as u64 > length || crc32fast::hash(rest) != checksum {
            return Err(FileError::Damaged("its checksum does not match"));
        }
        Ok((version, rest))
    }
}

/// Takes the first record off a payload.
pub(crate) fn next<'a, T: serde::Deserialize<'a>>(payload: &mut &'a [u8]) -> Option<T> {
    let (record, used) = bincode::serde::borrow_decode_from_slice(payload, config()).ok()?;
    *payload = &payload[used..];
    Some(record)
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], FileError> {
    let (first, rest) = bytes.split_first_chunk().ok_or(FileError::Truncated)?;
    *bytes = rest;
    Ok(*first)
}

/// Text is borrowed from the file, so that no length in it can cause an allocation.
#[derive(Serialize, Deserialize)]
pub(crate) struct Text<'a>(#[serde(borrow)] pub Cow<'a, str>);

#[derive(Serialize, Deserialize)]
pub(crate) struct SlotRecord<'a> {
    #[serde(borrow)]
    name: Text<'a>,
    values: ValuesRecord<'a>,
    bits: Vec<u16>,
}

#[derive(Serialize, Deserialize)]
enum ValuesRecord<'a> {
    Bool,
    Range(i64, i64),
    Literals(#[serde(borrow)] Vec<Text<'a>>),
    Locations(#[serde(borrow)] Vec<Text<'a>>),
    Tracker(#[serde(borrow)] Vec<Text<'a>>),
}

pub(crate) fn text(text: &str) -> Text<'_> {
    Text(text.into())
}

pub(crate) fn numbers(bits: &[Bit]) -> Vec<u16> {
    bits.iter().map(|bit| bit.0).collect()
}

impl<'a> SlotRecord<'a> {
    pub fn of(slot: &'a Slot) -> Self {
        let values = match &slot.values {
            Values::Bool => ValuesRecord::Bool,
            Values::Range(low, high) => ValuesRecord::Range(*low, *high),
            Values::Names(names) => {
                let names = names.iter().map(|name| text(name)).collect();
                match slot.kind {
                    SlotKind::Variable => ValuesRecord::Literals(names),
                    SlotKind::Location => ValuesRecord::Locations(names),
                    SlotKind::Tracker => ValuesRecord::Tracker(names),
                }
            }
        };
        Self { name: text(&slot.name), values, bits: numbers(&slot.bits) }
    }

    pub fn slot(self) -> Slot {
        let named =
            |names: Vec<Text<'_>>| Values::Names(names.into_iter().map(|it| it.0.into()).collect());
        let (kind, values) = match self.values {
            ValuesRecord::Bool => (SlotKind::Variable, Values::Bool),
            ValuesRecord::Range(low, high) => (SlotKind::Variable, Values::Range(low, high)),
            ValuesRecord::Literals(names) => (SlotKind::Variable, named(names)),
            ValuesRecord::Locations(names) => (SlotKind::Location, named(names)),
            ValuesRecord::Tracker(names) => (SlotKind::Tracker, named(names)),
        };
        Slot {
            name: self.name.0.into(),
            kind,
            values,
            bits: self.bits.into_iter().map(Bit).collect(),
        }
    }
}
