//! Choosing a file, in the window itself, which works the same on every desktop.

use std::{
    fs,
    path::{Path, PathBuf},
};

use egui::{
    Key, TextEdit, Ui,
    text::{CCursor, CCursorRange},
};

use super::{
    fields::{list_row, pressed},
    style::GOLD,
};
use crate::formats::{PICTURE_EXTENSIONS, schema::Paint};

/// One of a material's keys that names a picture.
pub type MapKey = fn(&mut Paint) -> &mut Option<String>;

/// What an export is written as, unless its name says otherwise.
#[derive(Clone, Copy)]
pub enum Format {
    Obj,
    Glb,
}

#[derive(Clone, Copy)]
pub enum Purpose {
    Open,
    Import,
    Save,
    Export(Format),
    ExportSelection(Format),
    Map(MapKey),
    Skybox,
    Picture,
}

impl Purpose {
    pub fn writes(self) -> bool {
        matches!(self, Self::Save | Self::Export(_) | Self::ExportSelection(_) | Self::Picture)
    }

    /// The heading, the button and the extensions.
    fn wording(self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::Open => ("Open a scene or a model", "Open", &["toml", "gltf", "glb", "obj"]),
            Self::Import => ("Add a model", "Add", &["gltf", "glb", "obj"]),
            Self::Save => ("Save the scene", "Save", &["toml"]),
            Self::Export(format) | Self::ExportSelection(format) => match format {
                Format::Obj => ("Export as OBJ, MTL and PNG", "Export", &["obj", "glb"]),
                Format::Glb => ("Export as GLB", "Export", &["glb", "obj"]),
            },
            Self::Picture => ("Save a picture of this view", "Save", &["png"]),
            Self::Map(_) | Self::Skybox => ("Choose a picture", "Choose", PICTURE_EXTENSIONS),
        }
    }

    fn suits(self, path: &Path) -> bool {
        path.extension().is_some_and(|extension| self.wording().2.iter().any(|it| extension.eq_ignore_ascii_case(it)))
    }
}

pub struct Browser {
    pub purpose: Purpose,
    folder: PathBuf,
    /// Whether each is a file rather than a folder, and its name.
    entries: Result<Vec<(bool, PathBuf)>, String>,
    name: String,
    is_fresh: bool,
}

impl Browser {
    pub fn new(purpose: Purpose, folder: &Path, named_after: &Path) -> Self {
        let mut stem = named_after.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        // The scene's own name is often that of the model in it.
        stem.push_str(match purpose {
            Purpose::Save => "",
            Purpose::Picture => "-picture",
            _ => "-export",
        });
        let name = if purpose.writes() { format!("{stem}.{}", purpose.wording().2[0]) } else { String::new() };
        let mut browser = Self { purpose, folder: PathBuf::new(), entries: Ok(Vec::new()), name, is_fresh: true };
        browser.enter(folder);
        browser
    }

    fn enter(&mut self, folder: &Path) {
        (self.folder, self.is_fresh) = (fs::canonicalize(folder).unwrap_or_else(|_| folder.into()), true);
        self.entries =
            fs::read_dir(folder).map_err(|error| format!("This folder cannot be read: {error}")).map(|entries| {
                let named = entries.flatten().map(|entry| (!entry.path().is_dir(), PathBuf::from(entry.file_name())));
                let is_wanted = |(is_file, name): &(bool, PathBuf)| {
                    !name.to_string_lossy().starts_with('.') && (!is_file || self.purpose.suits(name))
                };
                let mut entries: Vec<_> = named.filter(is_wanted).collect();
                entries.sort_by_cached_key(|(is_file, name)| (*is_file, name.to_string_lossy().to_lowercase()));
                entries
            });
    }

    /// Once there is an answer: the file, or none if the user has thought better of it.
    pub fn show(&mut self, ui: &mut Ui, options: impl FnOnce(&mut Ui)) -> Option<Option<PathBuf>> {
        let ((heading, verb, _), home) = (self.purpose.wording(), std::env::home_dir());
        let mut chosen = None;
        ui.heading(heading);
        ui.horizontal(|ui| {
            for (label, place) in [("Up", self.folder.parent()), ("Home", home.as_deref())] {
                if ui.add_enabled(place.is_some(), egui::Button::new(label)).clicked() {
                    chosen = place.map(Path::to_owned);
                }
            }
            ui.add(egui::Label::new(self.folder.to_string_lossy()).truncate());
        });
        egui::Frame::new()
            .fill(ui.visuals().extreme_bg_color)
            .inner_margin(4)
            .show(ui, |ui| self.list(ui, &mut chosen));
        let is_entered = pressed(ui, Key::Enter);
        let mut field = TextEdit::singleline(&mut self.name)
            .hint_text("A name, or a whole path")
            .desired_width(f32::INFINITY)
            .show(ui);
        if std::mem::take(&mut self.is_fresh) {
            field
                .state
                .cursor
                .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(self.name.chars().count()))));
            field.state.store(ui.ctx(), field.response.id);
        }
        if ui.memory(|memory| memory.focused().is_none()) {
            field.response.request_focus();
        }
        options(ui);
        let [is_confirmed, is_cancelled] =
            ui.horizontal(|ui| [verb, "Cancel"].map(|label| ui.button(label).clicked())).inner;
        let typed = self.name.trim().trim_matches('"');
        if (is_entered || is_confirmed) && !typed.is_empty() {
            let in_home = typed.strip_prefix("~/").zip(home).map(|(rest, home)| home.join(rest));
            chosen = Some(in_home.unwrap_or_else(|| self.folder.join(typed)));
            if chosen.as_ref().is_some_and(|path| path.is_dir()) {
                self.name.clear();
            }
        }
        match chosen {
            Some(folder) if folder.is_dir() => {
                self.enter(&folder);
                None
            }
            Some(path) if self.purpose.writes() && !self.purpose.suits(&path) => {
                Some(Some(path.with_added_extension(self.purpose.wording().2[0])))
            }
            Some(path) => Some(Some(path)),
            None => is_cancelled.then_some(None),
        }
    }

    fn list(&mut self, ui: &mut Ui, chosen: &mut Option<PathBuf>) {
        let (height, row) =
            ((ui.ctx().content_rect().height() - 200.0).clamp(60.0, 300.0), ui.spacing().interact_size.y);
        ui.set_min_size(egui::vec2(ui.available_width(), height));
        let entries = match &self.entries {
            Ok(entries) => entries,
            Err(problem) => return drop(ui.label(problem)),
        };
        let area = egui::ScrollArea::vertical().id_salt(&self.folder).max_height(height).auto_shrink(false);
        area.show_rows(ui, row, entries.len(), |ui, rows| {
            for (is_file, name) in &entries[rows] {
                let text = name.to_string_lossy();
                let label = if *is_file {
                    egui::RichText::new(&*text)
                } else {
                    egui::RichText::new(format!("{text}/")).color(GOLD)
                };
                let response = list_row(ui, *is_file && text == self.name, label);
                if response.clicked() && (!is_file || response.double_clicked()) {
                    *chosen = Some(self.folder.join(name));
                } else if response.clicked() {
                    self.name = text.into();
                }
            }
        });
    }
}
