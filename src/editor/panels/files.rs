//! The commands that read or write a file.

use std::path::{Path, PathBuf};

use super::{
    Desk,
    browser::{Browser, Purpose},
    commands::Command,
    dialogs::Dialog,
    job::Task,
    setup::Opening,
};
use crate::{
    editor::Editor,
    formats::{
        Kind, PICTURE_EXTENSIONS, Progress,
        schema::{self, Names, Paint, fresh},
    },
    scene::Background,
};

impl Desk {
    pub(super) fn browse(&mut self, purpose: Purpose, next: Option<Box<Command>>) {
        let browser = Browser::new(purpose, &self.folder, self.editor.suggested_path());
        self.dialog = Some(Dialog::Browser(browser, next));
    }

    pub fn start_with(&mut self, opening: Opening) {
        match opening {
            Opening::File(path) => self.run(Command::OpenFile(path)),
            Opening::Model(mut editor, playback) => {
                self.remember_folder(editor.suggested_path());
                editor.watch(Progress::default());
                self.editor = *editor;
                self.begin_opened();
                (self.playback, self.warnings) = (*playback, self.editor.take_warnings());
            }
        }
    }

    pub(super) fn open(&mut self, path: PathBuf) {
        self.remember_folder(&path);
        self.start_job(Task::Opening, move |editor| editor.open(&path).map(|()| String::new()), Self::begin_opened);
    }

    fn begin_opened(&mut self) {
        self.begin_afresh();
        if self.editor.path().is_none() && matches!(self.editor.scene().environment.background, Background::Sky) {
            self.floor = self.floor_under_all();
        }
    }

    /// A picture goes on the selection, and a model into a scene that has been worked on.
    pub(super) fn take_dropped(&mut self, path: PathBuf) {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_at_work = self.editor.can_undo() || self.editor.path().is_some();
        match Kind::of(&path) {
            Ok(Kind::Model) if is_at_work => self.take_chosen(Purpose::Import, path),
            _ if !PICTURE_EXTENSIONS.contains(&extension.as_str()) => self.run(Command::OpenFile(path)),
            _ if self.has_object_selected() => self.take_chosen(Purpose::Map(|paint| &mut paint.texture), path),
            _ => self.complain("To use a picture as a texture, first select an object.".into()),
        }
    }

    pub(super) fn save(&mut self, next: Option<Box<Command>>) {
        match self.editor.path().map(Path::to_owned) {
            None => self.browse(Purpose::Save, next),
            Some(path) if self.editor.has_changed_on_disk() => {
                let question = format!("{} has been changed by another program. Write over it?", path.display());
                self.dialog = Some(Dialog::Replace(question, Command::SaveTo(path, next)));
            }
            Some(path) => self.save_to(path, next),
        }
    }

    pub(super) fn save_to(&mut self, path: PathBuf, next: Option<Box<Command>>) {
        let view = self.view.camera;
        self.remember_folder(&path);
        let save = move |editor: &mut Editor| editor.save(&path, &view).map(|()| format!("Saved {}", path.display()));
        self.start_job(Task::Saving, save, move |desk| next.into_iter().for_each(|next| desk.run(*next)));
    }

    fn remember_folder(&mut self, file: &Path) {
        let folder = std::path::absolute(file).ok().and_then(|file| file.parent().map(Path::to_owned));
        self.folder = folder.unwrap_or_else(|| self.folder.clone());
    }

    pub(super) fn take_chosen(&mut self, purpose: Purpose, path: PathBuf) {
        self.remember_folder(&path);
        let (place, material) = (self.free_place(), self.material.clone());
        let work = move |editor: &mut Editor, path: &Path| match purpose {
            Purpose::Import => editor.import(path, place).map(|()| format!("Added {}. F zooms to it.", path.display())),
            Purpose::Map(key) => {
                let mut change = Paint::default();
                *key(&mut change) = Some(editor.document().name_for(path)?);
                editor
                    .paint(material.as_deref(), &editor.fitted_to_maps(material.as_deref(), change))
                    .map(|()| String::new())
            }
            Purpose::Skybox => {
                let skybox = Some(fresh(Names::One(editor.document().name_for(path)?)));
                let change = |file: &mut schema::File, _: &mut _| {
                    let environment = file.environment.get_or_insert_with(|| fresh(Default::default())).get_mut();
                    (environment.skybox, environment.background) = (skybox, None);
                };
                editor.edit(change).map(|()| String::new())
            }
            _ => editor
                .export(path, matches!(purpose, Purpose::ExportSelection(_)))
                .map(|()| format!("Exported {}", path.display())),
        };
        match purpose {
            Purpose::Open => self.run(Command::OpenFile(path)),
            Purpose::Save => self.save_to(path, None),
            Purpose::Export(_) | Purpose::ExportSelection(_) => {
                self.start_job(Task::Exporting, move |it| work(it, &path), |_| ())
            }
            _ => self.start_job(Task::Reading, move |it| work(it, &path), |_| ()),
        }
    }
}
