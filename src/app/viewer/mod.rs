//! The viewer and editor in a window.
//!
//! Its interface runs on the main thread, as often as there is input, and leaves its latest frame for the render
//! thread. So a slow picture loses no click or drag. Files are read and written on a thread of their own.

mod bars;
mod browser;
mod commands;
mod dialogs;
mod fields;
mod floor;
mod inspector;
mod marks;
mod screen;
mod standalone;
mod style;
mod surroundings;
mod viewport;

use std::{
    path::PathBuf,
    sync::Arc,
    time::{Duration, Instant},
};

use egui::{Id, Rect, ViewportId};
use glam::{UVec2, Vec2};
pub(super) use screen::{Mailbox, Screen};
pub use standalone::view;
use winit::{event::WindowEvent, window::Window};

use self::{
    commands::Command,
    dialogs::{Dialog, Job},
    floor::Floor,
    screen::{Frame, Picture},
    viewport::Viewport,
};
use super::{storage::Folders, ui::Canvas};
use crate::{
    editor::{Editor, Navigator, Tool},
    formats,
    render::{self, Quality, Show},
    scene::{Camera, Scene},
};

/// Input that comes faster than this is gathered.
const SHORTEST_FRAME: Duration = Duration::from_millis(8);
/// The render thread's complaints are looked for this often, and an uncovered window is painted.
const LONGEST_REST: Duration = Duration::from_millis(500);

/// How the viewer was left.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    Quit,
    ToGame,
}

pub(super) struct Viewer {
    desk: Desk,
    window: Arc<Window>,
    input: egui_winit::State,
    canvas: Canvas,
    mailbox: Mailbox,
    last_update: Instant,
    next_update: Instant,
    title: String,
}

/// All that the interface shows and changes.
struct Desk {
    editor: Editor,
    view: Navigator,
    viewport: Viewport,
    tool: Tool,
    show: Option<Show>,
    quality: Quality,
    floor: Option<Floor>,
    /// Seconds of wind and waves, and whether they pass.
    clock: (f64, bool),
    /// The one material of a model that the inspector edits.
    material: Option<String>,
    dialog: Option<Dialog>,
    job: Option<Job>,
    /// Files that were dropped on the window, and wait their turn.
    dropped: Vec<PathBuf>,
    /// Where the file browser opens.
    folder: PathBuf,
    status: String,
    warnings: Vec<String>,
    focus: Option<Id>,
    has_game: bool,
    toggles_full_screen: bool,
    exit: Option<Exit>,
}

impl Viewer {
    pub fn new(window: Arc<Window>, mailbox: Mailbox, quality: Quality, file: Option<PathBuf>, has_game: bool) -> Self {
        let context = egui::Context::default();
        style::apply(&context);
        let scale = Some(window.scale_factor() as f32);
        let input = egui_winit::State::new(context, ViewportId::ROOT, &*window, scale, None, Some(4096));
        let editor = Editor::new(render::prepare_mesh);
        let mut desk = Desk {
            view: Navigator::new(editor.scene().camera),
            editor,
            viewport: Viewport::default(),
            tool: Tool::Move,
            show: None,
            quality,
            floor: None,
            clock: (0.0, false),
            material: None,
            dialog: None,
            job: None,
            dropped: Vec::new(),
            folder: std::env::current_dir().unwrap_or_default(),
            status: String::new(),
            warnings: Vec::new(),
            focus: None,
            has_game,
            toggles_full_screen: false,
            exit: None,
        };
        file.into_iter().for_each(|file| desk.run(Command::OpenFile(file)));
        let (now, canvas) = (Instant::now(), Canvas::default());
        Self { desk, window, input, canvas, mailbox, last_update: now, next_update: now, title: String::new() }
    }

    pub fn handle(&mut self, event: &WindowEvent) {
        match event {
            _ if self.desk.exit.is_some() => return,
            WindowEvent::RedrawRequested => return,
            WindowEvent::CloseRequested => self.desk.run(Command::Leave(Exit::Quit)),
            WindowEvent::Destroyed => {
                self.rescue().into_iter().for_each(|message| tracing::warn!("{message}"));
                self.desk.exit = Some(Exit::Quit);
            }
            WindowEvent::DroppedFile(path) => self.desk.dropped.push(path.clone()),
            _ => {}
        }
        // egui sees a drag only if the press, the motion and the release come in passes of their own.
        let is_button = matches!(event, WindowEvent::MouseInput { .. });
        let is_key = matches!(event, WindowEvent::KeyboardInput { .. });
        if is_button {
            self.update();
        }
        let _ = self.input.on_window_event(&self.window, event);
        // Windows lets nothing else run while a border is dragged.
        if is_button || is_key || matches!(event, WindowEvent::Resized(_)) {
            self.update();
        }
        self.next_update = self.next_update.min(self.last_update + SHORTEST_FRAME);
    }

    /// Does what is due; returns when to call it next, or how the user has left.
    pub fn attend(&mut self) -> Result<Instant, Exit> {
        if Instant::now() >= self.next_update && self.desk.exit.is_none() {
            self.update();
        }
        self.desk.exit.map_or(Ok(self.next_update), Err)
    }

    /// Saves unsaved work when the window must close without asking, and says where.
    pub fn rescue(&self) -> Option<String> {
        let path = Folders::usual().exports.join(format!("rescued-{}.toml", super::storage::time_stamp()));
        let saved = (self.desk.editor.is_modified() && self.desk.exit.is_none())
            .then(|| self.desk.editor.document().save(&path))?;
        Some(saved.map_or_else(|error| error.to_string(), |()| format!("the unsaved scene is in {}", path.display())))
    }

    fn update(&mut self) {
        let size = UVec2::new(self.window.inner_size().width, self.window.inner_size().height);
        let context = self.input.egui_ctx().clone();
        context.set_zoom_factor(style::zoom_for(size.as_vec2() / self.window.scale_factor() as f32));
        self.mailbox.take_problem().into_iter().for_each(|problem| self.desk.complain(problem));
        let seconds = std::mem::replace(&mut self.last_update, Instant::now()).elapsed().as_secs_f32().min(0.1);
        let mut output = context.run_ui(self.input.take_egui_input(&self.window), |ui| self.desk.show(ui, seconds));
        self.input.handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        let rest = output.viewport_output.get(&ViewportId::ROOT).map_or(LONGEST_REST, |it| it.repaint_delay);
        self.next_update = self.last_update + rest.clamp(SHORTEST_FRAME, LONGEST_REST);

        let (area, scale) = (self.desk.viewport.area, output.pixels_per_point);
        let [corner, far] = [area.min, area.max].map(|it| (Vec2::new(it.x, it.y) * scale).round().as_uvec2().min(size));
        let picture = Picture {
            document: self.desk.editor.document().clone(),
            scene: self.desk.scene(),
            show: self.desk.show,
            quality: self.desk.quality,
            size: far.saturating_sub(corner).max(UVec2::ONE),
        };
        let overlay = self.canvas.overlay(&context, output, size);
        self.mailbox.post(Some(Frame { picture, corner, window: size, overlay }));

        let title = format!("Skerry - {}{}", self.desk.name(), if self.desk.editor.is_modified() { " *" } else { "" });
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
        if std::mem::take(&mut self.desk.toggles_full_screen) {
            super::toggle_full_screen(&self.window);
        }
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        self.mailbox.post(None);
        self.window.set_title("Skerry");
        self.window.set_cursor(winit::window::CursorIcon::Default);
    }
}

impl Desk {
    fn show(&mut self, ui: &mut egui::Ui, seconds: f32) {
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
            if dialogs::pressed(ui, egui::Key::Escape) {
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
        egui::CentralPanel::no_frame().show(ui, |ui| self.view_scene(ui, seconds));
        if saves {
            self.run(Command::Save);
        }
        self.show_dialog(ui.ctx());
        if self.clock.1 {
            self.clock.0 += f64::from(seconds);
            ui.ctx().request_repaint();
        }
    }

    fn camera(&self) -> Camera {
        Camera { eye: self.view.camera.eye, target: self.view.camera.target, ..self.editor.scene().camera }
    }

    fn scene(&self) -> Scene {
        let actors = self.floor.iter().map(|floor| floor.object.clone()).collect();
        Scene { camera: self.camera(), actors, time: self.clock.0, ..self.editor.scene().clone() }
    }

    fn name(&self) -> String {
        let path = self.editor.path().map_or_else(|| self.editor.document().suggested_path(), Into::into);
        let name = if self.editor.path().is_some() { path.file_name() } else { path.file_stem() };
        name.unwrap_or_default().to_string_lossy().into()
    }

    fn complain(&mut self, problem: String) {
        tracing::warn!("{problem}");
        self.dialog = Some(Dialog::Problem(problem));
    }

    fn check(&mut self, outcome: Result<(), formats::Error>) {
        outcome.unwrap_or_else(|error| self.complain(error.to_string()));
    }

    fn aspect(&self) -> f32 {
        if self.viewport.area == Rect::NOTHING { 1.0 } else { self.viewport.area.aspect_ratio() }
    }
}
