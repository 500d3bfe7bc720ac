//! The editor's interface, in egui: its state, and one pass over its panels. Each file adds its part to [`Desk`].

mod browser;
mod commands;
mod dialogs;
mod dispatch;
mod fields;
mod files;
mod floor;
mod inspector;
mod job;
mod marks;
mod menus;
mod outline;
mod placing;
mod setup;
mod status;
pub mod style;
mod surroundings;
mod timeline;
mod viewport;

use std::path::PathBuf;

pub use commands::{Command, Exit};
use egui::{Id, Rect};
pub use setup::{Opening, RadioGroup, Setup};

use self::{dialogs::Dialog, floor::Floor, job::Job, viewport::Viewport};
use super::{Editor, Navigator, Playback, Tool};
use crate::{
    formats,
    scene::{Camera, Scene},
};

/// All that the interface shows and changes.
pub struct Desk {
    pub editor: Editor,
    pub setup: Setup,
    pub playback: Playback,
    view: Navigator,
    viewport: Viewport,
    tool: Tool,
    floor: Option<Floor>,
    /// Seconds of wind and waves. They pass only while it animates.
    time: f64,
    animates: bool,
    /// The one material of a model that the inspector edits.
    material: Option<String>,
    dialog: Option<Dialog>,
    job: Option<Job>,
    /// Files that were dropped on the window, and wait their turn.
    pub dropped: Vec<PathBuf>,
    /// Where the file browser opens.
    folder: PathBuf,
    status: String,
    warnings: Vec<String>,
    focus: Option<Id>,
    pub toggles_full_screen: bool,
    pub exit: Option<Exit>,
}

impl Desk {
    pub fn new(setup: Setup) -> Self {
        let editor = Editor::new(setup.prepare_mesh);
        Self {
            view: Navigator::new(editor.scene().camera),
            editor,
            setup,
            playback: Playback::default(),
            viewport: Viewport::default(),
            tool: Tool::Move,
            floor: None,
            time: 0.0,
            animates: false,
            material: None,
            dialog: None,
            job: None,
            dropped: Vec::new(),
            folder: std::env::current_dir().unwrap_or_default(),
            status: String::new(),
            warnings: Vec::new(),
            focus: None,
            toggles_full_screen: false,
            exit: None,
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui, seconds: f32) {
        self.see_to_job(ui.ctx());
        // One drag, or all that is typed into one field, is one step of undo.
        let focus = ui.memory(|memory| memory.focused());
        let leaves_field = self.focus.is_some() && ui.input(|input| input.key_pressed(egui::Key::Escape));
        let is_typing = std::mem::replace(&mut self.focus, focus) == focus && focus.is_some();
        if !is_typing && !ui.input(|input| input.pointer.any_down() || input.pointer.any_released()) {
            self.editor.end_gesture();
        }
        let is_free = self.dialog.is_none() && self.job.is_none();
        // What is being typed takes effect first.
        let saves = is_free
            && focus.is_some()
            && ui.input_mut(|it| !it.modifiers.shift && it.consume_key(egui::Modifiers::COMMAND, egui::Key::S));
        if saves {
            ui.memory_mut(|memory| memory.stop_text_input());
        }
        if is_free && !self.dropped.is_empty() {
            let path = self.dropped.remove(0);
            self.run(Command::Drop(path));
            ui.ctx().request_repaint();
        } else if self.viewport.is_gripping() {
            if fields::pressed(ui, egui::Key::Escape) {
                self.call_off_drag();
            }
        } else if is_free && !leaves_field && !ui.ctx().egui_wants_keyboard_input() {
            self.see_to_shortcuts(ui.ctx());
        }
        egui::Panel::top("menus").show(ui, |ui| self.menu_bar(ui));
        egui::Panel::bottom("status").show(ui, |ui| self.status_bar(ui));
        egui::Panel::left("outline").default_size(170.0).size_range(110.0..=360.0).show(ui, |ui| self.outline(ui));
        egui::Panel::right("inspector").exact_size(style::INSPECTOR_WIDTH).resizable(false).show(ui, |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.inspector(ui));
        });
        self.playback.update(&mut self.editor, seconds);
        if !self.playback.clips().is_empty() {
            egui::Panel::bottom("timeline").resizable(false).show(ui, |ui| self.timeline(ui));
        }
        egui::CentralPanel::no_frame().show(ui, |ui| self.view_scene(ui, seconds));
        if saves {
            self.run(Command::Save);
        }
        self.show_dialog(ui.ctx());
        // A drag or a dialog may have changed the scene since.
        self.playback.update(&mut self.editor, 0.0);
        if self.playback.is_playing {
            ui.ctx().request_repaint();
        }
        if self.animates {
            self.time += f64::from(seconds);
            ui.ctx().request_repaint();
        }
    }

    fn camera(&self) -> Camera {
        self.editor.scene().camera.with_eye(self.view.camera.eye).with_target(self.view.camera.target)
    }

    pub fn scene(&self) -> Scene {
        let actors: Vec<_> = self.floor.iter().map(|floor| floor.object.clone()).collect();
        let mut scene = self.editor.scene().clone().with_camera(self.camera()).with_actors(actors).with_time(self.time);
        // The picture comes to rest a few frames after a change, and the exposure must have settled by then.
        scene.camera.auto_exposure.iter_mut().for_each(|auto| auto.seconds = 0.04);
        self.playback.show(&mut scene);
        scene
    }

    pub fn name(&self) -> String {
        let path = self.editor.suggested_path();
        let name = if self.editor.path().is_some() { path.file_name() } else { path.file_stem() };
        name.unwrap_or_default().to_string_lossy().into()
    }

    pub fn complain(&mut self, problem: String) {
        tracing::warn!("{problem}");
        self.dialog = Some(Dialog::Problem(problem));
    }

    fn check(&mut self, outcome: Result<(), formats::Error>) {
        outcome.unwrap_or_else(|error| self.complain(error.to_string()));
    }

    /// Where the picture of the scene goes.
    pub fn picture_area(&self) -> Rect {
        self.viewport.area
    }

    fn aspect(&self) -> f32 {
        if self.viewport.area == Rect::NOTHING { 1.0 } else { self.viewport.area.aspect_ratio() }
    }
}
