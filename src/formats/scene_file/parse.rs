//! From a scene file's text to its tables, with errors in an author's terms.

use std::path::Path;

use toml::Spanned;

use super::schema;
use crate::formats::{Error, text::line_at};

pub(super) const VERSION: i64 = 1;

pub(super) fn parse(path: &Path, text: &str) -> Result<schema::File, Error> {
    let check = |version: &Spanned<i64>| match *version.get_ref() {
        VERSION => Ok(()),
        other => {
            let problem = format!("this is format version {other}; this program reads version {VERSION}");
            Err(Error::at(path, line_at(text, version.span().start), problem))
        }
    };
    let file = toml::from_str::<schema::File>(text).or_else(|error| {
        if let Ok(header) = toml::from_str::<schema::Header>(text) {
            check(&header.version)?;
        }
        let line = line_at(text, error.span().unwrap_or_default().start);
        let has_odd_space = text.lines().nth(line - 1).unwrap_or_default().contains('\u{a0}');
        let hint = if has_odd_space { "; the line has a no-break space, which TOML does not allow" } else { "" };
        Err(Error::at(path, line, explain(error.message()) + hint))
    })?;
    check(&file.version).map(|()| file)
}

/// Puts serde's messages in a scene author's terms, and suggests the nearest known name.
fn explain(message: &str) -> String {
    if message == "missing field `version`" {
        return format!("a scene file begins with `version = {VERSION}`");
    }
    let noun =
        [("unknown field", "key"), ("unknown variant", "value")].into_iter().find(|it| message.starts_with(it.0));
    let Some(((_, noun), (given, known))) = noun.zip(message.rsplit_once("`, expected ")) else {
        return message.replace("expected f64", "expected a number");
    };
    let given = given.split_once('`').map_or(given, |(_, name)| name);
    let known = known.split('`').skip(1).step_by(2);
    let nearness = |name: &&str| strsim::normalized_damerau_levenshtein(name, &given.to_lowercase());
    match known.max_by(|one, other| nearness(one).total_cmp(&nearness(other))) {
        Some(nearest) => format!("unknown {noun} `{given}`; the nearest known {noun} is `{nearest}`"),
        None => message.into(),
    }
}
