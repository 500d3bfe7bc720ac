//! Text as editors and exporters really save it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limits;

const KEYWORDS: [&str; 22] = [
    "v", "vt", "vn", "f", "l", "p", "o", "g", "s", "usemtl", "mtllib", "newmtl", "ka", "kd", "ks", "ke", "ns", "ni",
    "d", "tr", "illum", "bump",
];

/// Decodes by the byte-order mark, else as UTF-16 if it looks so, else each line as UTF-8 if it is that and as
/// Windows-1252 otherwise. Every line then ends in `\n`. None if the bytes are not text.
pub fn decode(bytes: Vec<u8>) -> Option<String> {
    let decode = |encoding: &'static Encoding, bytes: &[u8]| encoding.decode_with_bom_removal(bytes).0.into_owned();
    let mut text = match (Encoding::for_bom(&bytes), &bytes[..]) {
        (Some((marked, _)), _) => decode(marked, &bytes),
        (_, [1..=127, 0, ..]) => decode(UTF_16LE, &bytes),
        (_, [0, 1..=127, ..]) => decode(UTF_16BE, &bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| {
            let lines = error.as_bytes().split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
            lines
                .map(|line| {
                    str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Cow::from)
                })
                .collect()
        }),
    };
    // DOS marks the end of a file with Ctrl-Z, and some exporters pad it with zeroes.
    text.truncate(text.trim_end_matches(['\0', '\x1a']).len());
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // A C string's end sometimes slips into a name.
    if text.contains('\0') {
        text = text.replace("\0\n", "\n");
    }
    (!text.contains('\0')).then_some(text)
}

/// The number of the line on which byte `offset` lies.
pub(super) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// One statement of an OBJ or MTL file, without its comment and with its continuation lines joined.
pub(super) struct Statement<'a> {
    pub line: usize,
    /// The byte at which it starts.
    pub offset: usize,
    text: Cow<'a, str>,
}

impl Statement<'_> {
    /// The keyword and the rest.
    pub fn parts(&self) -> (&str, &str) {
        let (keyword, rest) = self.text.split_once(char::is_whitespace).unwrap_or((&self.text, ""));
        (keyword, rest.trim_start())
    }
}

pub(super) fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = (1..).zip(text.split('\n').map(without_comment)).peekable();
    std::iter::from_fn(move || {
        let (line, first) = lines.find(|(_, line)| !line.is_empty())?;
        let (offset, mut text) = (first.as_ptr().addr() - text.as_ptr().addr(), Cow::from(first));
        while let Some(start) = text.strip_suffix('\\').map(str::len) {
            // A name may end in a backslash, as a folder's does.
            if lines.peek().is_some_and(|next| begins_statement(next.1)) {
                break;
            }
            text.to_mut().truncate(start);
            text.to_mut().extend([" ", lines.next().map_or("", |next| next.1)]);
        }
        if let Cow::Owned(joined) = &mut text {
            *joined = joined.trim().into();
        }
        Some(Statement { line, offset, text })
    })
}

fn begins_statement(line: &str) -> bool {
    let word = line.split_once(char::is_whitespace).map(|(word, _)| word.to_lowercase());
    word.is_some_and(|word| word.starts_with("map_") || KEYWORDS.contains(&word.as_str()))
}

fn without_comment(line: &str) -> &str {
    let line = line.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
    let Some(first_mark) = line.find('#') else { return line.trim_end() };
    let keyword = line[..first_mark].split_whitespace().next().unwrap_or_default().to_lowercase();
    // Names such as "Material #25" are common, so in a name only "# " begins a comment, and not before a number.
    let has_name = ["usemtl", "newmtl", "mtllib", "map_", "bump", "norm"].iter().any(|it| keyword.starts_with(it));
    let begins_comment = |&(at, _): &(usize, &str)| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        let stands_alone = before.ends_with(' ')
            && after.chars().next().is_none_or(char::is_whitespace)
            && !after.trim_start().starts_with(|it: char| it.is_ascii_digit());
        // Microsoft's C library prints what is not a number as `1.#QNAN` or `-1.#IND`.
        if has_name { stands_alone || before.ends_with('\t') } else { !before.ends_with("1.") }
    };
    line[..line.match_indices('#').find(begins_comment).map_or(line.len(), |(at, _)| at)].trim_end()
}

/// A finite number, with a decimal point or a decimal comma. A comma after it only parts it from the next.
pub(super) fn number(word: &str) -> Result<f64, String> {
    let parsed = word.parse().or_else(|_| word.strip_suffix(',').unwrap_or(word).replacen(',', ".", 1).parse());
    let number = parsed.ok().filter(|number: &f64| number.is_finite());
    match number {
        Some(number) if number.abs() <= limits::COORDINATE => Ok(number),
        Some(_) => Err(format!("`{}` is beyond the limit of {:e}", quoted(word), limits::COORDINATE)),
        None => Err(format!("`{}` is not a finite number", quoted(word))),
    }
}

/// A word from a file, cut short and made harmless to a terminal, for a message.
pub(super) fn quoted(word: &str) -> String {
    word.chars().take(80).map(|it| if it.is_control() { char::REPLACEMENT_CHARACTER } else { it }).collect()
}
