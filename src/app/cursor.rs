//! Captures the mouse for looking around.

use glam::Vec2;
use winit::{
    dpi::PhysicalPosition,
    window::{CursorGrabMode, Window},
};

use super::platform;

/// Raw motion of this many counts both right and down may be a position instead. A run of such is one if it is steady.
const POSITION_LIKE: f32 = 100.0;
const STEADY_RUN: usize = 4;
/// No hand moves a mouse farther between two reports.
const MOST_COUNTS: f32 = 4000.0;

/// What a window can do with the pointer.
pub trait Pointer {
    fn show(&self, is_shown: bool);
    fn center(&self);
    /// Returns whether it worked.
    fn grab(&self, mode: CursorGrabMode) -> bool;
}

impl Pointer for Window {
    fn show(&self, is_shown: bool) {
        self.set_cursor_visible(is_shown);
    }

    fn center(&self) {
        let size = self.inner_size();
        // Wayland refuses, and locks only a pointer that is over the window anyway.
        let _ = self.set_cursor_position(PhysicalPosition::new(size.width / 2, size.height / 2));
    }

    fn grab(&self, mode: CursorGrabMode) -> bool {
        let has_worked = self.set_cursor_grab(mode).is_ok();
        if mode == CursorGrabMode::None {
            platform::free_pointer();
        }
        has_worked
    }
}

#[derive(Default)]
pub struct Cursor {
    is_captured: bool,
    grab: Option<CursorGrabMode>,
    /// The last motion, if its echo is still to come.
    unechoed: Option<Vec2>,
    /// Held back until it is known whether they are motions or positions.
    suspects: Vec<Vec2>,
    /// Virtual machines, remote desktops and tablets report positions as raw motion. The pointer steers then.
    is_absolute: bool,
    pointer: Option<Vec2>,
}

impl Cursor {
    /// A grab that fails, as it does until the window is mapped, is tried again at the next call.
    pub fn capture(&mut self, window: &impl Pointer, wanted: bool) {
        if std::mem::replace(&mut self.is_captured, wanted) != wanted {
            window.show(!wanted);
        }
        if wanted && self.grab.is_none() {
            // Windows and macOS lock it where it is, be that outside the window; and on macOS a move unlocks it.
            window.center();
            self.pointer = None;
            // X11 cannot lock the cursor, and macOS cannot confine it.
            self.grab = [CursorGrabMode::Locked, CursorGrabMode::Confined].into_iter().find(|mode| window.grab(*mode));
        } else if !wanted && self.grab.take().is_some() {
            window.grab(CursorGrabMode::None);
        }
    }

    /// The part of a raw motion that should turn the view. X11 reports each twice while the cursor is confined.
    pub fn steer(&mut self, motion: Vec2) -> Option<Vec2> {
        let is_echo = self.unechoed.take() == Some(motion);
        self.unechoed = (self.grab == Some(CursorGrabMode::Confined) && !is_echo).then_some(motion);
        (!is_echo).then(|| self.without_positions(motion)).filter(|_| self.is_captured)
    }

    /// The same for the pointer's move to this pixel.
    pub fn point(&mut self, position: Vec2) -> Option<Vec2> {
        let before = self.pointer.replace(position)?;
        (self.is_absolute && self.is_captured).then_some(position - before)
    }

    fn without_positions(&mut self, motion: Vec2) -> Vec2 {
        self.is_absolute &= motion.min_element() >= 0.0 && motion.max_element() >= POSITION_LIKE;
        if self.is_absolute {
            return Vec2::ZERO;
        }
        let is_suspect = motion.min_element() >= POSITION_LIKE;
        let is_steady = self.suspects.last().is_some_and(|last| last.distance(motion) < 0.1 * motion.length());
        let mut cleared = if is_suspect && is_steady { Vec::new() } else { std::mem::take(&mut self.suspects) };
        if is_suspect { &mut self.suspects } else { &mut cleared }.push(motion);
        if self.suspects.len() == STEADY_RUN {
            (self.is_absolute, self.suspects) = (true, Vec::new());
        }
        cleared.into_iter().filter(|motion| motion.length() < MOST_COUNTS).sum()
    }
}

#[test]
fn the_pointer_is_centred_once_and_before_it_is_locked() {
    #[derive(Default)]
    struct Log(std::cell::RefCell<Vec<String>>);
    impl Pointer for Log {
        fn show(&self, _: bool) {}
        fn center(&self) {
            self.0.borrow_mut().push("centre".into());
        }
        fn grab(&self, mode: CursorGrabMode) -> bool {
            self.0.borrow_mut().push(format!("{mode:?}"));
            true
        }
    }
    let (mut cursor, log) = (Cursor::default(), Log::default());
    [true, true, false, false, true].into_iter().for_each(|wanted| cursor.capture(&log, wanted));
    assert_eq!(log.0.take(), ["centre", "Locked", "None", "centre", "Locked"]);
}

#[test]
fn a_flick_turns_the_view_by_all_its_counts_and_an_absolute_pointer_by_its_pixels() {
    let mut cursor = Cursor { is_captured: true, ..Cursor::default() };
    let flick = [3.0, 60.0, 180.0, 260.0, 265.0, 140.0, 20.0, -2.0].map(Vec2::splat);
    let turned = |cursor: &mut Cursor| flick.iter().flat_map(|motion| cursor.steer(*motion)).sum::<Vec2>();
    assert_eq!(turned(&mut cursor), flick.iter().sum());
    // In pixels, and in a tablet's units.
    for scale in [1.0, 34.0] {
        let places = (0..=50_u8).map(|step| Vec2::new(900.0 - 4.0 * f32::from(step), 500.0));
        let turn: Vec2 = places.flat_map(|place| [cursor.steer(place * scale), cursor.point(place)]).flatten().sum();
        assert!(turn.y == 0.0 && (-200.0..=-185.0).contains(&turn.x), "{turn}");
        assert_eq!(turned(&mut cursor), flick.iter().sum());
    }
}
