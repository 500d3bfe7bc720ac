//! A tuft of dry dune grass.

use std::f32::consts::TAU;

use anyhow::Result;
use fastrand::Rng;
use glam::{Quat, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::output::Output;

const BLADES: u32 = 70;

pub fn write(output: &Output) -> Result<()> {
    let (mut mesh, mut rng) = (Mesh::new("dune-grass", Vec::new(), Vec::new()), Rng::with_seed(4));
    for _ in 0..BLADES {
        let (turn, splay) = (Quat::from_rotation_y(rng.f32() * TAU), rng.f32());
        let (length, tip_color) =
            (0.45 + 0.45 * rng.f32(), Vec3::new(0.42, 0.4, 0.13).lerp(Vec3::new(0.78, 0.6, 0.28), rng.f32()));
        // Both sides are modelled, with normals that lean up: a thin blade is lit through as much as on.
        // Their `uv` differs, or they would be welded into a closed sliver that simplifies to nothing.
        for side in [1.0, -1.0] {
            mesh.add_sheet(1, 3, |u, v| {
                let width = (u - 0.5) * side * 0.034 * (1.0 - v * v);
                let blade = Vec3::new(width, v * (1.0 - 0.35 * splay * v), splay * (0.25 * v + 0.5 * v * v)) * length;
                let position = turn * (blade + Vec3::new(0.0, -0.03, 0.1 * splay)) + Vec3::X * 0.16 * v * v;
                Vertex::new(position, (turn * Vec3::Z * 0.45 + Vec3::Y).normalize(), Vec2::X * side)
                    .with_color(Vec3::new(0.2, 0.15, 0.06).lerp(tip_color, v.sqrt()))
            });
        }
    }
    output.material("dune-grass", &["Kd 1 1 1", "Pr 0.7"])?;
    output.model(&mesh, "dune-grass")
}
