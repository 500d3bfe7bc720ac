//! Where bytes come from, and how they are written so that nothing is lost.

use std::{
    borrow::Cow,
    collections::HashMap,
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::Arc,
};

use include_dir::Dir;

use super::{Error, picture, text};
use crate::scene::Picture;

/// Reads from the disk, or from a folder built into the program. Each picture is decoded once.
pub(crate) struct Files {
    embedded: Option<&'static Dir<'static>>,
    pictures: HashMap<PathBuf, Arc<Picture>>,
}

impl Files {
    pub fn on_disk() -> Self {
        Self { embedded: None, pictures: HashMap::new() }
    }

    pub fn embedded(folder: &'static Dir<'static>) -> Self {
        Self { embedded: Some(folder), pictures: HashMap::new() }
    }

    pub(super) fn bytes(&self, path: &Path) -> Result<Cow<'static, [u8]>, Error> {
        let read = match self.embedded {
            Some(folder) => {
                folder.get_file(path).map(|file| file.contents().into()).ok_or(io::ErrorKind::NotFound.into())
            }
            None => fs::read(path).map(Cow::from),
        };
        read.map_err(|error| Error::new(path, format!("cannot be read: {error}")))
    }

    pub(super) fn text(&self, path: &Path) -> Result<String, Error> {
        text::decode(&self.bytes(path)?).ok_or_else(|| Error::new(path, "is not a text file"))
    }

    pub fn picture(&mut self, path: &Path) -> Result<Arc<Picture>, Error> {
        if !self.pictures.contains_key(path) {
            self.pictures.insert(path.into(), Arc::new(picture::decode(path, &self.bytes(path)?)?));
        }
        Ok(self.pictures[path].clone())
    }
}

/// The file that `name` means when it is written inside `file`.
pub(super) fn beside(file: &Path, name: &str) -> PathBuf {
    file.with_file_name(name.replace('\\', "/"))
}

/// Replaces `path` whole or not at all, creating its folder if need be.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let write = || {
        // Renaming onto a link, a pipe or a device would replace it rather than write to it.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let existing = fs::metadata(&path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return fs::write(&path, bytes);
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // Opened like any new file, since a temporary file's own default is private to its owner.
        let mut temporary = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        if let Some(existing) = existing {
            temporary.as_file().set_permissions(existing.permissions())?;
        }
        temporary.write_all(bytes)?;
        temporary.as_file().sync_all()?;
        temporary.persist(&path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| Error::new(path, format!("cannot be written: {error}")))
}
