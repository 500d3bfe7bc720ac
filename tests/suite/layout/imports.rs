//! Which file imports which, and the circles among them.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    path::{Path, PathBuf},
};

use super::tokens;

type Segments<'a> = Vec<&'a str>;

/// For each file, the files that define what it names.
pub type Imports<'a> = BTreeMap<&'a Path, BTreeSet<&'a Path>>;

/// Bindings can lead round in a ring, as `use image::image` does.
const MAX_HOPS: usize = 16;

#[derive(Default)]
struct File<'a> {
    /// Every path in it, in `use` or in code.
    paths: Vec<Segments<'a>>,
    /// What its `use` declarations bind, re-exports included.
    bindings: BTreeMap<&'a str, Segments<'a>>,
    globs: Vec<Segments<'a>>,
    names: BTreeSet<&'a str>,
    defined: BTreeSet<&'a str>,
}

/// `src/a/b.rs` and `src/a/b/mod.rs` are both `a::b`. The library and the binary share the root.
fn module_of(path: &Path) -> Segments<'_> {
    let segments = path.iter().skip(1).map(|it| it.to_str().unwrap().trim_end_matches(".rs"));
    let segments: Vec<_> = segments.filter(|segment| *segment != "mod").collect();
    if matches!(segments[..], ["lib" | "main"]) { Vec::new() } else { segments }
}

fn is_name(token: &str) -> bool {
    token.starts_with(|it: char| it.is_alphabetic() || it == '_')
}

impl<'a> File<'a> {
    fn read(&mut self, code: &'a str) {
        let tokens = tokens(code);
        // For each open brace, whether it is an inline module's.
        let (mut braces, mut at) = (Vec::new(), 0);
        while at < tokens.len() {
            let depth = braces.iter().filter(|is_module| **is_module).count();
            let mut length = 1;
            match tokens[at..] {
                ["{", ..] => braces.push(at >= 2 && tokens[at - 2] == "mod"),
                ["}", ..] => drop(braces.pop()),
                // `pub(in path)` imports nothing.
                ["(", "in", ..] => length = tokens[at..].iter().position(|token| *token == ")").unwrap(),
                ["use", first, ..] if first != "<" => {
                    length = tokens[at..].iter().position(|token| *token == ";").unwrap();
                    self.read_use(&tokens[at + 1..at + length], depth);
                }
                ["const" | "enum" | "fn" | "struct" | "trait" | "type", name, ..] => {
                    self.defined.insert(name);
                }
                [first, ":", ":", ..] if is_name(first) => {
                    while matches!(tokens[at + length..], [":", ":", next, ..] if is_name(next)) {
                        length += 3;
                    }
                    self.paths.push(from_file(tokens[at..at + length].iter().copied().step_by(3).collect(), depth));
                }
                _ => {}
            }
            self.names.insert(tokens[at]);
            at += length;
        }
    }

    fn read_use(&mut self, tree: &[&'a str], depth: usize) {
        let (mut groups, mut path) = (vec![0], Vec::new());
        for &token in tree.iter().chain(&[","]).filter(|token| **token != ":") {
            match token {
                "{" => groups.push(path.len()),
                "," | "}" => {
                    if path.len() > groups[groups.len() - 1] {
                        self.bind(from_file(path.clone(), depth));
                    }
                    groups.truncate(groups.len() - usize::from(token == "}"));
                    path.truncate(groups[groups.len() - 1]);
                }
                _ => path.push(token),
            }
        }
    }

    fn bind(&mut self, leaf: Segments<'a>) {
        let (path, name) = match leaf[..] {
            [ref path @ .., "as", name] => (path, name),
            [ref path @ .., "*"] => (path, "*"),
            [.., name, "self"] | [.., name] => (&leaf[..], name),
            [] => return,
        };
        match name {
            "*" => self.globs.push(path.into()),
            _ => drop(self.bindings.entry(name).or_insert(path.into())),
        }
        self.paths.push(path.into());
    }
}

/// A path written `depth` inline modules deep, as the file itself would write it.
fn from_file(mut path: Segments<'_>, depth: usize) -> Segments<'_> {
    path.iter_mut().take(depth).take_while(|segment| **segment == "super").for_each(|segment| *segment = "self");
    path
}

struct Modules<'a>(BTreeMap<Segments<'a>, File<'a>>);

impl<'a> Modules<'a> {
    /// The module that defines what `path` names in `module`; none if that is another crate's, or local.
    fn resolve(&self, module: &[&'a str], path: &[&'a str], hops: usize) -> Option<Segments<'a>> {
        let Some((&name, rest)) = path.split_first() else { return Some(module.into()) };
        let (file, child) = (self.0.get(module).filter(|_| hops < MAX_HOPS)?, [module, &[name]].concat());
        let follow = |to: &[&'a str], rest: &[&'a str]| self.resolve(module, &[to, rest].concat(), hops + 1);
        let enter = |inner: &[&'a str]| self.resolve(inner, rest, hops).or_else(|| Some(inner.into()));
        match name {
            "crate" | "skerry" => enter(&[]),
            "self" => enter(module),
            "super" => enter(module.split_last()?.1),
            _ if self.0.contains_key(&child) => enter(&child),
            _ if file.bindings.contains_key(name) => follow(&file.bindings[name], rest),
            _ => file.globs.iter().filter(|glob| glob[0] != name).find_map(|glob| {
                let source = follow(glob, &[]).filter(|source| source != module)?;
                let defines = self.0[&source].defined.contains(name);
                self.resolve(&source, path, hops + 1).or(defines.then_some(source))
            }),
        }
    }
}

/// A name that is re-exported counts as imported from the file that defines it.
pub fn imports(sources: &[(PathBuf, String)]) -> Imports<'_> {
    let (mut modules, mut files) = (Modules(BTreeMap::new()), BTreeMap::new());
    for (path, code) in sources {
        modules.0.entry(module_of(path)).or_default().read(code);
        files.insert(module_of(path), path.as_path());
    }
    let imported = |(module, file): (&Segments<'_>, &File<'_>)| {
        // Under a glob, any name may be an import.
        let bare = file.names.iter().filter(|_| !file.globs.is_empty()).map(std::slice::from_ref);
        let paths = file.paths.iter().map(Vec::as_slice).chain(bare.filter(|name| is_item(name[0])));
        let found = paths.filter_map(|path| modules.resolve(module, path, 0)).filter(|found| found != module);
        found.map(|found| files[&found]).collect()
    };
    modules.0.iter().map(|entry| (files[entry.0], imported(entry))).collect()
}

/// Types and constants. A name in lower case is more often a variable's.
fn is_item(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// The shortest circle through each file that is on one, each once. A module may use its children and they it, so a
/// circle that goes both down to a child and up to a parent does not count.
pub fn circles<'a>(imports: &Imports<'a>) -> BTreeSet<Vec<&'a Path>> {
    let is_within = |inner: &Path, outer: &Path| module_of(inner).starts_with(&module_of(outer));
    let never_up = |from: &Path, to: &Path| !is_within(from, to);
    let never_down = |from: &Path, to: &Path| !is_within(to, from);
    let search =
        |start: &&'a Path| [circle_through(imports, start, never_up), circle_through(imports, start, never_down)];
    imports.keys().flat_map(search).flatten().collect()
}

fn circle_through<'a>(
    imports: &Imports<'a>,
    start: &'a Path,
    may_follow: impl Fn(&Path, &Path) -> bool,
) -> Option<Vec<&'a Path>> {
    let (mut seen, mut open) = (BTreeSet::new(), VecDeque::from([vec![start]]));
    while let Some(mut way) = open.pop_front() {
        let last = way[way.len() - 1];
        for &next in imports[last].iter().filter(|next| may_follow(last, next)) {
            if next == start {
                let first = (0..way.len()).min_by_key(|index| way[*index])?;
                way.rotate_left(first);
                return Some(way);
            }
            open.extend(seen.insert(next).then(|| [&way[..], &[next]].concat()));
        }
    }
    None
}
