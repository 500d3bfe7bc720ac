//! Where bytes come from, and what has been read so far.

use std::{
    borrow::Cow,
    collections::HashMap,
    fmt::Display,
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
    time::SystemTime,
};

use include_dir::Dir;

use super::{
    Error, ModelFile, Progress, limits, picture,
    search::{self, Search},
    text,
};
use crate::scene::{Mesh, Picture};

/// More would bury the first, which is the likeliest to explain the rest.
const MAX_WARNINGS: usize = 50;

/// Reads from the disk, or from a folder built into the program. Each picture and model is read once.
#[derive(Clone, Default)]
pub struct Files {
    embedded: Option<&'static Dir<'static>>,
    pub(super) pictures: HashMap<PathBuf, Arc<Picture>>,
    /// By their path, and whether they are split into objects.
    pub(super) models: HashMap<(PathBuf, bool), Arc<ModelFile>>,
    sources: Arc<Mutex<HashMap<PathBuf, Option<SystemTime>>>>,
    /// Clone it to watch from another thread.
    pub progress: Progress,
    /// What has had to be done without. These are logged as well.
    pub warnings: Vec<String>,
    /// Is run on each mesh of a model, for work that would otherwise hold up its first frame, such as
    /// [`render::prepare_mesh`](crate::render::prepare_mesh).
    pub prepare: Option<fn(&mut Mesh)>,
    /// Whether an OBJ gets a node for each of its objects or groups. Otherwise it is one, which takes fewer draws.
    pub splits_objects: bool,
}

impl Files {
    /// Reads from a folder that the `include_dir` crate has built into the program.
    pub fn embedded(folder: &'static Dir<'static>) -> Self {
        Self { embedded: Some(folder), ..Self::default() }
    }

    pub(super) fn bytes(&self, path: &Path, limit: u64) -> Result<Cow<'static, [u8]>, Error> {
        let read = match self.embedded {
            Some(folder) => {
                folder.get_file(path).map(|file| file.contents().into()).ok_or(io::ErrorKind::NotFound.into())
            }
            None => {
                let found = Search::default().in_any_case(path).unwrap_or_else(|| path.into());
                // Noted first, so that a change during the read counts as one after it.
                let modified = fs::metadata(&found).and_then(|it| it.modified()).ok();
                self.sources.lock().unwrap_or_else(PoisonError::into_inner).insert(found.clone(), modified);
                read_at_most(&found, limit).map(Cow::from)
            }
        };
        read.map_err(|error| Error::new(path, format!("cannot be read: {error}")))
    }

    /// Each file on the disk that this or a clone has tried to read, with its time of modification then, if it had one.
    pub fn sources(&self) -> HashMap<PathBuf, Option<SystemTime>> {
        self.sources.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn text(&self, path: &Path, limit: u64) -> Result<String, Error> {
        text::decode(self.bytes(path, limit)?.into_owned()).ok_or_else(|| Error::new(path, "is not a text file"))
    }

    /// The file that a model or its library means by `name`, if there is one.
    pub(super) fn find(&self, search: &mut Search, file: &Path, name: &str) -> Option<PathBuf> {
        match self.embedded {
            Some(folder) => Some(search::beside(file, name)).filter(|path| folder.contains(path)),
            None => search.near(file, name),
        }
    }

    /// Reads a picture, or returns the one that was read before.
    pub fn picture(&mut self, path: &Path) -> Result<Arc<Picture>, Error> {
        if !self.pictures.contains_key(path) {
            self.progress.report(path, 0.0..1.0, 0, 1)?;
            let picture = picture::decode(path, &self.bytes(path, limits::PICTURE_BYTES)?)?;
            self.pictures.insert(path.into(), Arc::new(picture));
        }
        Ok(self.pictures[path].clone())
    }

    /// The same for a map of normals, roughness or the like, whose values are no colours.
    pub(super) fn data_picture(&mut self, path: &Path) -> Result<Arc<Picture>, Error> {
        let picture = self.picture(path)?;
        if picture.radiance().is_empty() {
            return Ok(picture);
        }
        // No file has this name, since `path` is no folder.
        let known = self.pictures.entry(path.join("data"));
        Ok(known.or_insert_with(|| picture::as_data(&picture).map_or(picture, Arc::new)).clone())
    }

    /// Fails if writing `path` would destroy a model that has been read.
    pub fn check_is_spare(&self, path: &Path) -> Result<(), Error> {
        let real = |path: &Path| fs::canonicalize(Search::default().in_any_case(path)?).ok();
        match real(path)
            .is_some_and(|target| self.models.keys().any(|(model, _)| real(model).as_ref() == Some(&target)))
        {
            true => Err(Error::new(path, "is one of the models that are being exported; choose another name")),
            false => Ok(()),
        }
    }

    pub(super) fn warn(&mut self, warning: impl Display) {
        let warning = match self.warnings.len() {
            ..MAX_WARNINGS => warning.to_string(),
            MAX_WARNINGS => "there are more warnings, which are not shown".into(),
            _ => return,
        };
        if !self.warnings.contains(&warning) {
            tracing::warn!("{warning}");
            self.warnings.push(warning);
        }
    }
}

fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    // A pipe or a device may never end.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    if metadata.len() > limit {
        let problem = format!("it is {} MiB, and the limit is {} MiB", metadata.len().div_ceil(1 << 20), limit >> 20);
        return Err(io::Error::other(problem));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(metadata.len() as usize)?;
    fs::File::open(path)?.take(limit).read_to_end(&mut bytes).map(|_| bytes)
}
