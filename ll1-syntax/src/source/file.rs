//! Text files as people save them.

use std::io::Read;
use std::path::Path;

use super::Source;
use crate::limits;

/// Reads the grammar at `path`, which messages will call `name`; or says why it cannot.
pub fn read(path: &Path, name: &str) -> Result<Source, String> {
    // Enough to see that a file is over the limit, even in UTF-32, without reading it all.
    let most = 4 * limits::SOURCE_BYTES as u64 + 8;
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    let text = match read {
        Ok(len) if len as u64 == most => {
            Err(format!("it is over the limit of {} bytes", limits::SOURCE_BYTES))
        }
        Ok(_) => decode(bytes),
        Err(error) => Err(error.to_string()),
    };
    text.map(|text| Source::new(name, &text))
        .map_err(|cause| format!("cannot read `{}`: {cause}", path.display()))
}

/// Decodes UTF-8, UTF-16 or UTF-32, and drops the byte-order mark. A legacy code page cannot be
/// told from another, so it is refused.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let text = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] => utf32(&bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ if is_unmarked_utf16(&bytes, 1) => utf16(&bytes, u16::from_le_bytes)?,
        _ if is_unmarked_utf16(&bytes, 0) => utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).map_err(|error| {
            let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
            let line = bytes[..at].iter().filter(|&&byte| byte == b'\n').count() + 1;
            format!(
                "it is not UTF-8: line {line} has the byte 0x{:02X}, as a legacy code page such \
                 as Windows-1252 would give; save the file as UTF-8",
                bytes[at]
            )
        })?,
    };
    Ok(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))
}

/// Text that is mostly ASCII has, in UTF-16, a zero as the `high` byte of most units.
fn is_unmarked_utf16(bytes: &[u8], high: usize) -> bool {
    let (units, rest) = bytes.as_chunks::<2>();
    let ascii = units.iter().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count();
    rest.is_empty() && units.len() > 1 && ascii * 2 > units.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<_, _>>();
    text.ok().filter(|_| rest.is_empty()).ok_or_else(|| damaged("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| damaged("UTF-32"))
}

fn damaged(encoding: &str) -> String {
    format!("it starts as {encoding} but is damaged or cut short; save the file as UTF-8")
}
