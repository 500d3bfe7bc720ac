//! What the tide leaves along X: shells, pebbles and kelp; a starfish; and a bleached log.

use std::f32::consts::{PI, TAU};

use anyhow::Result;
use fastrand::Rng;
use glam::{Quat, Vec2, Vec3, Vec3Swizzles};
use skerry::scene::Mesh;

use crate::{
    noise::noise,
    output::Output,
    shaping::{add, plain},
};

pub fn write(output: &Output) -> Result<()> {
    output.material("flotsam", &["Kd 1 1 1", "Pr 0.7"])?;
    output.model(&wrack(), "flotsam")?;
    output.model(&starfish(), "flotsam")?;
    output.model(&driftwood(), "flotsam")
}

/// A low dome whose outline has this radius at each angle.
fn add_lump(mesh: &mut Mesh, middle: Vec3, sides: u32, height: f32, color: Vec3, outline: impl Fn(f32) -> f32) {
    add(mesh, [3, sides], |uv| {
        let (out, up) = [(0.0, -0.3), (1.0, 0.0), (0.6, 0.75), (0.0, 1.0)][(uv.x * 3.0).round() as usize];
        let angle = uv.y.fract() * TAU;
        plain(middle + (Vec2::from_angle(angle) * outline(angle) * out).extend(up * height).xzy(), color)
    });
}

/// A wavy frond, lying more or less along X.
fn add_kelp(mesh: &mut Mesh, root: Vec3, turn: f32) {
    add(mesh, [12, 3], |uv| {
        let round = Vec2::from_angle(uv.y.fract() * TAU);
        let width = 0.022 * (uv.x * PI).sin().max(0.0).sqrt() * (1.0 + 0.4 * (uv.x * 19.0 + turn).sin());
        let along = Vec2::new(0.6 * uv.x, 0.05 * (uv.x * 7.0 + turn).sin() + width * round.y);
        let point = Vec2::from_angle(0.5 * turn.sin()).rotate(along).extend(0.004 + 0.5 * width * round.x);
        plain(root + point.xzy(), Vec3::new(0.11, 0.085, 0.02) * (1.0 + 0.4 * turn.cos()))
    });
}

fn starfish() -> Mesh {
    let mut mesh = Mesh::new("starfish", Vec::new(), Vec::new());
    add_lump(&mut mesh, Vec3::Y * 0.006, 30, 0.03, Vec3::new(0.75, 0.16, 0.04), |angle| {
        0.045 + 0.075 * (0.5 + 0.5 * (5.0 * angle).cos()).powf(1.4)
    });
    mesh
}

fn wrack() -> Mesh {
    let (mut mesh, mut rng) = (Mesh::new("wrack", Vec::new(), Vec::new()), Rng::with_seed(8));
    let colors = [[0.9, 0.85, 0.78], [0.85, 0.6, 0.5], [0.2, 0.19, 0.19], [0.42, 0.34, 0.27]].map(Vec3::from);
    for number in 0..34 {
        let middle = Vec3::new(3.0 * rng.f32() - 1.5, 0.004, 0.6 * (rng.f32() - rng.f32()));
        let (size, turn) = (0.018 + 0.04 * rng.f32().powi(3), rng.f32() * TAU);
        match number {
            0..4 => add_kelp(&mut mesh, middle * Vec3::new(0.25, 1.0, 0.3), turn),
            _ => add_lump(&mut mesh, middle, 6, 0.55 * size, colors[number % 4], |angle| {
                size * (1.0 + 0.25 * (2.0 * angle + turn).cos())
            }),
        }
    }
    mesh
}

fn driftwood() -> Mesh {
    let mut mesh = Mesh::new("driftwood", Vec::new(), Vec::new());
    // Where each limb begins, its turn and its rise, its length and its radius.
    for (start, yaw, pitch, length, radius) in [
        (-1.3, 0.0, 0.0, 2.7, 0.13),
        (0.1, 0.6, 0.35, 1.0, 0.06),
        (-0.4, -0.7, 0.6, 0.6, 0.05),
        (-1.1, 2.5, 0.7, 0.55, 0.08),
        (-1.1, -2.4, 0.2, 0.6, 0.08),
    ] {
        let turn = Quat::from_rotation_y(yaw) * Quat::from_rotation_z(pitch);
        add(&mut mesh, [12, 10], |uv| {
            let round = Vec2::from_angle(uv.y.fract() * TAU);
            let grain = noise((round * 2.2).extend(uv.x * 2.0 + yaw));
            let girth = radius * (1.0 - 0.6 * uv.x) * (1.0 + 0.25 * grain) * (6.0 * (uv.x * PI).sin()).clamp(0.0, 1.0);
            let limb = Vec3::new(uv.x * length, round.y * girth, round.x * girth + 0.5 * radius * (uv.x * 6.0).sin());
            plain(Vec3::new(start, 0.06, 0.0) + turn * limb, Vec3::new(0.5, 0.44, 0.37) * (1.0 + 0.45 * grain))
        });
    }
    mesh
}
