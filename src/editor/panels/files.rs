//! The commands that read or write a file.

use std::path::{Path, PathBuf};

use super::{
    Desk,
    browser::{Browser, Purpose},
    commands::Command,
    dialogs::Dialog,
    job::{PATIENCE, Task},
    setup::Opening,
};
use crate::{
    editor::Editor,
    formats::{
        Error, Kind, PICTURE_EXTENSIONS, Progress, save_png,
        schema::{self, Names, Paint, fresh},
    },
};

impl Desk {
    pub(super) fn browse(&mut self, purpose: Purpose, next: Option<Box<Command>>) {
        let browser = Browser::new(purpose, &self.folder, self.editor.suggested_path());
        self.dialog = Some(Dialog::Browser(browser, next));
    }

    pub fn start_with(&mut self, opening: Opening) {
        match opening {
            Opening::File(path) => self.run(Command::OpenFile(path)),
            Opening::Model(path, mut editor, playback) => {
                self.remember_folder(&path);
                self.setup.preferences.note_recent(&path);
                editor.watch(Progress::default());
                self.editor = *editor;
                self.begin_afresh();
                (self.playback, self.warnings) = (*playback, self.editor.take_warnings());
            }
        }
    }

    pub(super) fn open(&mut self, path: PathBuf) {
        self.remember_folder(&path);
        let opened = path.clone();
        self.start_job(
            Task::Opening,
            move |editor| editor.open(&path).map(|()| String::new()),
            move |desk| {
                desk.setup.preferences.note_recent(&opened);
                desk.begin_afresh();
            },
        );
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
        let (view, saved) = (self.view.shown(&self.editor), path.clone());
        self.remember_folder(&path);
        let save = move |editor: &mut Editor| editor.save(&path, &view).map(|()| format!("Saved {}", path.display()));
        self.start_job(Task::Saving, save, move |desk| {
            desk.setup.preferences.note_recent(&saved);
            next.into_iter().for_each(|next| desk.run(*next));
        });
    }

    fn save_picture(&mut self, path: PathBuf) {
        let (scene, draw) = (self.scene_without_grid(), self.setup.draw_picture.clone());
        let size = self.picture_size.unwrap_or(self.viewport.pixels);
        let work = move |_: &mut Editor| {
            // The window stands still while it is drawn, so the dialog that says why must be up first.
            std::thread::sleep(PATIENCE * 2);
            save_png(&draw(scene, size).map_err(|problem| Error::new(&path, problem))?, &path)?;
            Ok(format!("Saved {}", path.display()))
        };
        self.start_job(Task::Drawing, work, |_| ());
    }

    /// As a job, since it may name models that have yet to be read.
    pub(super) fn paste(&mut self, text: String) {
        let nothing = "The clipboard has no objects or lights.";
        if !text.contains("object") && !text.contains("light") {
            return self.status = nothing.into();
        }
        let status = move |count| if count == 0 { nothing.into() } else { format!("Pasted {count} in place.") };
        self.start_job(Task::Reading, move |editor| editor.paste(&text).map(status), |_| ());
    }

    fn remember_folder(&mut self, file: &Path) {
        let folder = std::path::absolute(file).ok().and_then(|file| file.parent().map(Path::to_owned));
        self.folder = folder.unwrap_or_else(|| self.folder.clone());
    }

    pub(super) fn take_chosen(&mut self, purpose: Purpose, path: PathBuf) {
        self.remember_folder(&path);
        let (view, material) = (self.view, self.material.clone());
        let work = move |editor: &mut Editor, path: &Path| match purpose {
            Purpose::Import => editor.import(path, &view).map(|()| format!("Added {}. F zooms to it.", path.display())),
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
                    (environment.skybox, environment.background, environment.studio) = (skybox, None, None);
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
            Purpose::Picture => self.save_picture(path),
            Purpose::Export(_) | Purpose::ExportSelection(_) => {
                self.start_job(Task::Exporting, move |it| work(it, &path), |_| ())
            }
            _ => self.start_job(Task::Reading, move |it| work(it, &path), |_| ()),
        }
    }
}
