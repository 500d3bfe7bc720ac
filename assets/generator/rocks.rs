//! Boulders: balls cut by random planes, then ledged along their bedding. Also the stone that they and
//! the masonry are textured with.

use anyhow::Result;
use fastrand::Rng;
use glam::{UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    noise::{ease, fractal, noise, staining, tiling, weathering},
    output::{Output, add_cube, smooth_normals},
};

/// Metres that the stone texture spans.
pub const STONE_TILE: f32 = 2.4;

pub fn write(output: &Output) -> Result<()> {
    let size = UVec2::splat(512);
    output.material("stone", &["Kd 1 1 1", "Pr 0.85", "map_Kd stone-color.png", "norm stone-normal.png"])?;
    output
        .normal_map("stone-normal.png", size, Vec2::splat(STONE_TILE), |uv| 1.2 * tiling(uv, STONE_TILE, weathering))?;
    output.color_map("stone-color.png", size, |uv| {
        (Vec3::new(0.58, 0.5, 0.42) * tiling(uv, STONE_TILE, |point| staining(point, weathering(point)))).extend(1.0)
    })?;
    for (number, height) in [(1, 0.75), (2, 1.05), (3, 1.45)] {
        output.model(&boulder(number, height), "stone")?;
    }
    Ok(())
}

fn boulder(number: u64, height: f32) -> Mesh {
    let mut rng = Rng::with_seed(number * 5);
    let mut random = || rng.f32() * 2.0 - 1.0;
    let cuts: Vec<_> =
        (0..26).map(|_| (Vec3::new(random(), random() * 0.8, random()).normalize(), 0.86 + 0.15 * random())).collect();
    // A level top, as the hardest bed leaves it.
    let cuts = [cuts, vec![(Vec3::new(0.12, 1.0, 0.05).normalize(), 0.62)]].concat();
    let stops: Vec<_> = (0..=18).map(|stop| ((stop as f32 / 9.0 - 1.0) * std::f32::consts::FRAC_PI_4).tan()).collect();
    let mut mesh = Mesh::new(format!("rock-{number}"), Vec::new(), Vec::new());
    add_cube(&mut mesh, &stops, |on_cube, [right, up]| {
        let direction = on_cube.normalize();
        let radius =
            cuts.iter().fold(1.2_f32, |least, (normal, offset)| least.min(offset / direction.dot(*normal).max(1e-3)));
        let (point, seed) = (direction * radius * Vec3::new(1.0, height, 1.0), number as f32 * 9.0);
        let bed = noise(Vec3::new(seed, point.y * 3.6 + point.x * 0.5 + 0.2 * noise(point), 0.0));
        let ledge = 0.06 * ease(-0.15, 0.15, bed) + 0.03 * fractal(point * 1.3 + seed, 2);
        let position = point + direction * Vec3::new(1.0, 0.4, 1.0) * ledge + Vec3::Y * 0.25 * height;
        let mut vertex =
            Vertex::new(position, direction, Vec2::new(position.dot(right), -position.dot(up)) / STONE_TILE * 1.1);
        vertex.color =
            Vec3::new(0.62, 0.42, 0.3).lerp(Vec3::new(0.9, 0.68, 0.48), ease(-0.7, 0.7, bed + 0.6 * direction.y));
        vertex
    });
    smooth_normals(&mut mesh);
    mesh
}
