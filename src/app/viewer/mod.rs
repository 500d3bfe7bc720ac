//! The editor's panels in a window.
//!
//! They run on the main thread, as often as there is input, and leave their latest frame for the render thread.
//! So a slow picture loses no click or drag.

mod screen;
mod standalone;

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use egui::ViewportId;
use glam::{UVec2, Vec2};
pub(super) use screen::{Mailbox, Screen};
pub use standalone::view;
use winit::{
    event::{KeyEvent, WindowEvent},
    keyboard::{KeyCode, PhysicalKey},
    window::Window,
};

use self::screen::{Frame, SceneView};
use super::{
    size_of_window,
    storage::{self, Folders, Stored},
};
use crate::{
    editor::panels::{Command, Desk, Exit, Opening, Preferences, RadioGroup, Setup, style},
    render::{self, Quality, Show},
    scene::EguiOverlay,
};

/// Input that comes faster than this is gathered.
const SHORTEST_FRAME: Duration = Duration::from_millis(8);
/// The render thread's complaints and changed files are looked for this often, and an uncovered window is painted.
const LONGEST_REST: Duration = Duration::from_millis(450);

const QUALITIES: [(Quality, &str); 3] =
    [(Quality::Low, "Low quality"), (Quality::Medium, "Medium quality"), (Quality::High, "High quality")];
const BUFFERS: [(Option<Show>, &str); 7] = [
    (None, "Picture"),
    (Some(Show::Albedo), "Albedo"),
    (Some(Show::Normal), "Normals"),
    (Some(Show::Depth), "Depth"),
    (Some(Show::Shadow), "Shadow"),
    (Some(Show::Layers), "Translucent layers"),
    (Some(Show::Sand), "Footprints"),
];

impl Stored for Preferences {
    const FILE_NAME: &str = "viewer.toml";
    const VERSION: i64 = 1;
}

pub(super) struct Viewer {
    desk: Desk,
    window: Arc<Window>,
    input: egui_winit::State,
    canvas: EguiOverlay,
    mailbox: Mailbox,
    last_update: Instant,
    next_update: Instant,
    title: String,
    /// As they were last read or written.
    stored: Preferences,
    is_control_down: bool,
}

impl Viewer {
    pub fn new(
        window: Arc<Window>,
        mailbox: Mailbox,
        quality: Quality,
        opening: Option<Opening>,
        has_game: bool,
    ) -> Self {
        let context = egui::Context::default();
        style::apply(&context);
        let scale = Some(window.scale_factor() as f32);
        let input = egui_winit::State::new(context, ViewportId::ROOT, &*window, scale, None, Some(4096));
        let stored = storage::load(&Folders::usual().settings).inspect_err(|error| tracing::warn!("{error:#}"));
        let (stored, orders): (Preferences, _) = (stored.ok().flatten().unwrap_or_default(), mailbox.clone());
        let mut desk = Desk::new(Setup {
            prepare_mesh: render::prepare_mesh,
            capture_frame: super::capture_next_frame,
            draw_picture: Arc::new(move |scene, size| orders.order_picture(scene, size)),
            preferences: stored.clone(),
            quality: radio_group(&QUALITIES, quality),
            buffer: radio_group(&BUFFERS, None),
            has_game,
        });
        opening.into_iter().for_each(|opening| desk.start_with(opening));
        let (now, canvas) = (Instant::now(), EguiOverlay::default());
        Self {
            desk,
            window,
            input,
            canvas,
            mailbox,
            last_update: now,
            next_update: now,
            title: String::new(),
            stored,
            is_control_down: false,
        }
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
            WindowEvent::ModifiersChanged(held) => self.is_control_down = held.state().control_key(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if keypad_press(event).is_some_and(|key| self.desk.press_keypad(key, self.is_control_down)) =>
            {
                return self.update();
            }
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
        let path = Folders::usual().exports.join(format!("rescued-{}.toml", storage::time_stamp()));
        let saved = (self.desk.editor.is_modified() && self.desk.exit.is_none())
            .then(|| self.desk.editor.document().save(&path))?;
        Some(saved.map_or_else(|error| error.to_string(), |()| format!("the unsaved scene is in {}", path.display())))
    }

    fn update(&mut self) {
        let size = size_of_window(&self.window);
        let context = self.input.egui_ctx().clone();
        context.set_zoom_factor(style::zoom_for(size.as_vec2() / self.window.scale_factor() as f32));
        self.mailbox.take_problem().into_iter().for_each(|problem| self.desk.complain(problem));
        let seconds = std::mem::replace(&mut self.last_update, Instant::now()).elapsed().as_secs_f32().min(0.1);
        let mut output = context.run_ui(self.input.take_egui_input(&self.window), |ui| self.desk.show(ui, seconds));
        self.input.handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        let rest = output.viewport_output.get(&ViewportId::ROOT).map_or(LONGEST_REST, |it| it.repaint_delay);
        self.next_update = self.last_update + rest.clamp(SHORTEST_FRAME, LONGEST_REST);

        let (area, scale) = (self.desk.picture_area(), output.pixels_per_point);
        let [corner, far] = [area.min, area.max].map(|it| (Vec2::new(it.x, it.y) * scale).round().as_uvec2().min(size));
        let view = SceneView {
            document: self.desk.editor.document().clone(),
            scene: self.desk.scene(),
            moment: self.desk.playback.moment(),
            show: BUFFERS[self.desk.setup.buffer.chosen].0,
            quality: QUALITIES[self.desk.setup.quality.chosen].0,
            size: far.saturating_sub(corner).max(UVec2::ONE),
        };
        let overlay = self.canvas.overlay(&context, output, size);
        self.mailbox.post(Some(Frame { view, corner, window: size, overlay }));

        let title = format!("Skerry - {}{}", self.desk.name(), if self.desk.editor.is_modified() { " *" } else { "" });
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
        if std::mem::take(&mut self.desk.wants_clipboard) {
            self.desk.run(Command::PasteText(self.input.clipboard_text().unwrap_or_default()));
            self.next_update = Instant::now();
        }
        if self.stored != self.desk.setup.preferences {
            self.stored = self.desk.setup.preferences.clone();
            let outcome = storage::save(&Folders::usual().settings, &self.stored);
            outcome
                .unwrap_or_else(|error| Some(format!("{error:#}")))
                .into_iter()
                .for_each(|it| tracing::warn!("{it}"));
        }
        if std::mem::take(&mut self.desk.toggles_full_screen) {
            super::toggle_full_screen(&self.window);
        }
    }
}

/// By its place, so that Num Lock makes no difference.
fn keypad_press(event: &KeyEvent) -> Option<char> {
    use KeyCode::*;
    let keys =
        [Numpad0, Numpad1, Numpad2, Numpad3, Numpad4, Numpad5, Numpad6, Numpad7, Numpad8, Numpad9, NumpadDecimal];
    let index = keys.iter().position(|key| event.physical_key == PhysicalKey::Code(*key))?;
    "0123456789.".chars().nth(index).filter(|_| event.state.is_pressed())
}

fn radio_group<T: PartialEq>(entries: &[(T, &'static str)], chosen: T) -> RadioGroup {
    let chosen = entries.iter().position(|entry| entry.0 == chosen).unwrap_or_default();
    RadioGroup { labels: entries.iter().map(|entry| entry.1).collect(), chosen }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        self.mailbox.post(None);
        self.window.set_title("Skerry");
        self.window.set_cursor(winit::window::CursorIcon::Default);
    }
}
