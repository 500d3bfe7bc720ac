//! The veil of a magic wall: a square whose rays thin out toward the top.

use anyhow::Result;
use glam::{UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    noise::{ease, fractal},
    output::Output,
};

pub fn write(output: &Output) -> Result<()> {
    let mut mesh = Mesh::new("veil", Vec::new(), Vec::new());
    // Kept off the picture's top and bottom rows, which a repeating sampler would blend.
    mesh.add_sheet(1, 1, |u, v| Vertex::new(Vec3::new(u - 0.5, v, 0.0), Vec3::Z, Vec2::new(u, 0.95 - 0.9 * v)));
    output.model(&mesh, "veil")?;
    output.material("veil", &["Kd 1 1 1", "d 0.5", "map_Kd veil.png"])?;
    output.color_map("veil.png", UVec2::new(512, 128), |uv| {
        let rays = fractal(Vec3::new(uv.x * 22.0, uv.y * 0.6, 0.0), 3);
        let at_posts = ease(0.4, 0.48, (uv.x - 0.5).abs());
        let opacity = ease(0.08, 0.42 - 0.3 * rays, uv.y) * (0.55 + 0.35 * rays + 0.3 * uv.y + 0.4 * at_posts);
        Vec3::ONE.extend(opacity)
    })
}
