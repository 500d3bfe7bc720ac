//! The grid, which gives a sense of size. It goes by the view alone, and is no part of the scene.

use std::sync::Arc;

use glam::{Affine3A, IVec2, Vec2, Vec3};

use super::{Editor, Navigator};
use crate::scene::{Material, Mesh, Object, Vertex};

/// Squares from the middle to the rim, where it has faded out.
const RADIUS: i32 = 40;
/// Squares from one strong line to the next.
const TILE: i32 = 10;
const AXIS_COLORS: [Vec3; 3] = [Vec3::new(0.8, 0.06, 0.06), Vec3::new(0.15, 0.6, 0.08), Vec3::new(0.06, 0.25, 0.9)];

#[derive(Clone, Copy, PartialEq)]
struct Layout {
    /// The two axes that it spans.
    axes: [usize; 2],
    /// In squares.
    middle: IVec2,
    grey: f32,
}

#[derive(Default)]
pub struct Grid(Option<(Layout, Arc<Mesh>)>);

impl Grid {
    /// The side of a square: a power of ten.
    pub fn square(view: &Navigator) -> f32 {
        10_f32.powi((view.reach() / 12.0).log10().round() as i32)
    }

    /// On the ground, or behind everything in a level orthographic view. `grey` is the colour of its lines.
    pub fn object(&mut self, view: &Navigator, editor: &Editor, grey: f32) -> Object {
        let (square, target) = (Self::square(view), view.camera.target);
        let upright = view.side().filter(|side| side.axis != 1 && view.is_orthographic());
        let across = upright.map_or(1, |side| side.axis);
        let level = upright.map_or(editor.ground_level() + square * 0.004, |side| {
            let (min, max) = editor.extent().map_or((target, target), |it| (it.min.min(target), it.max.max(target)));
            if side.is_negative { max[across] + square } else { min[across] - square }
        });
        let axes = [(across + 1) % 3, (across + 2) % 3];
        let middle = (Vec2::from(axes.map(|axis| target[axis])) / square / 2.0)
            .round()
            .clamp(Vec2::splat(-1e8), Vec2::splat(1e8));
        let layout = Layout { axes, middle: middle.as_ivec2() * 2, grey };
        self.0.take_if(|known| known.0 != layout);
        let (_, mesh) = self.0.get_or_insert_with(|| (layout, Arc::new(lines(layout))));
        let place = in_space(axes, layout.middle.as_vec2() * square) + Vec3::AXES[across] * level;
        let transform = Affine3A::from_translation(place) * Affine3A::from_scale(Vec3::splat(square));
        Object::new(mesh.clone(), Material::default().with_unlit(true).with_blend(true), transform)
    }
}

fn in_space(axes: [usize; 2], point: Vec2) -> Vec3 {
    Vec3::AXES[axes[0]] * point.x + Vec3::AXES[axes[1]] * point.y
}

fn lines(Layout { axes, middle, grey }: Layout) -> Mesh {
    let mut mesh = Mesh::default().with_name("grid");
    for (along, offset) in (0..2).flat_map(|along| (-RADIUS..=RADIUS).map(move |offset| (along, offset))) {
        let (color, strength) = match middle[1 - along] + offset {
            0 => (AXIS_COLORS[axes[along]], 0.7),
            line if line % TILE == 0 => (Vec3::splat(grey), 0.55),
            _ => (Vec3::splat(grey), 0.3),
        };
        for step in (-RADIUS..=RADIUS).step_by(4) {
            let at = if along == 0 { IVec2::new(step, offset) } else { IVec2::new(offset, step) }.as_vec2();
            let next = mesh.vertices.len() as u32;
            mesh.lines.extend((step > -RADIUS).then(|| [next - 1, next]));
            mesh.vertices.push(Vertex::new(in_space(axes, at), Vec3::Y, Vec2::ZERO).with_color(color));
            mesh.alphas.push(strength * (1.0 - at.length() / RADIUS as f32).max(0.0).powi(2));
        }
    }
    mesh
}
