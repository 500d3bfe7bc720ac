//! A magic wall: a square with a curtain of rays on it.

use anyhow::Result;
use glam::{UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    noise::{ease, fractal},
    output::Output,
};

pub fn write(output: &Output) -> Result<()> {
    let mut mesh = Mesh::new("magic-wall", Vec::new(), Vec::new());
    // Kept off the picture's top and bottom rows, which a repeating sampler would blend.
    mesh.add_sheet(1, 1, |u, v| Vertex::new(Vec3::new(u - 0.5, v, 0.0), Vec3::Z, Vec2::new(u, 0.95 - 0.9 * v)));
    output.model(&mesh, "magic-wall")?;
    output.material("magic-wall", &["Kd 1 1 1", "d 0.5", "map_Kd magic-wall.png"])?;
    output.color_map("magic-wall.png", UVec2::new(512, 128), |uv| {
        let rays = fractal(Vec3::new(uv.x * 22.0, uv.y * 0.6, 0.0), 3);
        let at_posts = ease(0.4, 0.48, (uv.x - 0.5).abs());
        // It hangs like a cloth from the two crystals, with a bright hem.
        let below_hem = uv.y - 0.09 - 0.16 * (1.0 - (2.0 * uv.x - 1.0).powi(2));
        let hem = 0.6 * (-below_hem.abs() * 45.0).exp();
        let opacity = ease(-0.015, 0.005, below_hem) * (0.55 + 0.3 * rays + 0.2 * uv.y + 0.4 * at_posts + hem);
        Vec3::ONE.extend(opacity)
    })
}
