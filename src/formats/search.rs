//! Finds the file that a name means, though it was written on another system or another machine.

use std::{
    collections::HashMap,
    ffi::{OsStr, OsString},
    fs,
    path::{Component, Path, PathBuf},
};

use unicode_normalization::UnicodeNormalization;

use super::text;

/// Where a model's pictures are customarily kept, seen from its library.
const USUAL_FOLDERS: [&str; 8] = ["", "textures", "texture", "tex", "maps", "images", "..", "../textures"];

/// The file that `name` means when it is written inside `file`.
pub(super) fn beside(file: &Path, name: &str) -> PathBuf {
    file.with_file_name(name.replace('\\', "/"))
}

/// The same for names that differ only in letter case or in Unicode normalisation.
pub(super) fn folded(name: &str) -> String {
    name.to_lowercase().nfd().collect()
}

/// An archive from Windows may leave a name in its code page.
fn folded_file_name(name: &OsStr) -> String {
    folded(&text::decode(name.as_encoded_bytes().into()).unwrap_or_default())
}

/// Lists each folder once, so it is for one model's files and no longer.
#[derive(Default)]
pub(super) struct Search {
    /// By their folded names.
    folders: HashMap<PathBuf, HashMap<String, OsString>>,
}

impl Search {
    /// `path` as it is on the disk, in whatever letter case and Unicode normalisation.
    pub fn in_any_case(&mut self, path: &Path) -> Option<PathBuf> {
        let step = |folder: PathBuf, part: Component<'_>| {
            if folder.join(part).exists() {
                return Some(folder.join(part));
            }
            let names = self.folders.entry(folder.clone()).or_insert_with(|| {
                let entries = fs::read_dir(Path::new(".").join(&folder)).into_iter().flatten().flatten();
                entries.map(|entry| (folded_file_name(&entry.file_name()), entry.file_name())).collect()
            });
            Some(folder.join(names.get(&folded_file_name(part.as_os_str()))?))
        };
        let found = if path.is_file() { Some(path.into()) } else { path.components().try_fold(PathBuf::new(), step) };
        found.filter(|path| path.is_file())
    }

    /// Tries `name` as it stands, then as a URL, and then without what may be a comment.
    pub fn near(&mut self, file: &Path, name: &str) -> Option<PathBuf> {
        let from_url = name.trim_start_matches("file://").replace("%20", " ");
        let mut spellings = vec![name, &from_url, name.split(" #").next().unwrap_or(name)];
        spellings.dedup();
        spellings.into_iter().find_map(|name| self.by_its_end(file, &name.trim_matches('"').replace('\\', "/")))
    }

    /// Tries ever fewer of the name's folders.
    fn by_its_end(&mut self, file: &Path, name: &str) -> Option<PathBuf> {
        // Two slashes begin the name of another host, which a model must not have us call on.
        let as_it_stands = (!name.starts_with("//")).then(|| beside(file, name));
        let parts: Vec<_> = name.split(['/', ':']).filter(|part| !matches!(*part, "" | "." | "..")).collect();
        let tails = (parts.len().saturating_sub(4)..parts.len()).map(|first| parts[first..].join("/"));
        let nearby = tails.flat_map(|tail| USUAL_FOLDERS.map(|folder| file.with_file_name(folder).join(&tail)));
        as_it_stands.into_iter().chain(nearby).find_map(|path| self.in_any_case(&path))
    }
}
