//! What the crash laid bare on the aircraft, and what it left lying round it.

use std::f32::consts::{PI, TAU};

use anyhow::Result;
use fastrand::Rng;
use glam::{Affine3A, EulerRot, Quat, Vec2, Vec3, Vec3Swizzles};
use skerry::scene::{Mesh, Vertex};

use super::{add_leg, livery::Band, shape::WING};
use crate::{
    noise::{ease, fractal, noise},
    output::Output,
    shaping::{IRON, MIRROR, STEEL, add, add_placed, add_rod, add_tube, add_turned, smooth_normals},
};

pub const FADED: Vec3 = Vec3::new(0.36, 0.06, 0.04);
const SPRUCE: Vec3 = Vec3::new(0.5, 0.33, 0.15);
/// Along the wing's `uv.x`: where the stump's skin ends, and where that of the lost panel begins.
const TEAR: [f32; 2] = [0.27, 0.36];

/// The left wing's skin from a ragged edge near `torn` to `whole`, closed by a dark web inside the tear.
fn add_torn_wing(mesh: &mut Mesh, torn: f32, whole: f32) {
    const COLUMNS: f32 = 14.0;
    add(mesh, [COLUMNS as u32, 36], |uv| {
        let edge = torn + 0.035 * noise(Vec2::from_angle(uv.y.fract() * TAU).extend(torn) * 3.5);
        let along = ((uv.x * COLUMNS - 1.0) / (COLUMNS - 1.0)).max(0.0);
        let at = Vec2::new(edge + (whole - edge) * along, uv.y);
        let mut vertex = Vertex::new(WING.point(at) * MIRROR, Vec3::Y, Band::Wing.uv(at));
        if uv.x == 0.0 {
            let inside = WING.point(Vec2::new(torn + 0.15 * (whole - torn), 0.25)) - Vec3::Y * 0.12;
            vertex.position = inside * MIRROR;
            vertex.color = Vec3::ZERO;
        }
        vertex
    });
}

pub fn add_stump(mesh: &mut Mesh) {
    add_torn_wing(mesh, TEAR[0], 0.0);
}

/// Ribs at these places along the wing, on two spars that run over `spars`.
fn add_ribs(mesh: &mut Mesh, ribs: &[f32], spars: [f32; 2]) {
    let on_wing = |along: f32, round: f32| WING.point(Vec2::new(along, round.rem_euclid(1.0))) * MIRROR;
    for &along in ribs {
        add_tube(mesh, [20, 4], Vec3::X, 0.022, SPRUCE, |round| on_wing(along, 0.02 + 0.96 * round));
        for (top, bottom) in [(0.38, 0.68), (0.26, 0.68), (0.26, 0.8), (0.14, 0.8)] {
            add_rod(mesh, on_wing(along, top), on_wing(along, bottom), 0.013, SPRUCE);
        }
    }
    for round in [0.33, 0.19] {
        let [from, to] = spars.map(|along| on_wing(along, round).midpoint(on_wing(along, -round)));
        add_rod(mesh, from, from.lerp(to, 0.55 + 1.4 * round), 0.05, SPRUCE * 0.6);
    }
}

pub fn add_bare_frame(mesh: &mut Mesh) {
    add_ribs(mesh, &[0.31, 0.365], [0.15, 0.47]);
}

/// The bare firewall, with the ring that held the engine and the lines that were torn from it.
pub fn add_engine_mount(mesh: &mut Mesh) {
    let firewall = Vec3::Z * -2.2;
    add_turned(
        mesh,
        firewall,
        Vec3::NEG_Z,
        &[[-0.04, 0.0], [-0.03, 0.635], [0.04, 0.635], [0.05, 0.57], [0.02, 0.55], [0.021, 0.0]],
        28,
        Vec3::new(0.02, 0.022, 0.028),
    );
    let round =
        |step: f32, radius: f32, ahead: f32| firewall + (Vec2::from_angle(step / 8.0 * TAU) * radius).extend(-ahead);
    for step in (0..8_u8).map(f32::from) {
        add_rod(mesh, round(step, 0.27, 0.33), round(step + 1.0, 0.27, 0.33), 0.026, STEEL);
        add_rod(mesh, round((step / 2.0).floor() * 2.0 + 0.5, 0.5, 0.0), round(step, 0.27, 0.33), 0.02, STEEL);
        add_rod(mesh, round(step + 0.25, 0.6, 0.0), round(step + 0.25, 0.6, 0.07), 0.018, STEEL);
    }
    for (x, color) in [(-0.16, Vec3::new(0.45, 0.16, 0.04)), (0.03, IRON), (0.15, Vec3::new(0.4, 0.03, 0.02))] {
        let hanging = |step: u8| {
            firewall
                + Vec3::new(
                    x * (1.0 + 0.12 * f32::from(step)),
                    0.1 + x - 0.017 * f32::from(step).powi(2),
                    -0.2 * f32::from(step).sqrt(),
                )
        };
        (0..6).for_each(|step| add_rod(mesh, hanging(step), hanging(step + 1), 0.016, color));
    }
}

/// The lost panel and leg, scraps of skin, and the earth that the nose ploughed up. The origin is on the ground under
/// the wreck, and the axes are the world's.
pub fn write_debris(output: &Output) -> Result<()> {
    let lying = |pivot: Vec3, [yaw, pitch, roll]: [f32; 3], place: [f32; 3]| {
        Affine3A::from_rotation_translation(Quat::from_euler(EulerRot::YXZ, yaw, pitch, roll), place.into())
            * Affine3A::from_translation(-pivot)
    };
    let [mut skin, mut fittings, mut panel, mut ribs, mut leg] = [(); 5].map(|()| Mesh::default());
    add_torn_wing(&mut panel, TEAR[1], 1.0);
    add_ribs(&mut ribs, &[0.31], [0.45, 0.24]);
    let place = lying(Vec3::new(-3.4, -0.1, -0.4), [2.5, -0.3, 0.14], [1.6, 0.3, 4.6]);
    add_placed(&mut skin, &panel, place);
    add_placed(&mut fittings, &ribs, place);
    add_leg(&mut leg, MIRROR, FADED);
    add_placed(&mut fittings, &leg, lying(Vec3::new(-1.35, -1.19, -1.1), [2.4, 0.1, -1.2], [-4.6, 0.22, 1.9]));

    let mut rng = Rng::with_seed(6);
    for _ in 0..9 {
        let (mut scrap, patch) = (Mesh::default(), Vec2::new(rng.f32(), rng.f32()) * 0.8);
        add(&mut scrap, [3, 6], |uv| {
            let round = Vec2::from_angle(uv.y.fract() * TAU);
            let flat = round * (uv.x * PI).sin() * (0.22 + 0.12 * noise(round.extend(patch.x * 9.0) * 2.0));
            let position = flat.extend(0.012 * (uv.x * PI).cos() + 1.3 * flat.x * flat.x).xzy();
            Vertex::new(position, Vec3::Y, Band::Wing.uv(patch + 0.1 + 0.25 * flat))
        });
        let place = [-4.0 + 10.0 * rng.f32(), 0.06, 1.0 + 2.4 * rng.f32()];
        add_placed(&mut skin, &scrap, lying(Vec3::ZERO, [rng.f32() * TAU, 0.5 * rng.f32(), 0.0], place));
    }
    output.material("earth", &["Kd 1 1 1", "Pr 1", "map_Kd dirt-color.png", "norm dirt-normal.png"])?;
    output.assembly("debris", &[(&skin, "wreck"), (&fittings, "fittings"), (&bow_wave(), "earth")])
}

/// A horseshoe of clods round the nose.
fn bow_wave() -> Mesh {
    let mut mesh = Mesh::default();
    mesh.add_sheet(44, 10, |u, v| {
        let side = 1.0 - 2.0 * u;
        let crest = Vec2::new(-2.75 + 4.2 * side * side, 0.35 + 1.5 * (side * 1.6).sin());
        let outward = Vec2::new(-2.4 * (side * 1.6).cos(), 8.4 * side).normalize();
        let point = crest + outward * (v - 0.5) * 1.5;
        let clods = 1.0 + 0.7 * fractal(point.extend(0.0) * 2.4, 3);
        let height = 0.36 * (v * PI).sin().powi(2) * ease(1.0, 0.2, side.abs()) * clods - 0.03;
        Vertex::new(point.extend(height).xzy(), Vec3::Y, point / 2.0).with_color(Vec3::splat(0.55 + 0.5 * height))
    });
    smooth_normals(&mut mesh);
    mesh
}
