//! What is drawn over the picture: the selection, the lights, the handles and a selecting box.

use std::f32::consts::TAU;

use egui::{Painter, Pos2, Rect, Shape, Stroke, StrokeKind, vec2};
use glam::{Vec2, Vec3};

use super::style::{AXIS_COLORS, GOLD, NIGHT, PAPER};
use crate::{
    editor::{Editor, Flag, Gizmo, Handle, Item, Sight, Tool},
    scene::Light,
};

pub const LIGHT_RADIUS: f32 = 7.0;
/// More marks than this would hide the scene.
const MAX_MARKS: usize = 500;

fn at(point: Vec2) -> Pos2 {
    point.to_array().into()
}

pub fn vector(point: Pos2) -> Vec2 {
    Vec2::new(point.x, point.y)
}

pub fn paint_items(painter: &Painter, editor: &Editor, sight: &Sight) {
    let line = |ends: [Vec3; 2], strength: f32| {
        let Some(ends) = sight.project_line(ends) else { return };
        painter.line_segment(ends.map(at), Stroke::new(3.0, NIGHT.gamma_multiply(0.25 * strength)));
        painter.line_segment(ends.map(at), Stroke::new(1.3, GOLD.gamma_multiply(strength)));
    };
    for &item in editor.selection().iter().rev().take(MAX_MARKS).filter(|item| !editor.is(**item, Flag::Hidden)) {
        match item {
            Item::Light(index) => reach_of(&editor.scene().lights[index]).into_iter().for_each(|ends| line(ends, 0.7)),
            _ => {
                // The corners of its box, which hide less of it than the edges would.
                let corners = editor.box_of(item);
                for (from, axis) in (0..8).flat_map(|corner| [1, 2, 4].map(|axis| (corner, axis))) {
                    line([corners[from], corners[from].lerp(corners[from ^ axis], 0.22)], 1.0);
                }
            }
        }
    }
    let shown = editor.lights().iter().enumerate().filter(|(index, _)| !editor.is(Item::Light(*index), Flag::Hidden));
    let marks = shown.filter_map(|(_, light)| Some((at(sight.project(light.position)?), light.color)));
    for (center, color) in marks.filter(|mark| painter.clip_rect().contains(mark.0)).take(MAX_MARKS) {
        let color = color / color.max_element().max(1e-6);
        painter.circle(
            center,
            LIGHT_RADIUS - 2.0,
            egui::Rgba::from_rgb(color.x, color.y, color.z),
            Stroke::new(1.5, NIGHT),
        );
        for ray in (0..8_u8).map(|index| egui::Vec2::angled(f32::from(index) * TAU / 8.0)) {
            painter.line_segment([1.1, 1.6].map(|it| center + ray * LIGHT_RADIUS * it), Stroke::new(1.5, PAPER));
        }
    }
}

/// Lines that show a spot light's cone, or a level ring at a point light's range.
fn reach_of(&Light { position, range, cone, .. }: &Light) -> Vec<[Vec3; 2]> {
    let (axis, angle) = cone.map_or((Vec3::Y, 90.0), |cone| (cone.direction.normalize(), cone.outer_angle));
    let ((across, up), (sin, cos)) = (axis.any_orthonormal_pair(), angle.to_radians().sin_cos());
    let rim = |index: u8| {
        let round = Vec2::from_angle(f32::from(index) * TAU / 48.0);
        position + (axis * cos + (across * round.x + up * round.y) * sin) * range
    };
    let spokes = (0..48).step_by(12).filter(|_| cone.is_some()).map(|index| [position, rim(index)]);
    (0..48).map(|index| [rim(index), rim(index + 1)]).chain(spokes).collect()
}

pub fn paint_gizmo(painter: &Painter, gizmo: &Gizmo, held: Option<Handle>) {
    for (handle, points) in gizmo.outlines() {
        let color = match handle {
            _ if held == Some(handle) => GOLD,
            Handle::Axis(axis) | Handle::Plane(axis) => AXIS_COLORS[axis],
            Handle::Middle => PAPER,
        };
        let points: Vec<_> = points.into_iter().map(at).collect();
        let [.., before, end] = points[..] else { continue };
        let rim = Stroke::new(1.0, NIGHT.gamma_multiply(0.6));
        if let Handle::Plane(_) = handle {
            painter.add(Shape::convex_polygon(points[1..].into(), color.gamma_multiply(0.45), Stroke::new(1.2, color)));
            continue;
        }
        painter.line(points.clone(), Stroke::new(5.0, NIGHT.gamma_multiply(0.35)));
        painter.line(points, Stroke::new(2.8, color));
        let along = (end - before).normalized();
        let tip = match (gizmo.tool, handle) {
            (Tool::Turn, _) => Shape::Noop,
            (Tool::Scale, _) => Shape::rect_filled(Rect::from_center_size(end, vec2(12.0, 12.0)), 2.0, color),
            (_, Handle::Middle) => Shape::circle_filled(end, 5.5, color),
            _ => Shape::convex_polygon(
                vec![end + along * 9.0, end + (along.rot90() - along) * 6.5, end - (along.rot90() + along) * 6.5],
                color,
                rim,
            ),
        };
        painter.add(tip);
    }
}

pub fn paint_guide(painter: &Painter, sight: &Sight, (axis, ends): (usize, [Vec3; 2])) {
    if let Some(ends) = sight.project_line(ends) {
        painter.line_segment(ends.map(at), Stroke::new(1.2, AXIS_COLORS[axis]));
    }
}

pub fn paint_box(painter: &Painter, area: Rect) {
    painter.rect(area, 0.0, GOLD.gamma_multiply(0.12), Stroke::new(1.0, GOLD), StrokeKind::Inside);
}
