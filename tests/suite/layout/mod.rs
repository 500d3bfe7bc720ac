//! Holds the sources to the table of modules in `docs/architecture.md`.

mod circles;
mod imports;

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

/// Words that a module's code must not hold, alone, in the plural, or as part of a name.
const FOREIGN_WORDS: [(&str, &[&str]); 2] = [
    ("render", &["aircraft", "causeway", "game", "lantern", "maze", "pillar", "prize", "ring", "trial", "walker"]),
    ("game", &["ash", "egui", "vk", "vulkan", "winit"]),
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each module, with those that it may use.
fn table() -> BTreeMap<String, Vec<String>> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| Module")).take_while(|line| line.starts_with('|'));
    let rows: Vec<Vec<_>> = rows.map(|row| row.trim_matches('|').split('|').map(str::trim).collect()).collect();
    let names = |cell: &str| cell.split('`').skip(1).step_by(2).map(String::from).collect::<Vec<_>>();
    let all: Vec<_> = rows.iter().flat_map(|row| names(row[0])).collect();
    let mut table = BTreeMap::new();
    for row in rows {
        let allowed = if row[2] == "all" { all.clone() } else { names(row[2]) };
        table.extend(names(row[0]).into_iter().map(|module| (module, allowed.clone())));
    }
    table
}

/// Each Rust file below `folder`, by its path from the root, with its code.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(root().join(folder)).unwrap() {
        let path = folder.join(entry.unwrap().file_name());
        if root().join(&path).is_dir() {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let code = without_comments(&fs::read_to_string(root().join(&path)).unwrap());
            found.push((path, code));
        }
    }
    found
}

/// A doc example is written as a user would write it, and may name any public module.
fn without_comments(source: &str) -> String {
    source.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// Names, literals, and every other character but white space on its own. Comments are left out.
fn tokens(code: &str) -> Vec<&str> {
    let is_in_name = |it: char| it.is_alphanumeric() || it == '_';
    let (mut tokens, mut rest) = (Vec::new(), code.trim_start());
    while let Some(first) = rest.chars().next() {
        let name = rest.find(|it| !is_in_name(it)).unwrap_or(rest.len()).max(first.len_utf8());
        let length = literal_length(rest).unwrap_or(name);
        tokens.extend(Some(&rest[..length]).filter(|token| !token.starts_with("//")));
        rest = rest[length..].trim_start();
    }
    tokens
}

/// Of the string, character or comment that `code` starts with.
fn literal_length(code: &str) -> Option<usize> {
    let through = |start: usize, end: &str| Some(start + code[start..].find(end)? + end.len());
    match code.as_bytes() {
        [b'/', b'/', ..] => through(2, "\n").or(Some(code.len())),
        [b'r', b'#', b'"', ..] => through(3, "\"#"),
        [b'r', b'"', ..] => through(2, "\""),
        [b'\'', b'\\', ..] => through(3, "'"),
        [b'\'', _, b'\'', ..] => Some(3),
        [b'"', rest @ ..] => {
            let mut is_escaped = false;
            let is_end = |&byte: &u8| {
                let was_escaped = is_escaped;
                is_escaped = !was_escaped && byte == b'\\';
                !was_escaped && byte == b'"'
            };
            Some(rest.iter().position(is_end)? + 2)
        }
        _ => None,
    }
}

/// What `code` takes from the crate's root, which is `depth` times `super` away.
fn taken_from_root(code: &str, depth: usize) -> BTreeSet<&str> {
    let (tokens, climb) = (tokens(code), ["super", ":", ":"].repeat(depth));
    let prefixes = [&["crate", ":", ":"][..], &["skerry", ":", ":"], &climb];
    let paths = (0..tokens.len()).flat_map(|at| prefixes.map(|prefix| tokens[at..].strip_prefix(prefix)));
    paths.flatten().flat_map(first_segments).collect()
}

/// Of a path, or of each path in a group.
fn first_segments<'a>(path: &[&'a str]) -> Vec<&'a str> {
    let (mut segments, mut nesting, mut is_first) = (Vec::new(), 0, true);
    for &token in path {
        match token {
            "{" => nesting += 1,
            "}" => nesting -= 1,
            "," => is_first = nesting == 1,
            _ if std::mem::take(&mut is_first) => segments.push(token),
            _ => {}
        }
        if nesting == 0 {
            break;
        }
    }
    segments
}

/// In lower case, with `snake_case` and `CamelCase` taken apart.
fn words(code: &str) -> BTreeSet<String> {
    let mut spaced = String::new();
    for (before, letter) in " ".chars().chain(code.chars()).zip(code.chars()) {
        spaced.extend((before.is_lowercase() && letter.is_uppercase()).then_some(' '));
        spaced.push(letter.to_ascii_lowercase());
    }
    spaced.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty()).map(String::from).collect()
}

#[test]
fn the_table_lists_every_module() {
    let entries = fs::read_dir(root().join("src")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut modules: BTreeSet<_> = entries.map(|name| name.into_string().unwrap()).collect();
    modules.retain(|name| !["lib.rs", "main.rs", "builders.rs"].contains(&name.as_str()) && !name.starts_with('.'));
    assert_eq!(modules, table().into_keys().collect());
}

#[test]
fn modules_use_only_what_the_table_allows() {
    let mut faults = Vec::new();
    for (module, allowed) in table() {
        for (path, code) in sources(&Path::new("src").join(&module)) {
            let depth = path.components().count() - 1 - usize::from(path.ends_with("mod.rs"));
            for name in taken_from_root(&code, depth) {
                // An exported macro lies at the root, wherever it is defined.
                let used = if name == "shader_struct" { "gpu" } else { name };
                if used != module && used != "glam" && !allowed.iter().any(|it| it == used) {
                    faults.push(format!("{} uses `{used}`", path.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_renderer_names_nothing_of_the_game_and_the_game_nothing_of_vulkan_or_windows() {
    let mut faults = Vec::new();
    for (module, foreign) in FOREIGN_WORDS {
        for (path, code) in sources(&Path::new("src").join(module)) {
            let found = words(&code).into_iter().filter(|word| foreign.contains(&word.trim_end_matches('s')));
            faults.extend(found.map(|word| format!("{} names `{word}`", path.display())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn uses_are_found_however_they_are_written() {
    let code = without_comments(
        "use crate::{a::{self, x, y::{z, w}}, b,\n c::X as Y,};
         //! use crate::comment;
         pub(crate) fn f() { crate::d::g(x, y); skerry::e::h(); super::sibling(); super::super::f::i(); }
         use crate::*;",
    );
    assert_eq!(taken_from_root(&code, 2), ["*", "a", "b", "c", "d", "e", "f"].into());
    assert_eq!(Vec::from_iter(words("RING_COUNT: LitPillars<String>")), ["count", "lit", "pillars", "ring", "string"]);
}
