//! What the mouse and the keys do over the picture.

use std::{collections::HashSet, sync::Arc};

use egui::{Event, Key, PointerButton, Pos2, Rect, Response, Sense, Ui};
use glam::{Vec2, Vec3};

use super::{Desk, marks};
use crate::{
    editor::{Gizmo, Grip, Item, Sight},
    formats::Document,
};

const RADIANS_PER_POINT: f32 = 0.006;
const POINTS_PER_WHEEL_STEP: f32 = 50.0;
const HURRY: f32 = 4.0;
const FLIGHT_KEYS: [(Key, Vec3); 6] = [
    (Key::W, Vec3::Z),
    (Key::S, Vec3::NEG_Z),
    (Key::D, Vec3::X),
    (Key::A, Vec3::NEG_X),
    (Key::E, Vec3::Y),
    (Key::Q, Vec3::NEG_Y),
];

pub struct Viewport {
    pub area: Rect,
    /// With the scene as it was when the handle was taken.
    grip: Option<(Grip, Arc<Document>)>,
    /// The rest of a drag that has been called off does nothing.
    is_called_off: bool,
    /// By where they are on the keyboard, not by their letters.
    held: HashSet<Key>,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { area: Rect::NOTHING, grip: None, is_called_off: false, held: HashSet::new() }
    }
}

impl Viewport {
    pub fn is_gripping(&self) -> bool {
        self.grip.is_some()
    }
}

fn vector(point: Pos2) -> Vec2 {
    Vec2::new(point.x, point.y)
}

impl Desk {
    fn sight(&self) -> Sight {
        Sight::new(&self.camera(), vector(self.viewport.area.min), vector(self.viewport.area.size().to_pos2()))
    }

    pub(super) fn view_scene(&mut self, ui: &mut Ui, seconds: f32) {
        let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        (self.viewport.area, self.view.camera) = (area, self.camera());
        let gizmo = Gizmo::of(&self.editor, self.tool, self.sight());
        let grip_at = |point: Option<Pos2>| gizmo?.grip(vector(point?));
        if response.drag_started_by(PointerButton::Primary) {
            self.editor.end_gesture();
            let grip = grip_at(ui.input(|input| input.pointer.press_origin()));
            self.viewport.grip = grip.map(|grip| (grip, self.editor.document().clone()));
        }
        if !response.dragged() {
            (self.viewport.grip, self.viewport.is_called_off) = (None, false);
        }
        if self.viewport.is_gripping() {
            self.drag_handle(ui, &response);
        } else if !self.viewport.is_called_off {
            self.navigate(ui, &response);
        }
        if let Some(point) =
            response.interact_pointer_pos().filter(|it| response.clicked() && grip_at(Some(*it)).is_none())
        {
            self.pick(self.item_at(vector(point)), ui);
        }
        self.fly(ui, seconds);

        let held = self
            .viewport
            .grip
            .as_ref()
            .map(|it| it.0)
            .or(grip_at(response.hover_pos()).filter(|_| !response.dragged()));
        let (painter, sight) = (ui.painter_at(area), self.sight());
        marks::paint_items(&painter, &self.editor, &sight);
        if let Some(gizmo) = Gizmo::of(&self.editor, self.tool, sight) {
            marks::paint_gizmo(&painter, &gizmo, held.map(|grip| grip.handle));
        }
        marks::paint_compass(&painter, &sight);
    }

    fn drag_handle(&mut self, ui: &Ui, response: &Response) {
        let Some(((grip, start), pointer)) = self.viewport.grip.clone().zip(response.interact_pointer_pos()) else {
            return;
        };
        if let Some(motion) = grip.motion(vector(pointer), ui.input(|input| input.modifiers.command)) {
            let outcome = self.editor.transform(&start.file, motion);
            self.check(outcome);
        }
    }

    fn navigate(&mut self, ui: &Ui, response: &Response) {
        let drag = vector(response.drag_delta().to_pos2());
        if drag != Vec2::ZERO {
            let turns = response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift);
            match turns || self.view.is_flying {
                true => self.view.turn(drag * RADIANS_PER_POINT),
                false => self.view.pan(drag / self.viewport.area.height()),
            }
        }
        let wheel_steps = |event: &Event| match event {
            Event::MouseWheel { unit: egui::MouseWheelUnit::Point, delta, .. } => delta.y / POINTS_PER_WHEEL_STEP,
            Event::MouseWheel { delta, .. } => delta.y,
            Event::Zoom(factor) => factor.log2() * 4.0,
            _ => 0.0,
        };
        let steps: f32 = ui.input(|input| input.events.iter().map(wheel_steps).sum());
        if steps != 0.0 && response.hovered() {
            self.view.zoom(steps);
        }
    }

    fn fly(&mut self, ui: &Ui, seconds: f32) {
        let (held, is_typing) = (&mut self.viewport.held, ui.ctx().egui_wants_keyboard_input());
        // What was held during the time that has passed, not what has just been pressed.
        let wish: Vec3 = FLIGHT_KEYS.iter().filter(|(key, _)| held.contains(key)).map(|it| it.1).sum();
        let hurries = ui.input(|input| {
            for event in &input.events {
                match *event {
                    Event::Key { physical_key: Some(key), pressed: true, modifiers, .. } if !modifiers.command => {
                        _ = held.insert(key)
                    }
                    Event::Key { physical_key: Some(key), .. } => _ = held.remove(&key),
                    Event::WindowFocused(false) => held.clear(),
                    _ => {}
                }
            }
            input.modifiers.shift
        });
        if !self.view.is_flying || is_typing || self.dialog.is_some() || self.viewport.grip.is_some() {
            return held.clear();
        }
        if !held.is_empty() {
            ui.ctx().request_repaint();
        }
        if wish != Vec3::ZERO {
            self.view.fly(wish.normalize() * if hurries { HURRY } else { 1.0 }, seconds, &self.editor);
        }
    }

    /// Puts things back as they were when the handle was taken.
    pub(super) fn call_off_drag(&mut self) {
        if let Some((_, start)) = self.viewport.grip.take() {
            self.viewport.is_called_off = true;
            let outcome = if Arc::ptr_eq(&start, self.editor.document()) { Ok(()) } else { self.editor.undo() };
            self.check(outcome);
        }
    }

    /// A light's mark is drawn over everything, so it is picked before anything.
    fn item_at(&self, point: Vec2) -> Option<Item> {
        let sight = self.sight();
        let mut lights = self.editor.lights().iter().map(|light| sight.project(light.position));
        let light = lights.position(|mark| mark.is_some_and(|mark| mark.distance(point) < marks::LIGHT_RADIUS + 3.0));
        light.map(Item::Light).or_else(|| self.editor.cast(sight.eye, sight.ray(point))?.1)
    }
}
