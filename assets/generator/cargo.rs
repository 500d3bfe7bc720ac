//! A wooden crate, a metre on a side, standing on the origin: boards on a braced frame, with iron corners.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use anyhow::Result;
use fastrand::Rng;
use glam::{Quat, UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    noise::{ease, fractal, noise, tiling},
    output::Output,
    shaping::{add_cube, add_turned},
};

const BATTEN: f32 = 0.11;
const BOARDS: u8 = 5;
/// Metres of timber that the maps span.
const TILE: f32 = 1.0;
const IRON: Vec3 = Vec3::new(0.14, 0.17, 0.24);

pub fn write(output: &Output) -> Result<()> {
    output.model(&boarded(), "crate")?;
    output.material("crate", &["Kd 1 1 1", "Pr 0.8", "map_Kd crate-color.png", "norm crate-normal.png"])?;
    let (size, timber) = (UVec2::splat(512), |uv| tiling(uv, TILE, grain));
    output.color_map("crate-color.png", size, |uv| {
        let bleached = ease(-0.2, 0.6, tiling(uv, TILE, |point| fractal(point * Vec3::new(1.5, 6.0, 1.5) + 4.0, 3)));
        (Vec3::new(0.4, 0.23, 0.1).lerp(Vec3::new(0.42, 0.34, 0.25), bleached) * (1.0 + 0.5 * timber(uv))).extend(1.0)
    })?;
    output.normal_map("crate-normal.png", size, Vec2::splat(TILE), |uv| 0.0011 * timber(uv))
}

/// From -1 to 1. It runs along U, and parts round a knot here and there.
fn grain(point: Vec3) -> f32 {
    let knot = ease(0.55, 0.95, noise(point * Vec3::new(3.5, 7.0, 3.5) + 11.0));
    let rings = (point.y * 150.0 + 9.0 * fractal(point * Vec3::new(1.2, 5.0, 1.2), 2) + 14.0 * knot).sin();
    0.3 * rings.signum() * rings.abs().sqrt() + 0.5 * fractal(point * Vec3::new(3.0, 110.0, 3.0), 2) - 0.7 * knot * knot
}

fn boarded() -> Mesh {
    let (mut mesh, mut rng) = (Mesh::new("crate", Vec::new(), Vec::new()), Rng::with_seed(4));
    let sides = (0..4_u8).map(|side| Quat::from_rotation_y(f32::from(side) * FRAC_PI_2));
    // Each face is built facing Z.
    for (number, face) in sides.chain([Quat::from_rotation_x(-FRAC_PI_2)]).enumerate() {
        let mut lay = |half: Vec3, middle: Vec3, turn: f32, tint: Option<Vec3>| {
            let (shift, timber) = (Vec2::new(rng.f32(), rng.f32()), Vec3::new(1.0, 0.94 + 0.06 * rng.f32(), 0.9));
            let (color, turn) = (tint.unwrap_or(timber * (0.6 + 0.4 * rng.f32())), Quat::from_rotation_z(turn));
            add_cube(&mut mesh, &[-1.0, 1.0], |corner, [right, up]| {
                // The outer edges are chamfered, so that they catch the light.
                let point = corner * (half - Vec3::new(0.006, 0.006, 0.0) * corner.z.max(0.0));
                let uv = Vec2::new(point.x, point.y + point.z) / TILE + shift;
                Vertex::new(face * (middle + turn * point) + Vec3::Y * 0.5, face * turn * right.cross(up), uv)
                    .with_color(color)
            });
        };
        lay(Vec3::new(0.43, 0.43, 0.005), Vec3::Z * 0.43, 0.0, Some(Vec3::splat(0.06)));
        for board in 0..BOARDS {
            let width = 0.9 / f32::from(BOARDS);
            let middle = Vec3::new(0.0, (f32::from(board) + 0.5) * width - 0.45, 0.452 + 0.003 * f32::from(board % 2));
            lay(Vec3::new(0.46, width / 2.0 - 0.004, 0.011), middle, 0.0, None);
        }
        let (edge, thick) = (0.5 - BATTEN / 2.0, 0.018);
        for side in [-1.0, 1.0] {
            lay(Vec3::new(0.497, BATTEN / 2.0, thick), Vec3::new(0.0, side * edge, 0.48), 0.0, None);
            lay(Vec3::new(0.5 - BATTEN, BATTEN / 2.0, thick), Vec3::new(side * edge, 0.0, 0.48), FRAC_PI_2, None);
        }
        lay(Vec3::new(0.57, 0.05, 0.014), Vec3::Z * 0.476, if number % 2 == 0 { FRAC_PI_4 } else { -FRAC_PI_4 }, None);
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(Vec2::from);
        for corner in corners {
            lay(Vec3::new(0.1, 0.04, 0.003), (corner * Vec2::new(0.404, 0.464)).extend(0.501), 0.0, Some(IRON));
            lay(Vec3::new(0.06, 0.04, 0.003), (corner * Vec2::new(0.464, 0.37)).extend(0.501), FRAC_PI_2, Some(IRON));
        }
        for place in corners
            .into_iter()
            .flat_map(|corner| [Vec2::new(0.34, 0.462), Vec2::new(0.462, 0.345)].map(|it| it * corner))
        {
            let foot = face * place.extend(0.503) + Vec3::Y * 0.5;
            add_turned(&mut mesh, foot, face * Vec3::Z, &[[-0.002, 0.0], [0.0, 0.014], [0.009, 0.0]], 6, IRON * 2.5);
        }
    }
    mesh
}
