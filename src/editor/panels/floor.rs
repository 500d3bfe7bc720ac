//! A ruled floor under a model, for a sense of its size and somewhere for its shadow. It is no part of the scene.

use std::sync::Arc;

use glam::{Affine3A, UVec2, Vec2, Vec3, Vec3Swizzles};

use crate::scene::{Bounds, Material, Mesh, Object, Picture, Vertex};

/// Texels along one square, and squares along one tile.
const SQUARE: u32 = 64;
const TILE: u32 = 10;
/// Tiles along the floor.
const TILES: f32 = 400.0;

pub struct Floor {
    pub object: Object,
    /// The side of a square, in the scene's units.
    pub square: f32,
}

impl Floor {
    pub fn under(bounds: Bounds) -> Self {
        let square = 10_f32.powf((bounds.radius().max(1e-6) / 3.0).log10().round());
        let tile = square * TILE as f32;
        let middle = (bounds.center().xz() / tile).round() * tile;
        let mut mesh = Mesh::default().with_name("floor");
        mesh.add_sheet(16, 16, |u, v| {
            let at = Vec2::new(u - 0.5, 0.5 - v) * TILES;
            Vertex::new(Vec3::new(at.x, 0.0, at.y) * tile, Vec3::Y, at)
        });
        let side = SQUARE * TILE;
        let is_on_line = |at: u32, spacing: u32| (at + 1) % spacing < 2;
        let shade = |[x, y]: [u32; 2]| match [side, SQUARE].map(|it| is_on_line(x, it) || is_on_line(y, it)) {
            [true, _] => [168, 166, 162, 255],
            [_, true] => [138, 137, 135, 255],
            _ => [122, 121, 120, 255],
        };
        let ruling = Picture::new(
            "floor",
            UVec2::splat(side),
            (0..side * side).map(|it| shade([it % side, it / side])).collect(),
        );
        let material = Material::default().with_color_map(ruling.map(Arc::new)).with_roughness(0.9);
        let place = Vec3::new(middle.x, bounds.min.y - bounds.radius() * 2e-3, middle.y);
        Self { object: Object::new(Arc::new(mesh), material, Affine3A::from_translation(place)), square }
    }
}
