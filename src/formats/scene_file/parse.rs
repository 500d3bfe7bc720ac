//! From a scene file's text to its tables, with errors in an author's terms.

use std::{path::Path, sync::Arc};

use serde::Deserialize;
use toml::Spanned;

use super::{
    batches::{self, Batch},
    schema,
};
use crate::{
    formats::{Error, text::line_at},
    scene::parallel,
};

pub(super) const VERSION: i64 = 1;

const BATCH_BYTES: usize = 32 << 10;
/// How many are shared among the cores at a time.
const BATCHES_PER_GROUP: usize = 32;

pub(super) type Objects = Vec<Arc<Spanned<schema::Object>>>;

pub(super) fn parse(path: &Path, text: &str) -> Result<schema::File, Error> {
    gather(parse_lazily(path, text)?)
}

/// All but the objects, and then the objects in order, each group parsed only when it is asked for.
pub(super) fn parse_lazily(
    path: &Path,
    text: &str,
) -> Result<(schema::File, impl Iterator<Item = Result<Objects, Error>>), Error> {
    parse_in(path, text, batches::find(text, BATCH_BYTES))
}

fn gather(
    (mut file, mut groups): (schema::File, impl Iterator<Item = Result<Objects, Error>>),
) -> Result<schema::File, Error> {
    groups.try_for_each(|group| group.map(|objects| file.object.extend(objects))).map(|()| file)
}

fn parse_in(
    path: &Path,
    text: &str,
    batches: Vec<Batch>,
) -> Result<(schema::File, impl Iterator<Item = Result<Objects, Error>>), Error> {
    let mut file = parse_rest(path, text, &batches::blanked(text, &batches))?;
    let mut others = std::mem::take(&mut file.object).into_iter().peekable();
    let groups = (0..=batches.len()).step_by(BATCHES_PER_GROUP).map(move |first| {
        let (group, later) = batches[first..].split_at(BATCHES_PER_GROUP.min(batches.len() - first));
        let end = later.first().map_or(text.len(), |next| next.bytes.start);
        let mut objects: Objects = std::iter::from_fn(|| others.next_if(|it| it.span().start < end)).collect();
        objects.extend(parallel::map(group, |batch| parse_batch(path, text, batch))?.into_iter().flatten());
        objects.sort_by_key(|object| object.span().start);
        Ok(objects)
    });
    Ok((file, groups))
}

fn parse_batch(path: &Path, text: &str, batch: &Batch) -> Result<Objects, Error> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Tables {
        object: Vec<Spanned<schema::Object>>,
    }

    // An empty object follows, so that whatever the last leaves open is reported as it is in the whole text.
    let [before, after] = if batch.is_inline { ["object = [", "{}]"] } else { ["", "[[object]]"] };
    let in_text = |offset: usize| batch.bytes.start + offset.saturating_sub(before.len());
    let parsed = toml::from_str::<Tables>(&[before, &text[batch.bytes.clone()], after].concat());
    let mut objects = parsed
        .map_err(|error| describe(path, text, in_text(error.span().unwrap_or_default().start), error.message()))?
        .object;
    objects.pop();
    let moved = |it: Spanned<_>| Spanned::new(in_text(it.span().start)..in_text(it.span().end), it.into_inner());
    Ok(objects.into_iter().map(moved).map(Arc::new).collect())
}

fn parse_rest(path: &Path, text: &str, rest: &str) -> Result<schema::File, Error> {
    let check = |version: &Spanned<i64>| match *version.get_ref() {
        VERSION => Ok(()),
        other => {
            let problem = format!("this is format version {other}; this program reads version {VERSION}");
            Err(Error::at(path, line_at(text, version.span().start), problem))
        }
    };
    let file = toml::from_str::<schema::File>(rest).or_else(|error| {
        if let Ok(header) = toml::from_str::<schema::Header>(rest) {
            check(&header.version)?;
        }
        Err(describe(path, text, error.span().unwrap_or_default().start, error.message()))
    })?;
    check(&file.version).map(|()| file)
}

fn describe(path: &Path, text: &str, offset: usize, message: &str) -> Error {
    let line = line_at(text, offset);
    let has_odd_space = text.lines().nth(line - 1).unwrap_or_default().contains('\u{a0}');
    let hint = if has_odd_space { "; the line has a no-break space, which TOML does not allow" } else { "" };
    Error::at(path, line, explain(message) + hint)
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

#[cfg(test)]
mod tests {
    use super::*;

    const TABLES: &str = "version = 1\n[[object]]\n[[object]]\nname = '''\n[[object]]\né'''\n  [[ object ]] # [[light]]\n\
        scale = [\n1, 2, 3]\n[[object.material]]\nmetallic = 1\n[[object]]\nsides = 4\n[[object]]\n[[light]]\nrange = 2\n\
        [['object'.material]]\n[[object]]\n[[object]]\nunlit = true\n[[object]]\n[camera]\nfov = 9\n";
    const INLINE: &str = "version = 1\nobject = [{}, { sides = 3 },\n{ name = '}, {' }, # {\n\
        { material = [{}, {}], scale = [1, 2, 3] },\n{ sides = 5 }]\nlight = [{}, {}, {}, {}]\n[camera]\nfov = 9\n";

    /// With the spans, which equality leaves out.
    fn outcome(text: &str, batches: Vec<Batch>) -> Result<String, String> {
        let parsed = parse_in(Path::new("s.toml"), text, batches).and_then(gather);
        parsed.map(|file| format!("{file:?}")).map_err(|error| error.to_string())
    }

    #[test]
    fn batches_give_the_tables_and_the_errors_of_the_whole_text_whichever_character_is_lost() {
        for (text, lifted) in [(TABLES, 4), (INLINE, 2)] {
            assert_eq!((batches::find(text, 1).len(), outcome(text, Vec::new()).err()), (lifted, None));
            let damaged = text.char_indices().map(|(at, it)| [&text[..at], &text[at + it.len_utf8()..]].concat());
            for text in damaged.chain([text.into()]) {
                let whole = outcome(&text, Vec::new());
                for length in [1, BATCH_BYTES] {
                    assert_eq!(outcome(&text, batches::find(&text, length)), whole, "{text}");
                }
            }
        }
    }

    #[test]
    fn objects_keep_their_order_over_any_number_of_groups() {
        let object =
            |index| format!("[[object]]\nname = '{index}'\n{}", if index % 20 == 19 { "[[light]]\n" } else { "" });
        for count in 30..80 {
            let text = format!("version = 1\n{}", (0..count).map(object).collect::<String>());
            let file = parse_in(Path::new(""), &text, batches::find(&text, 1)).and_then(gather).unwrap();
            assert!(
                file.object.iter().map(|it| it.get_ref().name.clone().unwrap()).eq((0..count).map(|it| it.to_string()))
            );
        }
    }

    #[test]
    fn the_parser_is_never_given_much_of_a_large_file_and_a_slip_deep_in_it_has_its_line() {
        let objects = "[[object]]\nposition = [1, 2, 3]\n".repeat(2000);
        let text = format!("version = 1\n{objects}[[object]]\npositon = [0, 0, 0]\n{objects}");
        let batches = batches::find(&text, BATCH_BYTES);
        assert!(batches.iter().all(|batch| batch.bytes.len() < BATCH_BYTES + 100));
        assert!(batches::blanked(&text, &batches).replace(' ', "").len() < 100);
        let error = outcome(&text, batches).unwrap_err();
        assert_eq!(error, "s.toml:4003: unknown key `positon`; the nearest known key is `position`");
    }
}
