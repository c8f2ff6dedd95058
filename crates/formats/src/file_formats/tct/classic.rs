//! The binary `.DES` files of the 32-bit and 64-bit TCT programs.

use super::des::Des;

const SIGNATURE: &[u8] = b"\x1AZ8^0L;";
const LITTLE_ENDIAN: [u8; 4] = [0x55, 0xAA, 0x00, 0xFF];
const END_OF_LIST: i64 = -1;

/// What follows the opening text and the signature.
pub(super) fn body(bytes: &[u8]) -> Option<&[u8]> {
    let end_of_text = bytes.iter().take(1024).position(|&byte| byte == SIGNATURE[0])?;
    bytes[end_of_text..].strip_prefix(SIGNATURE)
}

struct Cursor<'a> {
    rest: &'a [u8],
    wide: bool,
}

impl Cursor<'_> {
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], String> {
        let (bytes, rest) = self.rest.split_first_chunk().ok_or("this TCT file is cut short")?;
        self.rest = rest;
        Ok(*bytes)
    }

    fn integer(&mut self) -> Result<i64, String> {
        Ok(match self.wide {
            true => i64::from_le_bytes(self.bytes()?),
            false => i32::from_le_bytes(self.bytes()?).into(),
        })
    }

    fn list_entry(&mut self) -> Result<Option<i64>, String> {
        Ok(Some(self.integer()?).filter(|&entry| entry != END_OF_LIST))
    }

    /// An event and a target.
    fn transition(&mut self) -> Result<(u64, i64), String> {
        const TARGET_BITS: u32 = 22;
        if !self.wide {
            let packed = u32::from_le_bytes(self.bytes()?);
            return Ok(((packed >> TARGET_BITS).into(), (packed % (1 << TARGET_BITS)).into()));
        }
        let target = self.integer()?;
        // The other six bytes are padding that TCT never clears.
        let [low, high, ..] = self.bytes::<8>()?;
        Ok((u16::from_le_bytes([low, high]).into(), target))
    }
}

pub(super) fn read(body: &[u8]) -> Result<Des, String> {
    let mut cursor = Cursor { rest: body, wide: false };
    cursor.wide = match cursor.bytes()? {
        [b'1'] => false,
        [b'2'] => true,
        _ => return Err("this version of TCT's format is not known".into()),
    };
    if cursor.bytes()? != LITTLE_ENDIAN {
        return Err("this TCT file is damaged, or from a big-endian machine".into());
    }
    // The block's type and length: the length is garbage in 64-bit files.
    cursor.bytes::<8>()?;
    let mut des = Des::new(cursor.integer()?, cursor.integer()?)?;
    while let Some(state) = cursor.list_entry()? {
        des.marked.push(des.state(state)?);
    }
    while let Some(source) = cursor.list_entry()? {
        let source = des.state(source)?;
        for _ in 0..u16::from_le_bytes(cursor.bytes()?) {
            let (event, target) = cursor.transition()?;
            des.transitions.push((source, event, des.state(target)?, None));
        }
    }
    des.vocal = cursor.list_entry()?.is_some();
    Ok(des)
}
