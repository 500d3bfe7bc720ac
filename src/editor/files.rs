//! Opening, importing, saving and exporting.

use std::{
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use glam::Vec3;

use super::{Editor, Item, Playback, Staging, starting};
use crate::{
    formats::{self, Document, Error, Kind, Library, Progress, values::Triple},
    scene::{Camera, Mesh},
};

/// The scene file that is being edited, and when we last knew what it held.
#[derive(Clone)]
pub(super) struct Home {
    path: PathBuf,
    modified: Option<SystemTime>,
}

impl Home {
    fn at(path: &Path) -> Self {
        Self { path: path.into(), modified: fs::metadata(path).and_then(|it| it.modified()).ok() }
    }
}

impl Editor {
    /// A floor under the sky. `prepare` is run on each mesh that is ever read.
    pub fn new(prepare: fn(&mut Mesh)) -> Self {
        let mut library = Library::default();
        library.files.prepare = Some(prepare);
        Self::of(starting::floor(Path::new("untitled.toml")), library, None).expect("it refers to no file")
    }

    /// Whoever holds `progress` can follow the next load, and cancel it.
    pub fn watch(&mut self, progress: Progress) {
        self.library.files.progress = progress;
    }

    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.library.files.warnings)
    }

    /// Starts afresh with a scene file, or with a new scene round a model.
    pub fn open(&mut self, path: &Path) -> Result<(), Error> {
        if Kind::of(path)? == Kind::Model {
            return self.open_model(path, &Staging::default()).map(drop);
        }
        let library = self.fresh_library();
        *self = Self::of(Document::read(&library.files, path)?, library, Some(Home::at(path)))?;
        Ok(())
    }

    /// Starts afresh with a new scene round a model. Returns the part of `staging` that a scene file cannot hold.
    pub fn open_model(&mut self, path: &Path, staging: &Staging) -> Result<Playback, Error> {
        let mut library = self.fresh_library();
        let (document, clip) = starting::around_model(&mut library.files, path, staging)?;
        *self = Self::of(document, library, None)?;
        Ok(Playback::new(None, clip, staging.time))
    }

    fn fresh_library(&self) -> Library {
        let (mut library, before) = (Library::default(), &self.library.files);
        (library.files.progress, library.files.prepare) = (before.progress.clone(), before.prepare);
        library
    }

    /// Adds a model at its own size, standing on `place`.
    pub fn import(&mut self, path: &Path, place: Vec3) -> Result<(), Error> {
        let (mut object, model) = starting::model_object(&mut self.library.files, &self.now.document, path)?;
        let [min, max] = model.bounds;
        let foot = min.midpoint(max).with_y(min.y) - model.origin.as_dvec3();
        object.position = Some(Triple::nearest(place - foot.as_vec3()));
        self.add_object(object)
    }

    /// The scene file, once there is one.
    pub fn path(&self) -> Option<&Path> {
        self.home.as_ref().map(|home| home.path.as_path())
    }

    /// The scene file, or until there is one, a path that would suit it.
    pub fn suggested_path(&self) -> &Path {
        self.path().unwrap_or(self.document().path())
    }

    /// Whether saving would write over what another program has put there.
    pub fn has_changed_on_disk(&self) -> bool {
        self.home.as_ref().is_some_and(|home| Home::at(&home.path).modified.is_some_and(|it| Some(it) != home.modified))
    }

    /// A scene that has never had a file takes `view` for its camera.
    pub fn save(&mut self, path: &Path, view: &Camera) -> Result<(), Error> {
        let pose = |it: &Document| it.file.camera.as_ref().map(|it| (it.get_ref().eye, it.get_ref().target));
        if self.home.is_none() && pose(&self.now.document) == pose(&self.saved) {
            self.set_camera(view)?;
        }
        self.now.document.save(path)?;
        (self.saved, self.home, self.is_in_gesture) = (self.now.document.clone(), Some(Home::at(path)), false);
        Ok(())
    }

    /// As GLB or OBJ, going by the name.
    pub fn export(&self, path: &Path, selection_only: bool) -> Result<(), Error> {
        self.library.files.check_is_spare(path)?;
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("glb")) {
            let (mut library, document) = (self.library.clone(), self.document());
            let index = |item: &Item| if let Item::Object(index) = item { Some(*index) } else { None };
            let model = match selection_only {
                true => library.model_of_objects(document, self.selection().iter().filter_map(index)),
                false => library.model(document),
            };
            return formats::save_glb(&model?, path);
        }
        let selected = || self.selection().iter().flat_map(|item| self.parts_of(*item)).cloned().collect();
        formats::save_obj(&if selection_only { selected() } else { formats::solids_of(self.scene()) }, path)
    }
}
