//! The editor's interface, in egui: its state, and one pass over its panels. Each file adds its part to [`Desk`].

mod browser;
mod commands;
mod compass;
mod dialogs;
mod dispatch;
mod dragging;
mod fields;
mod files;
mod inspector;
mod job;
mod marks;
mod menus;
mod optics;
mod outline;
mod reloading;
mod setup;
mod status;
pub mod style;
mod surroundings;
#[cfg(test)]
mod tests;
mod timeline;
mod viewport;

use std::path::PathBuf;

pub use commands::{Command, Exit};
use egui::{Id, Rect};
use glam::UVec2;
pub use setup::{Opening, Preferences, RadioGroup, Setup};

use self::{dialogs::Dialog, job::Job, outline::Outline, reloading::Watch, surroundings::Page, viewport::Viewport};
use super::{Editor, Grid, Navigator, Playback, Tool, Wireframe};
use crate::{formats, scene::Scene};

/// All that the interface shows and changes.
pub struct Desk {
    pub editor: Editor,
    pub setup: Setup,
    pub playback: Playback,
    view: Navigator,
    viewport: Viewport,
    tool: Tool,
    has_local_axes: bool,
    grid: Option<Grid>,
    wireframe: Option<Wireframe>,
    outline: Outline,
    /// What the inspector shows while nothing is selected.
    page: Page,
    is_renaming: bool,
    watch: Watch,
    /// Of a saved picture; with none, that of the view.
    picture_size: Option<UVec2>,
    /// For the clipboard.
    copied: Option<String>,
    pub wants_clipboard: bool,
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
            has_local_axes: false,
            grid: Some(Grid::default()),
            wireframe: None,
            outline: Outline::default(),
            page: Page::World,
            is_renaming: false,
            watch: Watch::default(),
            picture_size: None,
            copied: None,
            wants_clipboard: false,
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
        let is_clicking = ui.input(|input| input.pointer.any_down() || input.pointer.any_released());
        if !is_typing && !is_clicking && self.viewport.drag.is_none() {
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
        } else if self.viewport.drag.is_some() {
            self.see_to_drag(ui);
        } else if is_free && !leaves_field && !ui.ctx().egui_wants_keyboard_input() {
            self.see_to_shortcuts(ui.ctx());
        }
        if self.is_idle() && !is_clicking {
            self.see_to_disk(ui.input(|input| input.time));
        }
        egui::Panel::top("menus").show(ui, |ui| self.menu_bar(ui));
        egui::Panel::bottom("status").show(ui, |ui| self.status_bar(ui));
        egui::Panel::left("outline").default_size(210.0).size_range(130.0..=420.0).show(ui, |ui| self.outline(ui));
        egui::Panel::right("inspector").exact_size(style::INSPECTOR_WIDTH).resizable(false).show(ui, |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.inspector(ui));
        });
        self.playback.update(&self.editor, seconds);
        if !self.playback.clips().is_empty() {
            egui::Panel::bottom("timeline").resizable(false).show(ui, |ui| self.timeline(ui));
        }
        self.conflict_bar(ui);
        egui::CentralPanel::no_frame().show(ui, |ui| self.view_scene(ui, seconds));
        if saves {
            self.run(Command::Save);
        }
        self.show_dialog(ui.ctx());
        self.copied.take().into_iter().for_each(|text| ui.ctx().copy_text(text));
        // A drag or a dialog may have changed the scene since.
        self.playback.update(&self.editor, 0.0);
        if self.playback.is_playing {
            ui.ctx().request_repaint();
        }
        if self.animates {
            self.time += f64::from(seconds);
            ui.ctx().request_repaint();
        }
    }

    /// Whether nothing is being typed, dragged, asked or waited for.
    fn is_idle(&self) -> bool {
        self.dialog.is_none() && self.job.is_none() && self.focus.is_none() && self.viewport.drag.is_none()
    }

    /// What a saved picture shows.
    fn scene_without_grid(&mut self) -> Scene {
        let camera = self.view.shown(&self.editor);
        let mut scene = self.editor.scene().clone().with_camera(camera).with_time(self.time);
        // The picture comes to rest a few frames after a change, and the exposure must have settled by then.
        scene.camera.auto_exposure.iter_mut().for_each(|auto| auto.seconds = 0.04);
        scene.overrides.shadow_distance.iter_mut().for_each(|it| *it += self.editor.shadow_shortfall(&camera));
        self.playback.show(&mut scene);
        match &mut self.wireframe {
            Some(wireframe) => wireframe.of(&scene, &self.editor),
            None => scene,
        }
    }

    pub fn scene(&mut self) -> Scene {
        let mut scene = self.scene_without_grid();
        // Dark on a lit floor, and faint beside a wireframe.
        let grey = match (&self.wireframe, &self.editor.document().file.floor) {
            (Some(_), _) => 0.14,
            (None, Some(_)) => 0.0,
            (None, None) => 0.4,
        };
        scene.actors.extend(self.grid.as_mut().map(|grid| grid.object(&self.view, &self.editor, grey)));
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
