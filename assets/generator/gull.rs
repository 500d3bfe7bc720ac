//! A gull that flies toward -Z, and its two wings, which hinge on that axis.

use std::f32::consts::{PI, TAU};

use anyhow::Result;
use glam::{Vec2, Vec3};
use skerry::scene::Mesh;

use crate::{
    noise::ease,
    output::Output,
    shaping::{IRON, MIRROR, add, add_turned, plain},
};

const WHITE: Vec3 = Vec3::splat(0.88);

pub fn write(output: &Output) -> Result<()> {
    let [mut body, mut right, mut left] = [(); 3].map(|()| Mesh::default());
    let profile = [[-0.3, 0.0], [-0.25, 0.045], [-0.17, 0.05], [-0.02, 0.085], [0.2, 0.05], [0.4, 0.0]];
    add_turned(&mut body, Vec3::ZERO, Vec3::Z, &profile, 6, WHITE);
    add_turned(
        &mut body,
        Vec3::ZERO,
        Vec3::Z,
        &[[-0.37, 0.0], [-0.28, 0.02], [-0.27, 0.0]],
        4,
        Vec3::new(0.9, 0.5, 0.03),
    );
    for (wing, side) in [(&mut right, Vec3::ONE), (&mut left, MIRROR)] {
        add(wing, [6, 4], |uv| {
            let (round, wrist) = (Vec2::from_angle(uv.y.fract() * TAU), (uv.x.powf(0.8) * PI).sin());
            let chord = 0.125 * (1.0 - uv.x.powi(3));
            let point = Vec3::new(
                0.8 * uv.x,
                0.1 * wrist + 0.12 * chord * round.y,
                0.16 * uv.x - 0.12 * wrist + chord * round.x,
            );
            plain(point * side, (WHITE * (0.85 - 0.15 * round.y)).lerp(IRON, ease(0.7, 0.95, uv.x)))
        });
    }
    output.assembly("gull", &[(&body, "fittings")])?;
    output.assembly("gull-right", &[(&right, "fittings")])?;
    output.assembly("gull-left", &[(&left, "fittings")])
}
