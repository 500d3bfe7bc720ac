//! Where a URI leads: to bytes in itself, or to a file. Never to the network.

use std::path::{Path, PathBuf};

use base64::{
    Engine, alphabet,
    engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig},
};
use percent_encoding::percent_decode_str;

use crate::formats::{Files, search::Search, text::quoted};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

pub(super) enum Target {
    Data(Vec<u8>),
    File(PathBuf),
}

/// Follows a URI that is written in `model`.
pub(super) fn resolve(files: &Files, search: &mut Search, model: &Path, uri: &str) -> Result<Target, String> {
    let is_in_scheme = |it: char| it.is_ascii_alphanumeric() || "+-.".contains(it);
    // One letter is a Windows drive.
    let scheme = uri.split_once(':').filter(|(scheme, _)| scheme.len() > 1 && scheme.chars().all(is_in_scheme));
    let remote = || format!("`{}` is not a local file, and is never fetched", quoted(uri));
    match scheme {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("data") => return data(rest).map(Target::Data),
        Some((scheme, _)) if !scheme.eq_ignore_ascii_case("file") => return Err(remote()),
        None if uri.starts_with("//") => return Err(remote()),
        _ => {}
    }
    // Some exporters leave a percent sign in a name as it is.
    let found =
        [&percent_decode_str(uri).decode_utf8_lossy(), uri].into_iter().find_map(|it| files.find(search, model, it));
    found.map(Target::File).ok_or_else(|| format!("the file `{}` is missing", quoted(uri)))
}

fn data(rest: &str) -> Result<Vec<u8>, String> {
    let (kind, payload) = rest.split_once(',').ok_or("a data URI needs a comma")?;
    if !kind.to_ascii_lowercase().ends_with(";base64") {
        return Ok(percent_decode_str(payload).collect());
    }
    let bare = || percent_decode_str(payload).filter(|it| !it.is_ascii_whitespace()).collect::<Vec<_>>();
    BASE64.decode(payload).or_else(|_| BASE64.decode(bare())).map_err(|error| format!("is not base64: {error}"))
}
