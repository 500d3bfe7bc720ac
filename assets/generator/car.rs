//! A small round-backed car in two colours, standing on the origin and facing -Z; and its wheel.

use std::f32::consts::{PI, TAU};

use anyhow::Result;
use glam::{Quat, UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    aircraft::CREAM,
    noise::ease,
    output::Output,
    shaping::{IRON, MIRROR, add, add_rod, add_turned, add_wheel, plain},
};

const PAINT: Vec3 = Vec3::new(0.85, 0.33, 0.015);
const GLASS: Vec3 = Vec3::new(0.012, 0.025, 0.035);
const CHROME: Vec3 = Vec3::splat(0.75);
const WHEEL_RADIUS: f32 = 0.35;
/// A front wheel's hub; the rear ones are as far behind the middle.
const HUB: Vec3 = Vec3::new(0.68, WHEEL_RADIUS, -1.08);

pub fn write(output: &Output) -> Result<()> {
    output.material("car", &["Kd 1 1 1", "map_Kd car.png", "map_Pr car-roughness.png"])?;
    output.material("chrome", &["Kd 1 1 1", "Pr 0.25", "Pm 1"])?;
    output.material("headlamp", &["Kd 0.7 0.7 0.62", "Pr 0.15", "Ke 2 1.7 1.1"])?;
    output.material("tail-lamp", &["Kd 0.4 0.01 0.01", "Pr 0.2", "Ke 0.35 0.004 0.002"])?;
    // The body has the upper half of the picture, and the cabin the lower.
    let livery = |uv: Vec2| {
        let within = Vec2::new(uv.x, (uv.y * 2.0).fract());
        if uv.y < 0.5 { body_paint(body(within)) } else { cabin_paint(cabin(within)) }
    };
    output.color_map("car.png", UVec2::splat(1024), |uv| livery(uv).0.extend(1.0))?;
    output.grey_map("car-roughness.png", UVec2::splat(256), |uv| livery(uv).1)?;

    let [mut shell, mut fittings, mut chrome, mut headlamps, mut tail_lamps, mut wheel] =
        [(); 6].map(|()| Mesh::default());
    add(&mut shell, [30, 28], |uv| Vertex::new(body(uv), Vec3::Y, uv * Vec2::new(1.0, 0.498)));
    add(&mut shell, [24, 28], |uv| Vertex::new(cabin(uv), Vec3::Y, Vec2::new(uv.x, 0.502 + uv.y * 0.496)));
    for side in [Vec3::ONE, MIRROR] {
        [HUB.z, -HUB.z].into_iter().for_each(|z| add(&mut fittings, [18, 10], |uv| plain(wing(uv, z) * side, PAINT)));
        add(&mut fittings, [8, 8], |uv| {
            plain(pod(uv, Vec3::new(0.7, 0.33, 0.0), Vec3::new(0.14, 0.03, 0.66), 0.4) * side, IRON)
        });
        let (front, back) = (Vec3::new(0.6, 0.8, -1.42) * side, Vec3::new(0.64, 0.7, 1.47) * side);
        add_turned(
            &mut chrome,
            front,
            Vec3::NEG_Z,
            &[[-0.26, 0.0], [-0.15, 0.085], [0.0, 0.125], [0.03, 0.125], [0.035, 0.0]],
            14,
            CHROME,
        );
        add_turned(
            &mut headlamps,
            front,
            Vec3::NEG_Z,
            &[[0.0, 0.0], [0.03, 0.108], [0.06, 0.07], [0.075, 0.0]],
            14,
            Vec3::ONE,
        );
        add_turned(
            &mut tail_lamps,
            back,
            Vec3::Z,
            &[[-0.14, 0.0], [0.0, 0.065], [0.05, 0.05], [0.07, 0.0]],
            10,
            Vec3::ONE,
        );
        for end in [-1.0, 1.0] {
            let bumper = |step: u8| {
                Vec3::new(0.19 * f32::from(step), 0.4, end * (1.83 - 0.003 * f32::from(step).powi(3))) * side
            };
            (0..4).for_each(|step| add_rod(&mut chrome, bumper(step), bumper(step + 1), 0.042, CHROME));
            add_rod(&mut chrome, bumper(2) - Vec3::Y * 0.09, bumper(2) + Vec3::Y * 0.12, 0.03, CHROME);
            add_rod(&mut fittings, bumper(2), bumper(2) - Vec3::Z * end * 0.35, 0.02, IRON);
        }
        add_rod(&mut chrome, Vec3::new(0.66, 0.98, -0.5) * side, Vec3::new(0.8, 1.08, -0.5) * side, 0.012, CHROME);
        add_turned(
            &mut chrome,
            Vec3::new(0.82, 1.1, -0.52) * side,
            Vec3::Z,
            &[[-0.04, 0.0], [0.0, 0.06], [0.02, 0.06], [0.021, 0.0]],
            10,
            CHROME,
        );
    }
    add_wheel(&mut fittings, Vec3::new(0.0, 0.86, 1.56), Vec3::new(0.0, 0.62, 0.78).normalize(), 0.27);
    output.assembly(
        "car",
        &[
            (&shell, "car"),
            (&fittings, "fittings"),
            (&chrome, "chrome"),
            (&headlamps, "headlamp"),
            (&tail_lamps, "tail-lamp"),
        ],
    )?;

    add_wheel(&mut wheel, Vec3::ZERO, Vec3::X, WHEEL_RADIUS);
    // Its nuts show that it turns.
    for nut in 0..5 {
        let outward = Quat::from_rotation_x(nut as f32 / 5.0 * TAU) * Vec3::Y * 0.105;
        add_rod(&mut wheel, outward - Vec3::X * 0.105, outward + Vec3::X * 0.105, 0.028, IRON);
    }
    output.assembly("wheel", &[(&wheel, "fittings")])
}

/// A rounded box along Z. At a `roundness` of 1 it is an ellipsoid.
fn pod(uv: Vec2, center: Vec3, half: Vec3, roundness: f32) -> Vec3 {
    let squared_off = |it: f32| it.signum() * it.abs().powf(roundness);
    let (along, round) = (Vec2::from_angle(uv.x * PI), Vec2::from_angle(uv.y.fract() * TAU - PI / 2.0));
    center + half * (round.map(squared_off) * squared_off(along.y.max(0.0))).extend(-squared_off(along.x))
}

/// It narrows and falls toward both ends.
fn body(uv: Vec2) -> Vec3 {
    let point = pod(uv, Vec3::ZERO, Vec3::new(0.7, 0.39, 1.7), 0.55);
    let fall = 0.085 * point.z * point.z * ease(-0.3, 0.39, point.y);
    Vec3::new(point.x * (1.0 - 0.075 * point.z * point.z), 0.66 + point.y - fall, point.z)
}

fn cabin(uv: Vec2) -> Vec3 {
    let point = pod(uv, Vec3::ZERO, Vec3::new(0.65, 0.66, 1.02), 0.62);
    let up = point.y.max(0.0);
    Vec3::new(point.x * (1.0 - 0.16 * up), 0.9 + point.y.max(-0.3), 0.28 + point.z * (1.0 - 0.26 * up) - 0.1 * up)
}

/// An arch over the wheel at `z`, which flares at both ends.
fn wing(uv: Vec2, z: f32) -> Vec3 {
    let (angle, girth) = (0.02 + 3.1 * uv.x, (uv.x * PI).sin().max(0.0).powf(0.3));
    let section = Vec2::from_angle(uv.y.fract() * TAU) * Vec2::new(0.22, 0.085) * girth;
    let arch = Vec2::from_angle(angle) * (0.46 + section.y - 1.3 * section.x * section.x) * Vec2::new(1.2, 1.0);
    Vec3::new(HUB.x - 0.04 + section.x, 0.32 + arch.y, z + arch.x)
}

/// Lays each colour and roughness where its distance is negative.
fn layered(base: Vec3, layers: &[(Vec3, f32, f32)]) -> (Vec3, f32) {
    layers.iter().fold((base, 0.3), |under, &(color, roughness, distance)| {
        let share = ease(0.004, -0.004, distance);
        (under.0.lerp(color, share), under.1 + (roughness - under.1) * share)
    })
}

fn rounded_box(point: Vec2, center: Vec2, half: Vec2, radius: f32) -> f32 {
    let outside = (point - center).abs() - half + radius;
    outside.max(Vec2::ZERO).length() + outside.max_element().min(0.0) - radius
}

fn body_paint(at: Vec3) -> (Vec3, f32) {
    let door = rounded_box(Vec2::new(at.z, at.y), Vec2::new(-0.03, 0.85), Vec2::new(0.46, 0.42), 0.1).abs() - 0.006;
    let bonnet =
        rounded_box(Vec2::new(at.x, at.z.abs()), Vec2::new(0.0, 1.15), Vec2::new(0.36, 0.45), 0.25).abs() - 0.005;
    let slats = rounded_box(Vec2::new(at.x, at.y), Vec2::new(0.0, 0.6), Vec2::new(0.27, 0.11), 0.08)
        .max((at.y % 0.05 - 0.025).abs() - 0.014);
    layered(
        PAINT,
        &[
            (CREAM, 0.3, ((at.y - 0.86).abs() - 0.018).max(0.42 - at.x.abs())),
            (IRON, 0.8, door.max(0.4 - at.x.abs())),
            (IRON, 0.8, bonnet.max(0.72 - at.y)),
            (IRON, 0.8, slats.max(at.z + 1.0)),
            (IRON, 0.9, at.y - 0.34),
        ],
    )
}

fn cabin_paint(at: Vec3) -> (Vec3, f32) {
    let along = at.z + (at.y - 1.05) * 0.45 * (at.z - 0.2).signum();
    let sides = [(-0.1, 0.4), (0.66, 0.29)]
        .map(|(z, half)| rounded_box(Vec2::new(along, at.y), Vec2::new(z, 1.24), Vec2::new(half, 0.155), 0.08));
    let ends = rounded_box(
        Vec2::new(at.x, at.y),
        Vec2::new(0.0, 1.25),
        Vec2::new(if at.z < 0.2 { 0.44 } else { 0.36 }, 0.15),
        0.09,
    );
    let windows = sides[0].min(sides[1]).max(0.42 - at.x.abs()).min(ends);
    layered(CREAM, &[(PAINT, 0.3, at.y - 1.04), (IRON, 0.7, windows - 0.016), (GLASS, 0.08, windows)])
}
