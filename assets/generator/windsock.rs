//! A striped windsock on its pole. It streams along X.

use std::f32::consts::TAU;

use anyhow::Result;
use glam::{Vec2, Vec3};
use skerry::scene::Mesh;

use crate::{
    aircraft::CREAM,
    noise::noise,
    output::Output,
    shaping::{STEEL, add, add_rod, plain},
};

const MOUTH: Vec3 = Vec3::new(0.3, 4.6, 0.0);
const ORANGE: Vec3 = Vec3::new(0.85, 0.13, 0.015);

pub fn write(output: &Output) -> Result<()> {
    let mut mesh = Mesh::new("windsock", Vec::new(), Vec::new());
    add_rod(&mut mesh, Vec3::NEG_Y * 0.3, Vec3::Y * 5.05, 0.045, CREAM);
    for side in [-0.33, 0.33] {
        add_rod(&mut mesh, Vec3::Y * (MOUTH.y + side), MOUTH + Vec3::Y * side, 0.015, STEEL);
    }
    for stripe in 0..5 {
        // Each stripe is closed at both ends, so that the sock has an inside.
        add(&mut mesh, [5, 10], |uv| {
            let along = (stripe as f32 + ((uv.x * 5.0 - 1.0) / 3.0).clamp(0.0, 1.0)) / 5.0;
            let round = Vec2::from_angle(uv.y.fract() * TAU);
            let girth = (0.34 - 0.2 * along) * (1.0 + 0.3 * along * noise(round.extend(along * 5.0)));
            let middle = MOUTH + Vec3::new(2.1 * along, -0.65 * along * along, 0.08 * (along * 6.0).sin());
            let offset = Vec3::new(0.45 * along * round.y, round.y, round.x) * girth * f32::from(uv.x.fract() != 0.0);
            plain(middle + offset, if stripe % 2 == 0 { ORANGE } else { CREAM })
        });
    }
    output.model(&mesh, "fittings")
}
