//! What the menus and their keys ask for.

use std::path::{Path, PathBuf};

use egui::{Key, KeyboardShortcut, Modifiers};
use glam::{Vec2, Vec3};

use super::{
    Desk, Exit,
    browser::{Browser, Purpose},
    dialogs::Dialog,
    floor::Floor,
};
use crate::{
    editor::{Editor, Item, Navigator, Sight, Tool},
    formats::{
        Kind, PICTURE_EXTENSIONS,
        schema::{self, LightKind, Names, Paint, fresh},
    },
    render,
};

/// One of a material's keys that names a picture.
pub type MapKey = fn(&mut Paint) -> &mut Option<String>;

#[derive(Clone)]
pub enum Command {
    New,
    Browse(Purpose),
    OpenFile(PathBuf),
    Drop(PathBuf),
    Save,
    /// Saves, and if that succeeds goes on with another command.
    SaveTo(PathBuf, Option<Box<Self>>),
    Chosen(Purpose, PathBuf),
    Leave(Exit),
    Undo,
    Redo,
    Duplicate,
    Delete,
    SelectAll,
    SelectNone,
    AddShape(schema::Shape),
    AddLight(LightKind),
    Use(Tool),
    Fit,
    Fly,
    Floor,
    ToCamera,
    SetCamera,
    FullScreen,
    Capture,
    Help,
}

/// A command with its name in the menus and its key.
pub struct Entry(pub &'static str, pub Command, pub Option<KeyboardShortcut>);

const fn plain(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::NONE, key))
}

const fn control(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND, key))
}

const fn shifted(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key))
}

pub const FILE: &[Entry] = &[
    Entry("New scene", Command::New, control(Key::N)),
    Entry("Open…", Command::Browse(Purpose::Open), control(Key::O)),
    Entry("Save", Command::Save, control(Key::S)),
    Entry("Save as…", Command::Browse(Purpose::Save), shifted(Key::S)),
    Entry("Export the scene as OBJ…", Command::Browse(Purpose::Export), control(Key::E)),
    Entry("Export the selection as OBJ…", Command::Browse(Purpose::ExportSelection), shifted(Key::E)),
    Entry("Back to the game", Command::Leave(Exit::ToGame), control(Key::W)),
    Entry("Quit", Command::Leave(Exit::Quit), control(Key::Q)),
];
pub const EDIT: &[Entry] = &[
    Entry("Undo", Command::Undo, control(Key::Z)),
    Entry("Redo", Command::Redo, shifted(Key::Z)),
    Entry("Duplicate", Command::Duplicate, control(Key::D)),
    Entry("Delete", Command::Delete, plain(Key::Delete)),
    Entry("Select all", Command::SelectAll, control(Key::A)),
    Entry("Select none", Command::SelectNone, plain(Key::Escape)),
];
pub const ADD: &[Entry] = &[
    Entry("Cube", Command::AddShape(schema::Shape::Cube), None),
    Entry("Sphere", Command::AddShape(schema::Shape::Sphere), None),
    Entry("Cylinder", Command::AddShape(schema::Shape::Cylinder), None),
    Entry("Cone", Command::AddShape(schema::Shape::Cone), None),
    Entry("Prism", Command::AddShape(schema::Shape::Prism), None),
    Entry("Frustum", Command::AddShape(schema::Shape::Frustum), None),
    Entry("Torus", Command::AddShape(schema::Shape::Torus), None),
    Entry("Plane", Command::AddShape(schema::Shape::Plane), None),
    Entry("Point light", Command::AddLight(LightKind::Point), None),
    Entry("Spot light", Command::AddLight(LightKind::Spot), None),
    Entry("OBJ model…", Command::Browse(Purpose::Import), control(Key::I)),
];
pub const VIEW: &[Entry] = &[
    Entry("Zoom to fit", Command::Fit, plain(Key::F)),
    Entry("Go to the scene's camera", Command::ToCamera, plain(Key::Home)),
    Entry("Put the scene's camera here", Command::SetCamera, None),
    Entry("Ruled floor", Command::Floor, plain(Key::G)),
    Entry("Full screen", Command::FullScreen, plain(Key::F11)),
    Entry("Capture in RenderDoc", Command::Capture, plain(Key::F12)),
];
pub const TOOLS: &[Entry] = &[
    Entry("Move", Command::Use(Tool::Move), plain(Key::Num1)),
    Entry("Rotate", Command::Use(Tool::Turn), plain(Key::Num2)),
    Entry("Scale", Command::Use(Tool::Scale), plain(Key::Num3)),
    Entry("Fly", Command::Fly, plain(Key::V)),
    Entry("Help", Command::Help, plain(Key::F1)),
];
const OTHER_KEYS: &[Entry] =
    &[Entry("Redo", Command::Redo, control(Key::Y)), Entry("Delete", Command::Delete, plain(Key::Backspace))];

impl Desk {
    pub(super) fn see_to_shortcuts(&mut self, context: &egui::Context) {
        let entries = [FILE, EDIT, ADD, VIEW, TOOLS, OTHER_KEYS].into_iter().flatten();
        let mut keyed: Vec<_> = entries.filter_map(|Entry(_, command, key)| Some((key.as_ref()?, command))).collect();
        // egui lets a shortcut without Shift take a press with it.
        keyed.sort_by_key(|(key, _)| !key.modifiers.shift);
        for (key, command) in keyed.into_iter().filter(|_| !egui::Popup::is_any_open(context)) {
            if context.input_mut(|input| input.consume_shortcut(key)) && self.can(command) {
                self.run(command.clone());
            }
        }
    }

    pub(super) fn can(&self, command: &Command) -> bool {
        match command {
            Command::Undo => self.editor.can_undo(),
            Command::Redo => self.editor.can_redo(),
            Command::Duplicate | Command::Delete | Command::SelectNone => !self.editor.selection().is_empty(),
            Command::Browse(Purpose::ExportSelection) => self.has_object_selected(),
            Command::Leave(Exit::ToGame) => self.has_game,
            _ => true,
        }
    }

    pub(super) fn is_on(&self, command: &Command) -> bool {
        match command {
            Command::Use(tool) => *tool == self.tool,
            Command::Fly => self.view.is_flying,
            Command::Floor => self.floor.is_some(),
            _ => false,
        }
    }

    fn has_object_selected(&self) -> bool {
        self.editor.selection().iter().any(|item| matches!(item, Item::Object(_)))
    }

    /// Asks first if it would lose unsaved work.
    pub(super) fn run(&mut self, command: Command) {
        let discards = matches!(command, Command::New | Command::OpenFile(_) | Command::Leave(_));
        if self.job.is_some() {
            return self.after_job(command);
        }
        match discards && self.editor.is_modified() {
            true => self.dialog = Some(Dialog::Unsaved(command)),
            false => self.carry_out(command),
        }
    }

    pub(super) fn carry_out(&mut self, command: Command) {
        self.editor.end_gesture();
        self.status.clear();
        let mut outcome = Ok(());
        match command {
            Command::New => {
                self.editor = Editor::new(render::prepare_mesh);
                self.begin_afresh();
            }
            Command::Browse(purpose) => self.browse(purpose, None),
            Command::OpenFile(path) => self.open(path),
            Command::Drop(path) => self.take_dropped(path),
            Command::Save => self.save(None),
            Command::SaveTo(path, next) => self.save_to(path, next),
            Command::Chosen(purpose, path) => self.take_chosen(purpose, path),
            Command::Leave(exit) => self.exit = Some(exit),
            Command::Undo => outcome = self.editor.undo(),
            Command::Redo => outcome = self.editor.redo(),
            Command::Duplicate => outcome = self.editor.duplicate(),
            Command::Delete => outcome = self.editor.delete(),
            Command::SelectAll => self.editor.select(self.editor.items()),
            Command::SelectNone => self.editor.select([]),
            Command::AddShape(shape) => outcome = self.editor.add_shape(shape, self.free_place(), self.handy_size()),
            Command::AddLight(kind) => outcome = self.editor.add_light(kind, self.place_in_view(), self.handy_size()),
            Command::Use(tool) => self.tool = tool,
            Command::Fit => self.fit(),
            Command::Fly => self.view.is_flying ^= true,
            Command::Floor => self.floor = self.floor.is_none().then(|| self.floor_under_all()).flatten(),
            Command::ToCamera => self.view.camera = self.editor.scene().camera,
            Command::SetCamera => outcome = self.editor.set_camera(&self.view.camera),
            Command::FullScreen => self.toggles_full_screen = true,
            Command::Capture => self.status = crate::app::capture_next_frame().into(),
            Command::Help => self.dialog = Some(Dialog::Help),
        }
        self.editor.end_gesture();
        self.check(outcome);
    }

    fn fit(&mut self) {
        let aspect = self.aspect();
        self.editor.subject().into_iter().for_each(|bounds| self.view.frame(bounds, aspect));
    }

    fn floor_under_all(&self) -> Option<Floor> {
        let objects: Vec<_> = self.editor.items().filter(|item| matches!(item, Item::Object(_))).collect();
        self.editor.bounds_of(&objects).map(Floor::under)
    }

    fn begin_afresh(&mut self) {
        (self.view, self.floor, self.material) = (Navigator::new(self.editor.scene().camera), None, None);
        self.warnings.clear();
    }

    /// A power of ten that suits how much is in view.
    fn handy_size(&self) -> f32 {
        10_f32.powf((self.view.distance() / 8.0).log10().round())
    }

    /// On what is in the middle of the picture, or else at the target.
    fn place_in_view(&self) -> Vec3 {
        let (camera, step) = (self.camera(), self.handy_size() / 10.0);
        let ahead = Sight::new(&camera, Vec2::ZERO, Vec2::ONE).axes.z_axis;
        let reach = self.editor.cast(camera.eye, ahead).map(|hit| hit.0).filter(|it| *it < self.view.distance() * 3.0);
        let place = reach.map_or(camera.target, |reach| camera.eye + ahead * reach);
        ((place / step).round() * step).with_y((place.y / step * 100.0).round() * step / 100.0)
    }

    /// The nearest place to the target, on whatever is lowest there, so that new shapes do not pile up.
    fn free_place(&self) -> Vec3 {
        let size = self.handy_size();
        let middle = (self.view.camera.target / size).round() * size;
        let spots = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1), (1, 1), (-1, -1)];
        let landing = |(x, z): (i8, i8)| {
            let above = middle + Vec3::new(x.into(), 1.5, z.into()) * size * 1.5;
            // Beside the middle too, which in a torus is a hole.
            let drops = [0.0, 0.35].map(|aside| self.editor.cast(above + Vec3::X * aside * size, Vec3::NEG_Y));
            let drop = drops.iter().map(|hit| hit.map_or(f32::MAX, |it| it.0)).fold(f32::MAX, f32::min);
            let height = if drop < size * 6.0 {
                above.y - drop
            } else {
                self.floor.as_ref().map_or(middle.y - size / 2.0, |it| it.object.transform.translation.y)
            };
            above.with_y((height / size * 1e3).round() * size / 1e3)
        };
        let places = spots.map(landing);
        let lowest = places.iter().fold(f32::MAX, |least, place| least.min(place.y));
        places.into_iter().find(|place| place.y < lowest + size * 0.2).unwrap_or(middle)
    }

    fn browse(&mut self, purpose: Purpose, next: Option<Box<Command>>) {
        let name = self.editor.path().map_or_else(|| self.editor.document().suggested_path(), Into::into);
        self.dialog = Some(Dialog::Browser(Browser::new(purpose, &self.folder, &name), next));
    }

    fn open(&mut self, path: PathBuf) {
        self.remember_folder(&path);
        self.start_job(
            "Opening",
            move |editor| editor.open(&path).map(|()| String::new()),
            |desk| {
                desk.begin_afresh();
                if desk.editor.path().is_none() {
                    desk.floor = desk.floor_under_all();
                }
            },
        );
    }

    /// A picture goes on the selection, and a model into a scene that has been worked on.
    fn take_dropped(&mut self, path: PathBuf) {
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

    fn save_to(&mut self, path: PathBuf, next: Option<Box<Command>>) {
        let view = self.view.camera;
        self.remember_folder(&path);
        let save = move |editor: &mut Editor| editor.save(&path, &view).map(|()| format!("Saved {}", path.display()));
        self.start_job("Saving", save, move |desk| next.into_iter().for_each(|next| desk.run(*next)));
    }

    fn remember_folder(&mut self, file: &Path) {
        let folder = std::path::absolute(file).ok().and_then(|file| file.parent().map(Path::to_owned));
        self.folder = folder.unwrap_or_else(|| self.folder.clone());
    }

    fn take_chosen(&mut self, purpose: Purpose, path: PathBuf) {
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
                .export(path, matches!(purpose, Purpose::ExportSelection))
                .map(|()| format!("Exported {}", path.display())),
        };
        match purpose {
            Purpose::Open => self.run(Command::OpenFile(path)),
            Purpose::Save => self.save_to(path, None),
            Purpose::Export | Purpose::ExportSelection => {
                self.start_job("Exporting", move |it| work(it, &path), |_| ())
            }
            _ => self.start_job("Reading", move |it| work(it, &path), |_| ()),
        }
    }
}
