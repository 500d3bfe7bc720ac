//! What the mouse and the keys do over the picture.

use std::collections::HashSet;

use egui::{Event, Key, PointerButton, Popup, Pos2, Rect, Response, Sense, SetOpenCommand, Ui};
use glam::{UVec2, Vec2, Vec3};

use super::{
    Desk,
    dragging::Drag,
    marks::{self, vector},
};
use crate::editor::{Flag, Gizmo, Item, Sight};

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

pub fn is_flight_key(key: Key) -> bool {
    FLIGHT_KEYS.iter().any(|it| it.0 == key)
}

pub struct Viewport {
    pub area: Rect,
    pub pixels: UVec2,
    /// Where it was last seen.
    pub pointer: Vec2,
    pub drag: Option<Drag>,
    pub opens_add_menu: bool,
    /// Where a selecting box was begun, and whether with Ctrl.
    band: Option<(Pos2, bool)>,
    /// The rest of a press that has ended a drag does nothing.
    is_spent: bool,
    /// It flies only until the right button is let go.
    flies_for_now: bool,
    /// By where they are on the keyboard, not by their letters.
    held: HashSet<Key>,
}

impl Default for Viewport {
    fn default() -> Self {
        let (pixels, pointer, drag, opens_add_menu, band, is_spent, flies_for_now, held) = Default::default();
        Self { area: Rect::NOTHING, pixels, pointer, drag, opens_add_menu, band, is_spent, flies_for_now, held }
    }
}

impl Viewport {
    pub fn let_go(&mut self) {
        self.is_spent |= self.drag.take().is_some();
    }
}

impl Desk {
    pub(super) fn sight(&self) -> Sight {
        let area = self.viewport.area;
        Sight::new(&self.view.shown(&self.editor), vector(area.min), vector(area.size().to_pos2()))
    }

    fn gizmo(&self) -> Option<Gizmo> {
        Gizmo::of(&self.editor, self.tool, self.sight(), self.has_local_axes)
    }

    pub(super) fn view_scene(&mut self, ui: &mut Ui, seconds: f32) {
        let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        (self.viewport.area, self.view.camera.fov) = (area, self.editor.scene().camera.fov);
        self.viewport.pixels =
            (vector(area.size().to_pos2()) * ui.pixels_per_point()).round().as_uvec2().max(UVec2::ONE);
        self.viewport.pointer = ui.input(|input| input.pointer.latest_pos()).map_or(self.viewport.pointer, vector);
        let is_right_held = response.is_pointer_button_down_on() && ui.input(|input| input.pointer.secondary_down());
        if self.viewport.flies_for_now && !is_right_held {
            (self.viewport.flies_for_now, self.viewport.is_spent, self.view.is_flying) = (false, true, false);
        }
        if self.viewport.drag.is_none() && !self.viewport.is_spent {
            self.use_pointer(ui, &response);
            response.context_menu(|ui| self.context_menu(ui));
        }
        self.viewport.is_spent &= ui.input(|input| input.pointer.any_down());
        let opens = std::mem::take(&mut self.viewport.opens_add_menu).then_some(SetOpenCommand::Bool(true));
        Popup::menu(&response)
            .id(response.id.with("add"))
            .open_memory(opens)
            .at_pointer_fixed()
            .show(|ui| self.add_menu(ui));
        self.fly(ui, seconds, is_right_held);

        let (painter, sight, grip) = (ui.painter_at(area), self.sight(), self.viewport.drag.as_ref().map(|it| it.grip));
        marks::paint_items(&painter, &self.editor, &sight);
        grip.and_then(|grip| grip.guide()).into_iter().for_each(|guide| marks::paint_guide(&painter, &sight, guide));
        if let Some(gizmo) = self.gizmo().filter(|_| grip.is_none_or(|grip| !grip.is_keyed)) {
            let hovered = response.hover_pos().filter(|_| !response.dragged()).and_then(|it| gizmo.grip(vector(it)));
            marks::paint_gizmo(&painter, &gizmo, grip.or(hovered).map(|grip| grip.handle));
        }
        if let Some((start, _)) = self.viewport.band {
            marks::paint_box(&painter, Rect::from_two_pos(start, self.viewport.pointer.to_array().into()));
        }
        self.compass(ui, &sight);
    }

    fn use_pointer(&mut self, ui: &Ui, response: &Response) {
        let (modifiers, origin) = ui.input(|input| (input.modifiers, input.pointer.press_origin()));
        if let Some(origin) = origin.filter(|_| response.drag_started_by(PointerButton::Primary) && !modifiers.alt) {
            self.begin_drag(self.gizmo().and_then(|gizmo| gizmo.grip(vector(origin))));
            if self.viewport.drag.is_some() {
                return self.see_to_drag(ui);
            }
            let selects = modifiers.command || (self.setup.preferences.drag_selects && !self.view.is_flying);
            self.viewport.band = selects.then_some((origin, modifiers.command));
        }
        if let Some((start, with_control)) = self.viewport.band.take_if(|_| !response.dragged()) {
            // Ctrl is free to take away only where it is not needed to draw the box.
            let removes = with_control && self.setup.preferences.drag_selects;
            self.select_box([vector(start), self.viewport.pointer], modifiers.shift, removes);
        } else if self.viewport.band.is_none() {
            self.navigate(ui, response);
        }
        if !response.clicked() && !response.secondary_clicked() {
            return;
        }
        let is_on_handle = self.gizmo().is_some_and(|gizmo| gizmo.grip(self.viewport.pointer).is_some());
        let is_double = response.double_clicked() && modifiers.is_none();
        let item = self.item_at(self.viewport.pointer).map(|item| self.at_depth(item, is_double));
        if response.secondary_clicked() {
            let is_selected = |item: &Item| self.editor.lineage(*item).any(|it| self.editor.selection().contains(&it));
            item.filter(|item| !is_selected(item)).into_iter().for_each(|item| self.editor.select([item]));
        } else if modifiers.shift || modifiers.command {
            item.into_iter().for_each(|item| self.editor.toggle(item));
        } else if !is_on_handle || (is_double && item.is_some()) {
            self.editor.select(item);
        }
    }

    /// A part stands for its model, unless it is double-clicked or the user is at work on that model's parts.
    fn at_depth(&self, item: Item, is_double: bool) -> Item {
        let last = self.editor.selection().last().filter(|last| last.whole() == item.whole());
        if last.is_some_and(|last| is_double || matches!(last, Item::Part(..))) { item } else { item.whole() }
    }

    fn select_box(&mut self, [one, other]: [Vec2; 2], adds: bool, removes: bool) {
        let within = self.editor.items_within(&self.sight().region(one.min(other), one.max(other)));
        let within: Vec<_> = within.into_iter().map(|item| self.at_depth(item, false)).collect();
        let gone: HashSet<_> = within.iter().copied().filter(|_| removes).collect();
        let kept = self.editor.selection().iter().copied().filter(|_| adds || removes);
        self.editor.select(kept.chain(within).filter(|item| !gone.contains(item)).collect::<Vec<_>>());
    }

    fn navigate(&mut self, ui: &Ui, response: &Response) {
        let (drag, modifiers) = (vector(response.drag_delta().to_pos2()), ui.input(|input| input.modifiers));
        if drag != Vec2::ZERO {
            let pans = modifiers.shift || response.dragged_by(PointerButton::Secondary);
            match (self.view.is_flying, modifiers.command, pans) {
                (false, true, _) => self.view.zoom(-drag.y / POINTS_PER_WHEEL_STEP * 2.0),
                (false, _, true) => self.view.pan(drag / self.viewport.area.height()),
                _ => self.view.turn(drag * RADIANS_PER_POINT),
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

    fn fly(&mut self, ui: &Ui, seconds: f32, is_right_held: bool) {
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
        if is_right_held && !self.view.is_flying && held.iter().copied().any(is_flight_key) {
            self.view.set_orthographic(false);
            (self.view.is_flying, self.viewport.flies_for_now) = (true, true);
        }
        if !self.view.is_flying || is_typing || self.dialog.is_some() || self.viewport.drag.is_some() {
            return held.clear();
        }
        if !held.is_empty() {
            ui.ctx().request_repaint();
        }
        if wish != Vec3::ZERO {
            self.view.fly(wish.normalize() * if hurries { HURRY } else { 1.0 }, seconds, &self.editor);
        }
    }

    /// A light's mark is drawn over everything, so it is picked before anything. Points and lines need only be near.
    fn item_at(&self, point: Vec2) -> Option<Item> {
        let (sight, editor) = (self.sight(), &self.editor);
        let is_near = |index: &usize| {
            let mark = sight.project(editor.lights()[*index].position);
            mark.is_some_and(|mark| mark.distance(point) < marks::LIGHT_RADIUS + 3.0)
        };
        let is_free = |item: &Item| !editor.is(*item, Flag::Hidden) && !editor.is(*item, Flag::Locked);
        let light = (0..editor.lights().len()).filter(is_near).map(Item::Light).find(is_free);
        let is_thin = |item: &Item| editor.parts_of(*item).iter().all(|part| part.mesh.triangles.is_empty());
        let (from, way) = sight.ray(point);
        light
            .or_else(|| editor.pick(from, way))
            .or_else(|| editor.items_within(&sight.region(point - 4.0, point + 4.0)).into_iter().find(is_thin))
    }
}
