//! Captures the mouse for looking around.

use glam::Vec2;
use winit::window::{CursorGrabMode, Window};

#[derive(Default)]
pub struct Cursor {
    is_captured: bool,
    grab: Option<CursorGrabMode>,
    /// The last motion, if its echo is still to come.
    unechoed: Option<Vec2>,
}

impl Cursor {
    /// A grab that fails, as it does until the window is mapped, is tried again at the next call.
    pub fn capture(&mut self, window: &Window, wanted: bool) {
        if std::mem::replace(&mut self.is_captured, wanted) != wanted {
            window.set_cursor_visible(!wanted);
        }
        if wanted && self.grab.is_none() {
            // X11 cannot lock the cursor, and macOS cannot confine it.
            self.grab = [CursorGrabMode::Locked, CursorGrabMode::Confined]
                .into_iter()
                .find(|mode| window.set_cursor_grab(*mode).is_ok());
        } else if !wanted && self.grab.take().is_some() {
            // It fails only if the grab is gone already.
            let _ = window.set_cursor_grab(CursorGrabMode::None);
        }
    }

    /// The part of a raw motion that should turn the view. X11 reports each twice while the cursor is confined.
    pub fn steer(&mut self, motion: Vec2) -> Option<Vec2> {
        let is_echo = self.unechoed.take() == Some(motion);
        self.unechoed = (self.grab == Some(CursorGrabMode::Confined) && !is_echo).then_some(motion);
        (self.is_captured && !is_echo).then_some(motion)
    }
}
