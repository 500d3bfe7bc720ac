//! A scene file as it is edited and saved.

use std::{
    fs,
    path::{self, Path, PathBuf},
    sync::Arc,
};

use super::{
    parse::{VERSION, parse},
    rewrite::rewrite,
    schema::{self, Names, Paint},
};
use crate::formats::{Error, Files, limits, search::beside, write_atomically};

/// A scene file that can be edited and saved. A [`Library`](super::Library) makes a scene of it.
#[derive(Clone, Debug)]
pub struct Document {
    /// Its tables and keys.
    pub file: schema::File,
    /// The file that its names are relative to. This stays when it is saved elsewhere.
    pub(super) path: PathBuf,
    /// What it was read from, for line numbers and for its comments.
    pub(super) text: Arc<String>,
}

impl Document {
    /// An empty one, which is not on the disk.
    pub fn new(path: &Path) -> Self {
        let text = format!("version = {VERSION}\n");
        Self { file: parse(path, &text).expect("the version is enough"), path: path.into(), text: text.into() }
    }

    /// Reads the file, but none of those that it refers to.
    pub fn read(files: &Files, path: &Path) -> Result<Self, Error> {
        let text = files.text(path, limits::TEXT_BYTES)?;
        Ok(Self { file: parse(path, &text)?, path: path.into(), text: text.into() })
    }

    /// Where it was read from, or where it was made for.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// How it refers to the file at `path`.
    pub fn name_for(&self, path: &Path) -> Result<String, Error> {
        relative_name(path, &self.path)
    }

    /// The file that it means by `name`.
    pub fn path_of(&self, name: &str) -> PathBuf {
        beside(&self.path, name)
    }

    /// Its tables as text that means the same in any folder, such as for a clipboard.
    pub fn to_portable_text(&self) -> Result<String, Error> {
        let mut file = self.file.clone();
        for name in file_names(&mut file).into_iter().filter(|it| !it.is_empty()) {
            let path = self.path_of(name);
            *name = name_of(&folder_of(&path).join(path.file_name().unwrap_or_default()))?;
        }
        let empty = Self::new(&self.path);
        rewrite(&empty.text, &empty.file, &file).ok_or_else(|| Error::new(&self.path, "cannot be written as text"))
    }

    /// Reads tables that are to join its own. They need no `version`, and their names of files become relative.
    pub fn parse_excerpt(&self, text: &str) -> Result<schema::File, Error> {
        let has_version = text.lines().any(|line| line.trim_start().starts_with("version"));
        let text = if has_version { text.into() } else { format!("version = {VERSION}\n{text}") };
        let mut file = parse(Path::new("the pasted text"), &text)?;
        for name in file_names(&mut file).into_iter().filter(|it| Path::new(it).is_absolute()) {
            *name = self.name_for(Path::new(name))?;
        }
        Ok(file)
    }

    /// Keeps the comments, order and spelling of all that has not been edited.
    /// Names of files are made relative to `path`.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let mut file = self.file.clone();
        if folder_of(path) != folder_of(&self.path) {
            for name in file_names(&mut file).into_iter().filter(|it| !it.is_empty() && Path::new(it).is_relative()) {
                *name = relative_name(&self.path_of(name), path)?;
            }
        }
        let over = |old: &str| {
            let text = rewrite(old, &parse(path, old).ok()?, &file)?;
            parse(path, &text).is_ok_and(|read_back| read_back == file).then_some(text)
        };
        // Should the old text resist being rewritten, its comments are the lesser loss.
        let afresh = || {
            over(&Self::new(path).text)
                .inspect(|_| tracing::warn!("{}: its comments could not be kept", path.display()))
        };
        let text = over(&self.text)
            .or_else(afresh)
            .ok_or_else(|| Error::new(path, "the scene would not read back as it is"))?;
        write_atomically(path, text.as_bytes())
    }
}

/// With links followed, since `..` leads out of where a link points to. The folder need not exist yet.
fn folder_of(file: &Path) -> PathBuf {
    let file = path::absolute(file).unwrap_or_else(|_| file.into());
    let folder = file.parent().unwrap_or(&file);
    let real = |known: &Path| {
        let mut real = fs::canonicalize(known).ok()?;
        for part in folder.strip_prefix(known).ok()?.components() {
            if part == std::path::Component::ParentDir { _ = real.pop() } else { real.push(part) }
        }
        Some(real)
    };
    folder.ancestors().find_map(real).unwrap_or_else(|| folder.into())
}

fn relative_name(target: &Path, from_file: &Path) -> Result<String, Error> {
    let whole = folder_of(target).join(target.file_name().unwrap_or_default());
    name_of(&pathdiff::diff_paths(&whole, folder_of(from_file)).unwrap_or(whole))
}

fn name_of(path: &Path) -> Result<String, Error> {
    let name = path.to_str().ok_or_else(|| Error::new(path, "a scene file can only name files in Unicode"))?;
    Ok(name.replace(path::MAIN_SEPARATOR, "/"))
}

/// Every value that names another file.
fn file_names(file: &mut schema::File) -> Vec<&mut String> {
    let mut names = Vec::new();
    match file.environment.as_mut().and_then(|it| it.get_mut().skybox.as_mut()).map(|it| it.get_mut()) {
        Some(Names::One(name)) => names.push(name),
        Some(Names::Several(several)) => names.extend(several),
        None => {}
    }
    if let Some(terrain) = file.terrain.as_mut().map(|it| it.get_mut()) {
        names.extend(terrain.height_map.as_mut().map(|it| it.get_mut()).into_iter().chain(&mut terrain.blend_map));
        names.extend(terrain.sand.as_mut().and_then(|it| it.get_mut().map.as_mut()));
        names.extend(terrain.grass.as_mut().and_then(|it| it.get_mut().map.as_mut()));
        for it in terrain.material.iter_mut().map(|it| it.get_mut()) {
            names.extend([&mut it.texture, &mut it.normal_map, &mut it.roughness_map].into_iter().flatten());
        }
    }
    for object in file.object.iter_mut().map(|it| Arc::make_mut(it).get_mut()) {
        let schema::Object { mesh, texture, normal_map, roughness_map, metallic_map, emission_map, .. } = object;
        names.extend([mesh, texture, normal_map, roughness_map, metallic_map, emission_map].into_iter().flatten());
        for Paint { texture, normal_map, roughness_map, metallic_map, emission_map, .. } in &mut object.material {
            names.extend([texture, normal_map, roughness_map, metallic_map, emission_map].into_iter().flatten());
        }
    }
    names
}
