//! Moving, turning and scaling the selection: by a handle, or from a key until a click.

use std::sync::Arc;

use egui::{Event, Key, PointerButton, Ui};

use super::{Desk, marks::vector};
use crate::{
    editor::{Gizmo, Grip, Handle, Tool},
    formats::Document,
};

pub struct Drag {
    pub grip: Grip,
    /// The scene as it was when the drag began.
    start: Arc<Document>,
    /// An amount that stands in for the pointer.
    typed: String,
}

impl Drag {
    pub fn hint(&self) -> String {
        let verb = ["Move", "Rotate", "Scale"][self.grip.tool() as usize];
        if !self.grip.is_keyed {
            return format!("{verb}: Ctrl snaps, Esc calls it off.");
        }
        let held = match self.grip.handle {
            Handle::Axis(axis) => [" on X", " on Y", " on Z"][axis],
            Handle::Plane(axis) => [" on Y and Z", " on X and Z", " on X and Y"][axis],
            Handle::Middle => "",
        };
        let amount = if self.typed.is_empty() { String::new() } else { format!(" by {}", self.typed) };
        format!(
            "{verb}{held}{amount}: X, Y or Z holds it to an axis; type an amount; click or Enter ends, Esc calls it off."
        )
    }

    /// Returns whether the drag is to be kept or called off, once it ends.
    fn take(&mut self, event: &Event) -> Option<bool> {
        match event {
            Event::Key { key: Key::Escape, pressed: true, .. } => return Some(false),
            Event::PointerButton { button: PointerButton::Secondary, pressed: true, .. } => return Some(false),
            _ if !self.grip.is_keyed => {}
            Event::PointerButton { pressed: true, .. } | Event::Key { key: Key::Enter, pressed: true, .. } => {
                return Some(true);
            }
            Event::Key { key: Key::Backspace, pressed: true, .. } => _ = self.typed.pop(),
            Event::Key { key, pressed: true, repeat: false, modifiers, .. } => {
                let axis = [Key::X, Key::Y, Key::Z].iter().position(|it| it == key)?;
                let handle = if modifiers.shift { Handle::Plane(axis) } else { Handle::Axis(axis) };
                self.grip.handle = if self.grip.handle == handle { Handle::Middle } else { handle };
            }
            Event::Text(text) if text == "-" => {
                self.typed = self.typed.strip_prefix('-').map_or_else(|| format!("-{}", self.typed), Into::into)
            }
            Event::Text(text) => {
                self.typed.extend(text.replace(',', ".").chars().filter(|it| "0123456789.".contains(*it)))
            }
            _ => {}
        }
        None
    }
}

impl Desk {
    pub(super) fn begin_drag(&mut self, grip: Option<Grip>) {
        self.editor.end_gesture();
        self.viewport.drag =
            grip.map(|grip| Drag { grip, start: self.editor.document().clone(), typed: String::new() });
    }

    pub(super) fn grab(&mut self, tool: Tool) {
        let gizmo = Gizmo::of(&self.editor, tool, self.sight(), self.has_local_axes);
        self.begin_drag(gizmo.map(|gizmo| gizmo.grab(self.viewport.pointer)));
    }

    /// Comes before the panels, so that the click that ends a drag finds it ended.
    pub(super) fn see_to_drag(&mut self, ui: &Ui) {
        let Some(mut drag) = self.viewport.drag.take() else { return };
        let (ending, pointer, snaps) = ui.input(|input| {
            let is_let_go = !drag.grip.is_keyed && !input.pointer.primary_down();
            let ending = input.events.iter().find_map(|event| drag.take(event)).or(is_let_go.then_some(true));
            (ending, input.pointer.latest_pos(), input.modifiers.command)
        });
        let typed = drag.typed.parse().ok().filter(|it: &f32| it.is_finite()).map(|it| drag.grip.exactly(it));
        let outcome = match (ending, typed.or_else(|| drag.grip.motion(vector(pointer?), snaps))) {
            (Some(false), _) if !Arc::ptr_eq(&drag.start, self.editor.document()) => self.editor.call_off(),
            (Some(false), _) | (_, None) => Ok(()),
            (_, Some(motion)) => self.editor.transform(&drag.start.file, motion),
        };
        self.viewport.drag = Some(drag);
        if ending.is_some() || outcome.is_err() {
            self.viewport.let_go();
            self.editor.end_gesture();
        }
        self.check(outcome);
    }
}
