//! Sends each window event where it belongs: to a menu, to the game, or to the window itself.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::Sender,
    },
    time::Instant,
};

use egui::Pos2;
use glam::{UVec2, Vec2};
use winit::{
    event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent},
    keyboard::{KeyCode, PhysicalKey},
    window::Window,
};

use super::{
    audio::{Audio, Volumes},
    bindings::Action,
    controls::Control,
    cursor::Cursor,
    errands::Errands,
    gamepad::{self, Pad, PadEvent},
    menu::{Menu, ui_scale},
    set_full_screen,
    shell::{Effect, SharedShell},
    simulation::{Order, Simulation},
    size_of_window,
    storage::{self, Folders},
    viewer::{Mailbox, Viewer},
};
use crate::{
    editor::panels::{Exit, Opening},
    game::Progress,
};

pub(super) struct Dispatcher {
    pub window: Arc<Window>,
    pub simulation: Simulation,
    /// Asks the render thread for a frame of this size; none once it has been told to stop.
    pub redraws: Option<Sender<UVec2>>,
    pub shell: SharedShell,
    pub errands: Errands,
    pub audio: Audio,
    pub folders: Folders,
    /// The simulation keeps this up to date.
    pub is_in_vehicle: Arc<AtomicBool>,
    pub state: WindowState,
    /// While it is open it gets all the events, and the game waits under its menu.
    pub viewer: Option<Viewer>,
    pub mailbox: Mailbox,
}

#[derive(Default)]
pub(super) struct WindowState {
    is_focused: bool,
    is_occluded: bool,
    is_button_down: bool,
    is_in_photo_mode: bool,
    /// In the menus' units.
    pointer: Pos2,
    cursor: Cursor,
    pad: Pad,
}

/// Small enough to pass as `--seed`, and for TOML.
pub(super) fn new_game() -> Progress {
    Progress::fresh(fastrand::u32(..).into())
}

impl Dispatcher {
    pub fn handle(&mut self, event: WindowEvent) {
        if let Some(viewer) = &mut self.viewer {
            viewer.handle(&event);
            if !matches!(event, WindowEvent::RedrawRequested | WindowEvent::Occluded(_) | WindowEvent::Focused(_)) {
                return;
            }
        }
        let was_paused = self.is_paused();
        match event {
            WindowEvent::DroppedFile(path) => self.open_viewer(Some(path)),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.apply(Some(Effect::Quit)),
            WindowEvent::RedrawRequested => self.request_frame(),
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } => self.window.request_redraw(),
            WindowEvent::Occluded(is_occluded) => {
                self.state.is_occluded = is_occluded;
                self.window.request_redraw();
            }
            WindowEvent::Focused(is_focused) => {
                (self.state.is_focused, self.state.is_button_down) = (is_focused, false);
                self.send(Control::ReleaseAll);
            }
            WindowEvent::CursorMoved { position, .. } => {
                let pixel = Vec2::new(position.x as f32, position.y as f32);
                self.state.pointer = Pos2::new(pixel.x, pixel.y) / ui_scale(size_of_window(&self.window));
                if !self.state.is_button_down {
                    let (mut shell, size) = (self.shell.lock(), size_of_window(&self.window));
                    shell.screen = (size.as_vec2() / ui_scale(size)).to_array().into();
                    shell.point(self.state.pointer);
                }
                let motion = self.state.cursor.point(pixel);
                self.look(motion);
            }
            WindowEvent::MouseInput { button: MouseButton::Left, state, .. } => self.button(state.is_pressed()),
            WindowEvent::MouseWheel { delta, .. } if !was_paused => self.send(Control::Zoom(match delta {
                MouseScrollDelta::LineDelta(_, lines) => lines,
                MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / 40.0,
            })),
            WindowEvent::KeyboardInput {
                event: KeyEvent { physical_key: PhysicalKey::Code(key), state, repeat, .. },
                is_synthetic,
                ..
            } => {
                // A synthetic press is of a key that was already down when the window gained focus.
                match state.is_pressed() {
                    false => self.send(Control::Release(key)),
                    true if is_synthetic => {}
                    true => self.press(key, repeat),
                }
            }
            _ => {}
        }
        self.settle(was_paused);
    }

    pub fn handle_pad(&mut self, event: PadEvent) {
        let (was_paused, menu_key) = (self.is_paused(), self.state.pad.note(event));
        if !self.state.is_focused || self.viewer.is_some() {
            return;
        }
        self.shell.lock().uses_pad |= menu_key.is_some() || matches!(event, PadEvent::Button(..));
        match event {
            PadEvent::Axis(..) | PadEvent::Trigger(..) if self.state.is_in_photo_mode => {
                self.send(Control::Sticks(self.shell.lock().settings.steer(self.state.pad.sticks())))
            }
            _ if was_paused => {
                let effect = menu_key.and_then(|key| self.shell.lock().press_on_pad(key));
                self.apply(effect);
            }
            PadEvent::Button(gilrs::Button::Start, true) => self.shell.lock().pause(),
            PadEvent::Button(button, true) if gamepad::action_of(button) == Some(Action::Map) => {
                self.shell.lock().open(Menu::Map)
            }
            PadEvent::Unplugged => self.send(Control::ReleaseAll),
            PadEvent::Button(button, is_down) if let Some(action) = gamepad::action_of(button) => {
                self.send(Control::Button(action, is_down))
            }
            _ => self.send(Control::Sticks(self.shell.lock().settings.steer(self.state.pad.sticks()))),
        }
        self.settle(was_paused);
    }

    fn open_viewer(&mut self, file: Option<PathBuf>) {
        self.shell.lock().pause();
        self.audio.set_volumes(Volumes::default());
        let quality = self.shell.lock().effective().quality;
        self.viewer =
            Some(Viewer::new(self.window.clone(), self.mailbox.clone(), quality, file.map(Opening::File), true));
    }

    /// Returns when the viewer next needs seeing to, if it is open.
    pub fn attend_viewer(&mut self) -> Option<Instant> {
        match self.viewer.as_mut()?.attend() {
            Ok(next) => return Some(next),
            Err(Exit::Quit) => self.apply(Some(Effect::Quit)),
            Err(Exit::ToGame) => {
                self.viewer = None;
                self.audio.set_volumes(self.shell.lock().settings.volumes());
            }
        }
        None
    }

    /// Has the game and the cursor follow the menus.
    fn settle(&mut self, was_paused: bool) {
        let is_paused = self.is_paused();
        if is_paused != was_paused {
            self.send(Control::ReleaseAll);
            self.simulation.send(Order::Pause(is_paused));
        }
        let is_in_photo_mode = self.shell.lock().photo().is_some();
        if std::mem::replace(&mut self.state.is_in_photo_mode, is_in_photo_mode) != is_in_photo_mode {
            self.send(Control::ReleaseAll);
            self.simulation.send(Order::Photograph(is_in_photo_mode));
        }
        // In a vehicle the button looks around, which needs the mouse; on foot it frees it.
        let is_freed = self.state.is_button_down && !self.is_in_vehicle.load(Ordering::Relaxed);
        self.state.cursor.capture(
            &*self.window,
            self.state.is_focused && if is_paused { is_in_photo_mode && self.state.is_button_down } else { !is_freed },
        );
    }

    pub fn mouse_moved(&mut self, motion: Vec2) {
        let motion = self.state.cursor.steer(motion);
        self.look(motion);
    }

    fn look(&self, motion: Option<Vec2>) {
        if let Some(motion) = motion {
            self.send(Control::Look(self.shell.lock().settings.look(motion)));
        }
    }

    fn is_paused(&self) -> bool {
        !self.shell.lock().menus.is_empty()
    }

    fn send(&self, control: Control) {
        self.simulation.send(Order::Control(control));
    }

    fn button(&mut self, is_down: bool) {
        self.state.is_button_down = is_down
            && (!self.is_paused()
                || self.state.is_in_photo_mode && self.shell.lock().point(self.state.pointer).is_none());
        self.send(Control::LookAround(self.state.is_button_down));
        if is_down {
            let effect = self.shell.lock().click(self.state.pointer);
            self.apply(effect);
        }
    }

    fn press(&mut self, key: KeyCode, is_repeat: bool) {
        let shared = self.shell.clone();
        let mut shell = shared.lock();
        shell.uses_pad = false;
        let is_arrow = matches!(key, KeyCode::ArrowUp | KeyCode::ArrowDown | KeyCode::ArrowLeft | KeyCode::ArrowRight);
        // In a menu only function keys keep their actions, so no binding can take one of the menu's keys away.
        let flies = |action| {
            matches!(
                action,
                Action::Forward
                    | Action::Back
                    | Action::Left
                    | Action::Right
                    | Action::Run
                    | Action::Reset
                    | Action::Slower
            )
        };
        let is_menu_key = is_arrow || matches!(key, KeyCode::Enter | KeyCode::Escape);
        match shell.settings.keys.action(key).filter(|_| !is_menu_key) {
            Some(action) if shell.photo().is_some() && flies(action) => {
                return (!is_repeat).then_some(Control::Press(key, action)).into_iter().for_each(|it| self.send(it));
            }
            Some(Action::Map) if shell.is_in(Menu::Map) && !is_repeat => return shell.menus.clear(),
            _ => {}
        }
        let is_bound =
            shell.menus.is_empty() || (shell.rebinding.is_none() && (KeyCode::F1..=KeyCode::F35).contains(&key));
        match shell.settings.keys.action(key).filter(|_| is_bound) {
            None if shell.shows_timings
                && shell.rebinding.is_none()
                && matches!(key, KeyCode::PageUp | KeyCode::PageDown) =>
            {
                shell.inspector_steps += if key == KeyCode::PageDown { 1 } else { -1 };
            }
            _ if is_repeat && (!is_arrow || shell.menus.is_empty()) => {}
            Some(Action::FullScreen) => {
                shell.settings.full_screen = self.window.fullscreen().is_none();
                drop(shell);
                self.apply(Some(Effect::SaveSettings));
            }
            Some(Action::Timings) => shell.shows_timings ^= true,
            Some(action @ (Action::Screenshot | Action::Export | Action::Capture)) => shell.requests.push(action),
            _ if !shell.menus.is_empty() => {
                let effect = shell.press(key);
                drop(shell);
                self.apply(effect);
            }
            _ if key == KeyCode::Escape => shell.pause(),
            Some(Action::Map) => shell.open(Menu::Map),
            Some(action) if shell.asks_about(action) => {}
            Some(action) => self.send(Control::Press(key, action)),
            None => {}
        }
    }

    fn apply(&mut self, effect: Option<Effect>) {
        match effect {
            // The render thread's end then ends the loop. Until then events keep flowing, as it may be waiting on them.
            Some(Effect::Quit) => self.redraws = None,
            Some(Effect::OpenViewer) => self.open_viewer(None),
            Some(Effect::Command(command)) => self.send(Control::Command(command)),
            Some(Effect::NewGame) => self.simulation.send(Order::NewGame(new_game())),
            Some(Effect::Switch(mode)) => self.simulation.send(Order::Switch(mode, new_game())),
            Some(Effect::SaveSettings) => {
                let (settings, folder) = (self.shell.lock().settings.clone(), self.folders.settings.clone());
                self.audio.set_volumes(settings.volumes());
                set_full_screen(&self.window, settings.full_screen);
                self.errands.run(move || storage::save(&folder, &settings));
            }
            None => {}
        }
    }

    fn request_frame(&self) {
        if let Some(redraws) = self.redraws.as_ref().filter(|_| !self.state.is_occluded) {
            // If the thread has died, the event loop has been told.
            let _ = redraws.send(size_of_window(&self.window));
        }
    }
}
