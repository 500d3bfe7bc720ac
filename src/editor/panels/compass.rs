//! The axes in the picture's corner. A click on one looks along it, a drag orbits, and the caption sets the projection.

use egui::{Align2, Button, Color32, FontId, Pos2, Rect, Sense, Stroke, Ui, vec2};
use glam::Vec2;

use super::{
    Desk,
    commands::Command,
    style::{AXIS_COLORS, NIGHT, PAPER},
};
use crate::editor::{Side, Sight};

const RADIUS: f32 = 42.0;
const ARM: f32 = 30.0;
const KNOB: f32 = 9.0;
const RADIANS_PER_POINT: f32 = 0.015;

impl Desk {
    pub(super) fn compass(&mut self, ui: &mut Ui, sight: &Sight) {
        let center = self.viewport.area.right_top() + vec2(-RADIUS - 18.0, RADIUS + 8.0);
        let area = Rect::from_center_size(center, egui::Vec2::splat(RADIUS * 2.0));
        let response = ui.interact(area, egui::Id::unique("compass"), Sense::CLICK | Sense::DRAG);
        // The farthest first.
        let mut knobs = Side::ALL.map(|side| (side, sight.axes.transpose() * side.direction()));
        knobs.sort_by(|one, other| other.1.z.total_cmp(&one.1.z));
        let knobs = knobs.map(|(side, way)| (side, center + vec2(way.x, way.y) * ARM));
        let under =
            |pointer: Pos2| knobs.iter().rfind(|knob| knob.1.distance(pointer) <= KNOB + 2.0).map(|knob| knob.0);
        let hovered = response.hover_pos().filter(|_| !response.dragged()).and_then(under);

        let painter = ui.painter_at(self.viewport.area);
        painter.circle_filled(center, RADIUS, NIGHT.gamma_multiply(if response.hovered() { 0.6 } else { 0.35 }));
        for (side, end) in knobs {
            let (color, is_hovered) = (AXIS_COLORS[side.axis], hovered == Some(side));
            let rim = Stroke::new(1.5, if is_hovered { PAPER } else { color });
            if !side.is_negative {
                painter.line_segment([center, end], Stroke::new(2.0, color));
            }
            painter.circle(
                end,
                KNOB - 1.0,
                if side.is_negative { NIGHT.lerp_to_gamma(color, 0.3) } else { color },
                rim,
            );
            if !side.is_negative || is_hovered || self.view.side() == Some(side) {
                let (sign, ink) = if side.is_negative { ("-", PAPER) } else { ("", Color32::BLACK) };
                let name = format!("{sign}{}", ["X", "Y", "Z"][side.axis]);
                painter.text(end, Align2::CENTER_CENTER, name, FontId::monospace(11.0), ink);
            }
        }
        if let Some(side) = response.interact_pointer_pos().filter(|_| response.clicked()).and_then(under) {
            self.run(Command::Look(if self.view.side() == Some(side) { side.opposite() } else { side }));
        } else if response.drag_delta() != egui::Vec2::ZERO {
            self.view.turn(Vec2::from(<[f32; 2]>::from(response.drag_delta())) * RADIANS_PER_POINT);
        }

        let caption = match (self.view.side().filter(|_| self.view.is_orthographic()), self.view.is_orthographic()) {
            (Some(side), _) => format!("{}, ortho", side.name()),
            (None, true) => "Orthographic".into(),
            (None, false) => "Perspective".into(),
        };
        let place = Rect::from_center_size(center + vec2(0.0, RADIUS + 16.0), vec2(100.0, 21.0));
        if ui.place(place, Button::new(caption).fill(NIGHT.gamma_multiply(0.55))).clicked() {
            self.run(Command::Orthographic);
        }
    }
}
