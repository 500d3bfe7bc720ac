//! Finds stretches of a scene file's objects that can be parsed on their own. A TOML parser takes some forty bytes of
//! memory for each byte that it is given at once.

use std::ops::Range;

use toml_parser::{Source, lexer::TokenKind};

/// Whole objects. Those before and after it are objects of the same list, so the text means the same without it.
pub(super) struct Batch {
    pub bytes: Range<usize>,
    /// Whether they are in `object = [...]`, and not `[[object]]` tables.
    pub is_inline: bool,
}

/// Each is about `length` bytes. Whatever is unusual is left out of them, which costs only memory.
pub(super) fn find(text: &str, length: usize) -> Vec<Batch> {
    let mut run = Run { batches: Vec::new(), length, last_start: 0, objects: 0 };
    let (mut depth, mut starts_line, mut previous) = (0_usize, true, TokenKind::Newline);
    let (mut is_at_root, mut is_in_list) = (true, false);
    for token in Source::new(text).lex() {
        let (kind, at) = (token.kind(), token.span().start());
        match kind {
            TokenKind::Whitespace | TokenKind::Comment => continue,
            TokenKind::Newline => {
                starts_line = true;
                continue;
            }
            // No value can look like this header, so it is one even after a bracket that was left open.
            TokenKind::LeftSquareBracket if starts_line && begins_with(&text[at..], &["[[", "object", "]]"]) => {
                if std::mem::take(&mut is_at_root) {
                    run.end();
                }
                run.begin_object(at, false);
                depth = 0;
            }
            TokenKind::LeftSquareBracket if starts_line && depth == 0 => {
                if is_at_root || !["[[", "["].into_iter().any(|open| begins_with(&text[at..], &[open, "object", "."])) {
                    run.end();
                }
                is_at_root = false;
            }
            _ if starts_line && depth == 0 && is_at_root => {
                is_in_list = begins_with(&text[at..], &["object", "=", "["]);
                run.end();
            }
            TokenKind::LeftCurlyBracket if is_at_root && is_in_list && depth == 1 && previous == TokenKind::Comma => {
                run.begin_object(at, true);
            }
            _ => {}
        }
        match kind {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => depth += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => depth = depth.saturating_sub(1),
            _ => {}
        }
        (starts_line, previous) = (false, kind);
    }
    run.batches
}

/// The text with spaces for its batches, so that all else stays where it is.
pub(super) fn blanked(text: &str, batches: &[Batch]) -> String {
    let mut rest = String::with_capacity(text.len());
    for batch in batches {
        rest.push_str(&text[rest.len()..batch.bytes.start]);
        rest.push_str(&" ".repeat(batch.bytes.len()));
    }
    rest.push_str(&text[rest.len()..]);
    rest
}

fn begins_with(text: &str, parts: &[&str]) -> bool {
    parts.iter().try_fold(text, |rest, part| rest.trim_start_matches([' ', '\t']).strip_prefix(part)).is_some()
}

/// Objects in a row. The first and the last stay in the text, where they meet any other table that concerns them.
struct Run {
    batches: Vec<Batch>,
    length: usize,
    last_start: usize,
    objects: usize,
}

impl Run {
    fn begin_object(&mut self, at: usize, is_inline: bool) {
        self.objects += 1;
        let start = std::mem::replace(&mut self.last_start, at);
        if self.objects <= 2 {
            return;
        }
        match self.batches.last_mut().filter(|last| last.bytes.end == start && last.bytes.len() < self.length) {
            Some(last) => last.bytes.end = at,
            None => self.batches.push(Batch { bytes: start..at, is_inline }),
        }
    }

    fn end(&mut self) {
        self.objects = 0;
    }
}
