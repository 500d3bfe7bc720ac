//! The few marks that everything is painted with.

use egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

pub use crate::editor::panels::style::{GOLD, NIGHT, PAPER};

/// The HUD's margin.
pub const EDGE: f32 = 32.0;

pub struct Brush {
    pub painter: Painter,
    pub screen: Rect,
}

impl Brush {
    /// Text with a dark halo, so that it reads over any picture. It wraps at `width`.
    pub fn paragraph(&self, at: Pos2, anchor: Align2, text: &str, size: f32, color: Color32, width: f32) -> Rect {
        let galley = self.painter.layout(text.into(), FontId::proportional(size), Color32::PLACEHOLDER, width);
        let area = anchor.anchor_size(at, galley.size());
        let halo = NIGHT.gamma_multiply(0.3 * f32::from(color.a()) / 255.0);
        for offset in [vec2(-1.0, 0.0), vec2(1.0, 0.0), vec2(0.0, 1.0), vec2(1.0, 1.6)] {
            self.painter.galley(area.min + offset * (size / 22.0).max(1.0).sqrt(), galley.clone(), halo);
        }
        // The font is a light one; drawn twice it has enough body.
        [galley.clone(), galley].into_iter().for_each(|galley| self.painter.galley(area.min, galley, color));
        area
    }

    pub fn text(&self, at: Pos2, anchor: Align2, text: &str, size: f32, color: Color32) -> Rect {
        self.paragraph(at, anchor, text, size, color, f32::INFINITY)
    }

    /// Text on a dark plate that stands on `at`.
    pub fn plate(&self, at: Pos2, text: &str, size: f32, width: f32) -> Rect {
        self.backed(size, || self.paragraph(at, Align2::CENTER_BOTTOM, text, size, PAPER, width))
    }

    /// Puts a dark plate behind what `write` writes, in letters of this size.
    pub fn backed(&self, size: f32, write: impl FnOnce() -> Rect) -> Rect {
        let backing = self.painter.add(Shape::Noop);
        let area = write().expand2(vec2(0.6, 0.25) * size);
        self.painter.set(backing, Shape::rect_filled(area, 8.0, NIGHT.gamma_multiply(0.62)));
        area
    }

    /// Spaced capitals, for headings.
    pub fn capitals(&self, at: Pos2, anchor: Align2, text: &str, size: f32, color: Color32) -> Rect {
        let spaced: Vec<_> = text.to_uppercase().chars().map(String::from).collect();
        self.text(at, anchor, &spaced.join("\u{2009}"), size, color)
    }

    pub fn width_of(&self, text: &str, size: f32) -> f32 {
        self.painter.layout_no_wrap(text.into(), FontId::proportional(size), PAPER).size().x
    }

    pub fn key_width(&self, name: &str) -> f32 {
        (self.width_of(name, 17.0) + 16.0).max(30.0)
    }

    /// A key cap whose left edge is at `at`.
    pub fn key(&self, at: Pos2, name: &str) -> Rect {
        let cap = Align2::LEFT_CENTER.anchor_size(at, vec2(self.key_width(name), 30.0));
        self.painter.rect(
            cap,
            6.0,
            NIGHT.gamma_multiply(0.6),
            Stroke::new(1.4, PAPER.gamma_multiply(0.85)),
            StrokeKind::Inside,
        );
        self.text(cap.center(), Align2::CENTER_CENTER, name, 17.0, PAPER);
        cap
    }

    pub fn gauge(&self, area: Rect, share: f32) {
        self.painter.rect_filled(area, 3.0, NIGHT.gamma_multiply(0.5));
        self.painter.rect_filled(area.with_max_x(area.left() + area.width() * share), 3.0, GOLD);
    }

    pub fn diamond(&self, center: Pos2, radius: f32, color: Color32, is_filled: bool) {
        let corners = || [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT].map(|way| center + way * radius).to_vec();
        self.painter.add(Shape::closed_line(corners(), Stroke::new(4.0, NIGHT.gamma_multiply(0.45))));
        self.painter.add(Shape::convex_polygon(
            corners(),
            if is_filled { color } else { Color32::TRANSPARENT },
            Stroke::new(1.8, color),
        ));
    }

    /// A triangle that points along the unit vector `way`.
    pub fn arrow(&self, center: Pos2, way: Vec2, size: f32, color: Color32) {
        let corners =
            [way, way.rot90() * -0.8 - way * 0.6, way.rot90() * 0.8 - way * 0.6].map(|corner| center + corner * size);
        self.painter.add(Shape::convex_polygon(corners.to_vec(), color, Stroke::new(1.0, NIGHT.gamma_multiply(0.5))));
    }

    /// An arrow with a shaft, for any direction: a bare triangle can be read three ways.
    pub fn pointer(&self, center: Pos2, way: Vec2, size: f32, color: Color32) {
        let shaft = [center, center - way * 1.9 * size];
        self.painter.line_segment(shaft, Stroke::new(0.45 * size + 2.0, NIGHT.gamma_multiply(0.5)));
        self.arrow(center, way, size, color);
        self.painter.line_segment(shaft, Stroke::new(0.45 * size, color));
    }

    /// Darkens a strip. Each stop is the two ends of a line across it, and the opacity there.
    pub fn shade(&self, color: Color32, stops: impl IntoIterator<Item = ([Pos2; 2], f32)>) {
        let mut mesh = Mesh::default();
        for (index, (ends, opacity)) in (0..).zip(stops) {
            ends.into_iter().for_each(|end| mesh.colored_vertex(end, color.gamma_multiply(opacity)));
            if index > 0 {
                mesh.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
                mesh.add_triangle(2 * index - 1, 2 * index + 1, 2 * index);
            }
        }
        self.painter.add(Shape::mesh(mesh));
    }
}
