//! Opening, importing, reloading, saving and exporting.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

use super::{Editor, Item, Navigator, Playback, Staging, Step, starting};
use crate::{
    formats::{
        self, Document, Error, Kind, Library, Progress,
        values::{Checked, Triple},
    },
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
        Self { path: path.into(), modified: modified(path) }
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|it| it.modified()).ok()
}

/// When other programs wrote what has changed since we read it. A file that has gone has not changed.
#[derive(Clone, Default, PartialEq)]
pub struct Changes {
    pub scene: Option<SystemTime>,
    /// Models, their libraries and pictures.
    pub sources: Vec<(PathBuf, SystemTime)>,
}

impl Editor {
    /// An empty studio. `prepare` is run on each mesh that is ever read.
    pub fn new(prepare: fn(&mut Mesh)) -> Self {
        let mut library = Library::default();
        (library.files.prepare, library.files.splits_objects) = (Some(prepare), true);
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
        let home = Some(Home::at(path));
        *self = Self::of(Document::read(&library.files, path)?, library, home)?;
        Ok(())
    }

    pub fn changes_on_disk(&self) -> Changes {
        let newer = |path: &Path, known| modified(path).filter(|now| Some(*now) != known);
        let others = self.library.files.sources().into_iter().filter(|it| !matches!(Kind::of(&it.0), Ok(Kind::Scene)));
        let mut sources: Vec<_> =
            others.filter_map(|(path, known)| Some((path.clone(), newer(&path, known)?))).collect();
        sources.sort();
        Changes { scene: self.home.as_ref().and_then(|home| newer(&home.path, home.modified)), sources }
    }

    /// Reads the models and pictures again, which loses no edit. `with_scene` reads the scene file too, as a step that
    /// can be undone.
    pub fn reload(&mut self, with_scene: bool) -> Result<(), Error> {
        let mut fresh = Self { library: self.fresh_library(), probe: Default::default(), ..self.clone() };
        let mut step = self.now.clone();
        if let Some(path) = self.path().filter(|_| with_scene) {
            fresh.home = Some(Home::at(path));
            fresh.saved = Arc::new(Document::read(&fresh.library.files, path)?);
            step = Step { document: fresh.saved.clone(), ..step };
        }
        fresh.end_gesture();
        // A change to its comments alone counts too, or undoing an earlier edit would take them away unasked.
        match step.document.file == self.document().file && !(with_scene && self.has_changed_on_disk()) {
            true => drop(fresh.enter(step)?),
            false => fresh.advance(step)?,
        }
        fresh.end_gesture();
        // A model's nodes may have changed places.
        let found = |&item: &Item| match item {
            Item::Part(object, _) => {
                let name = self.label(item);
                Some(Item::Part(object, fresh.model_in(object)?.nodes.iter().position(|node| node.name == name)?))
            }
            _ => fresh.has(item).then_some(item),
        };
        fresh.now.selection = self.selection().iter().filter_map(found).collect();
        *self = fresh;
        Ok(())
    }

    /// Starts afresh with a new scene round a model. Returns the part of `staging` that a scene file cannot hold.
    pub fn open_model(&mut self, path: &Path, staging: &Staging) -> Result<Playback, Error> {
        let mut library = self.fresh_library();
        let (document, clip) = starting::around_model(&mut library.files, path, staging)?;
        *self = Self::of(document, library, None)?;
        Ok(Playback::new(clip, staging.time))
    }

    fn fresh_library(&self) -> Library {
        let (mut library, before) = (Library::default(), &self.library.files);
        (library.files.progress, library.files.prepare) = (before.progress.clone(), before.prepare);
        library.files.splits_objects = true;
        library
    }

    /// Adds a model at its own size, standing in the open.
    pub fn import(&mut self, path: &Path, view: &Navigator) -> Result<(), Error> {
        let (mut object, model) = starting::model_object(&mut self.library.files, &self.now.document, path)?;
        let [min, max] = model.main_bounds;
        let place = self.free_place(view, ((max - min).max_element() as f32).max(1e-6));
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
        self.changes_on_disk().scene.is_some()
    }

    /// A scene that has never had a file takes `view` for its camera.
    pub fn save(&mut self, path: &Path, view: &Camera) -> Result<(), Error> {
        let pose = |it: &Document| it.file.camera.as_ref().map(|it| (it.get_ref().eye, it.get_ref().target));
        if self.home.is_none() && pose(&self.now.document) == pose(&self.saved) {
            let farther = self.shadow_shortfall(view);
            self.set_camera(view)?;
            self.edit(|file, _| {
                let distance = file.render.as_mut().and_then(|render| render.shadow_distance.as_mut());
                distance.into_iter().for_each(|it| *it = Checked::nearest(it.get() + f64::from(farther)));
            })?;
        }
        self.now.document.save(path)?;
        (self.saved, self.home, self.is_in_gesture) = (self.now.document.clone(), Some(Home::at(path)), false);
        Ok(())
    }

    /// As GLB or OBJ, going by the name.
    pub fn export(&self, path: &Path, selection_only: bool) -> Result<(), Error> {
        self.library.files.check_is_spare(path)?;
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("glb")) {
            let (mut library, excerpt) = (self.library.clone(), self.excerpt());
            let model = match selection_only {
                true => library.model_of_objects(&excerpt, 0..excerpt.file.object.len()),
                false => library.model(self.document()),
            };
            return formats::save_glb(&model?, path);
        }
        let selected = || self.outermost().into_iter().flat_map(|item| self.parts_of(item)).cloned().collect();
        formats::save_obj(&if selection_only { selected() } else { formats::solids_of(self.scene()) }, path)
    }
}
