//! Finds the JSON and the binary chunk, in a GLB or in plain text.

use std::{ops::Range, path::Path};

use serde_json::Value;

use crate::formats::{Error, text};

const HEADER_BYTES: usize = 12;

/// Goes by the contents, since extensions lie. Also returns where the binary chunk is, if there is one.
pub(super) fn open(path: &Path, bytes: &[u8]) -> Result<(Value, Option<Range<usize>>), Error> {
    let (json, binary) = match bytes.starts_with(b"glTF") {
        true => chunks(bytes).map_err(|problem| Error::new(path, problem))?,
        false => (0..bytes.len(), None),
    };
    let parsed = serde_json::from_slice(&bytes[json.clone()]).or_else(|_| {
        // glTF asks for plain UTF-8, which an editor may not have kept to.
        let text = text::decode(bytes[json].to_vec()).filter(|text| text.trim_start().starts_with('{'));
        let text = text.ok_or_else(|| Error::new(path, "holds neither JSON nor GLB; is it a glTF model?"))?;
        serde_json::from_str(&text).map_err(|error| Error::at(path, error.line(), format!("bad JSON: {error}")))
    });
    Ok((parsed?, binary))
}

fn chunks(bytes: &[u8]) -> Result<(Range<usize>, Option<Range<usize>>), String> {
    let word = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    let (version, length) = word(4).zip(word(8)).ok_or("is truncated in its GLB header")?;
    if version != 2 {
        return Err(format!("is GLB version {version}; only 2 can be read"));
    }
    let (mut json, mut binary, mut at) = (None, None, HEADER_BYTES);
    while let Some((size, kind)) = word(at).zip(word(at + 4)).filter(|_| at < length && binary.is_none()) {
        let data = at + 8..(at + 8).saturating_add(size);
        if data.end > bytes.len() {
            return Err(format!(
                "is truncated: a GLB chunk ends at byte {}, and the file at {}",
                data.end,
                bytes.len()
            ));
        }
        at = data.end;
        match &(kind as u32).to_le_bytes() {
            b"JSON" => json = json.or(Some(data)),
            b"BIN\0" => binary = Some(data),
            _ => {}
        }
    }
    if binary.is_none() && length > bytes.len() {
        return Err(format!("is truncated: its GLB header says {length} bytes, and it has {}", bytes.len()));
    }
    Ok((json.ok_or("is a GLB with no JSON chunk")?, binary))
}
