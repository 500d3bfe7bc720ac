//! Finds the file that a name means, though it was written on another system or another machine.

use std::{
    fs,
    path::{Component, Path, PathBuf},
};

/// Where a model's pictures are customarily kept, seen from the model.
const USUAL_FOLDERS: [&str; 7] = ["", "textures", "texture", "tex", "maps", "images", "../textures"];

/// The file that `name` means when it is written inside `file`.
pub(super) fn beside(file: &Path, name: &str) -> PathBuf {
    file.with_file_name(name.replace('\\', "/"))
}

/// `path` as it is on the disk, in whatever letter case.
pub(super) fn in_any_case(path: &Path) -> Option<PathBuf> {
    if path.is_file() {
        return Some(path.into());
    }
    let step = |folder: PathBuf, part: Component<'_>| {
        if folder.join(part).exists() {
            return Some(folder.join(part));
        }
        let wanted = part.as_os_str().to_string_lossy().to_lowercase();
        let names = fs::read_dir(Path::new(".").join(&folder)).ok()?.flatten().map(|entry| entry.file_name());
        names.filter(|name| name.to_string_lossy().to_lowercase() == wanted).min().map(|name| folder.join(name))
    };
    path.components().try_fold(PathBuf::new(), step).filter(|path| path.is_file())
}

/// Tries `name` as it stands, and then ever less of its folders, near `file`.
pub(super) fn near(file: &Path, name: &str) -> Option<PathBuf> {
    let name = name.trim_matches('"').replace('\\', "/");
    let name = name.strip_prefix("file://").map_or_else(|| name.clone(), |url| url.replace("%20", " "));
    // Two slashes begin the name of another host, which a model must not have us call on.
    let as_it_stands = (!name.starts_with("//")).then(|| beside(file, &name));
    let parts: Vec<_> = name.split(['/', ':']).filter(|part| !matches!(*part, "" | "." | "..")).collect();
    let tails = (parts.len().saturating_sub(4)..parts.len()).map(|first| parts[first..].join("/"));
    let nearby = tails.flat_map(|tail| USUAL_FOLDERS.map(|folder| file.with_file_name(folder).join(&tail)));
    as_it_stands.into_iter().chain(nearby).find_map(|path| in_any_case(&path))
}
