//! Text as editors and exporters really save it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes by the byte-order mark, else as UTF-16 if it looks so, as UTF-8 if it is that, and as
/// Windows-1252 otherwise. Every line then ends in `\n`. None if the bytes are not text.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (_, [1..=127, 0, ..]) => UTF_16LE,
        (_, [0, 1..=127, ..]) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, _) = encoding.decode_with_bom_removal(bytes);
    // DOS marks the end of a file with Ctrl-Z, and some exporters pad it with zeroes.
    let text = text.trim_end_matches(['\0', '\x1a']);
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The number of the line on which byte `offset` lies.
pub(super) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// One statement of an OBJ or MTL file, without its comment and with its continuation lines joined.
pub(super) struct Statement<'a> {
    pub line: usize,
    text: Cow<'a, str>,
}

impl Statement<'_> {
    /// The keyword and the rest.
    pub fn parts(&self) -> (&str, &str) {
        let (keyword, rest) = self.text.split_once(char::is_whitespace).unwrap_or((&self.text, ""));
        (keyword, rest.trim())
    }
}

pub(super) fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = (1..).zip(text.lines().map(without_comment)).filter(|(_, line)| !line.is_empty());
    std::iter::from_fn(move || {
        let (line, first) = lines.next()?;
        let mut text = Cow::from(first);
        while text.ends_with('\\') {
            text.to_mut().pop();
            text.to_mut().extend([" ", lines.next().map_or("", |next| next.1)]);
        }
        Some(Statement { line, text })
    })
}

fn without_comment(line: &str) -> &str {
    let line = line.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
    // Names such as "Material #25" are common, so in a name only "# " begins a comment.
    let has_name = ["usemtl", "newmtl", "mtllib", "map_"].iter().any(|keyword| line.starts_with(keyword));
    let end = if has_name { line.find(" # ").or(line.find("\t#")) } else { line.find('#') };
    line[..end.unwrap_or(line.len())].trim_end()
}

/// Checks that `text` is finite numbers, and returns how many.
pub(super) fn count_numbers(text: &str) -> Result<usize, String> {
    text.split_whitespace().try_fold(0, |count, word| match word.parse::<f32>() {
        Ok(number) if number.is_finite() => Ok(count + 1),
        _ if word.replace(',', ".").parse::<f32>().is_ok_and(f32::is_finite) => {
            Err(format!("`{word}` has a decimal comma; write it with a point"))
        }
        _ => Err(format!("`{word}` is not a finite number")),
    })
}
