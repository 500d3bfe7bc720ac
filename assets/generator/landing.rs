//! A plank jetty that runs along X, with a rowing boat beside it. The water is at zero.

use std::f32::consts::PI;

use anyhow::Result;
use fastrand::Rng;
use glam::{Affine3A, Quat, UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    aircraft::CREAM,
    noise::fractal,
    output::Output,
    shaping::{MIRROR, add, add_cube, add_placed, add_rod, add_tube, add_turned, plain},
};

const DECK: f32 = 0.5;
const PLANKS: u8 = 30;
const PLANK: f32 = 0.27;
const PILE: Vec3 = Vec3::new(0.13, 0.09, 0.055);
const VARNISH: Vec3 = Vec3::new(0.42, 0.22, 0.08);
const STRAKES: u8 = 5;

pub fn write(output: &Output) -> Result<()> {
    output.material("timber", &["Kd 1 1 1", "Pr 0.8", "map_Kd timber.png"])?;
    output.color_map("timber.png", UVec2::splat(128), |uv| {
        (Vec3::new(0.4, 0.3, 0.2) * (1.0 + 0.5 * fractal((uv * Vec2::new(2.0, 26.0)).extend(0.0), 3))).extend(1.0)
    })?;
    let (mut deck, mut rest, mut rng) = (Mesh::default(), Mesh::default(), Rng::with_seed(3));
    for plank in (0..PLANKS).map(f32::from) {
        let (middle, shade, band) = (
            Vec3::new(plank * PLANK, DECK + 0.015 * rng.f32(), 0.1 * rng.f32() - 0.05),
            0.65 + 0.35 * rng.f32(),
            rng.f32(),
        );
        add_cube(&mut deck, &[-1.0, 1.0], |corner, [right, up]| {
            let uv = Vec2::new(0.5 + 0.48 * corner.z, 0.1 + 0.8 * band + 0.06 * corner.x + 0.02 * corner.y);
            Vertex::new(middle + corner * Vec3::new(0.46 * PLANK, 0.025, 0.8), right.cross(up), uv)
                .with_color(Vec3::splat(shade))
        });
    }
    for side in [-0.82, 0.82] {
        let length = f32::from(PLANKS - 1) * PLANK;
        add_rod(
            &mut rest,
            Vec3::new(0.0, DECK - 0.1, 0.8 * side),
            Vec3::new(length, DECK - 0.1, 0.8 * side),
            0.08,
            PILE,
        );
        for pile in 0..4 {
            let (foot, top) = (Vec3::new(length * pile as f32 / 3.0, 0.0, side), 0.95 + 0.3 * rng.f32());
            let axis = Vec3::new(0.08 * rng.f32() - 0.04, 1.0, 0.05 * side).normalize();
            add_turned(
                &mut rest,
                foot,
                axis,
                &[[-2.5, 0.0], [-2.4, 0.1], [top - 0.03, 0.085], [top, 0.06], [top, 0.0]],
                8,
                PILE,
            );
        }
    }
    add_placed(
        &mut rest,
        &boat(),
        Affine3A::from_rotation_translation(Quat::from_rotation_y(0.55), Vec3::new(5.6, 0.0, -3.1)),
    );
    output.assembly("landing", &[(&deck, "timber"), (&rest, "fittings")])
}

/// Clinker-built, and pointed at both ends of Z. Its floor is above the water, which would else show inside it.
fn boat() -> Mesh {
    let hull = |along: f32, up: f32| {
        let (end, beam) = (2.0 * along - 1.0, (along * PI).sin().max(0.0).powf(0.62));
        Vec3::new(beam * (0.4 + 0.34 * up.sqrt()), up * (0.5 + 0.24 * end * end) - 0.08, end * (1.65 + 0.3 * up))
    };
    let mut mesh = Mesh::default();
    for side in [Vec3::ONE, MIRROR] {
        for strake in 0..STRAKES {
            let paint = if strake == STRAKES - 1 { CREAM } else { Vec3::new(0.5, 0.035, 0.02) };
            // Each is a closed plank: two corners outside, and two within.
            add(&mut mesh, [14, 4], |uv| {
                let corner = (uv.y * 4.0) as usize % 4;
                let (up, out) = [(0.0, 0.03), (1.05, 0.005), (1.05, -0.015), (0.0, -0.015)][corner];
                let point = hull(uv.x, (f32::from(strake) + up) / f32::from(STRAKES)) + Vec3::X * out;
                plain(point * side, if corner < 2 { paint * (0.75 + 0.25 * (1.05 - up)) } else { VARNISH * 0.8 })
            });
        }
        add_tube(&mut mesh, [14, 5], Vec3::Y, 0.035, VARNISH, |along| hull(along.clamp(0.0, 1.0), 1.0) * side);
        add_rod(&mut mesh, Vec3::new(0.3, 0.33, 0.9) * side, Vec3::new(0.42, 0.62, -1.5) * side, 0.025, VARNISH);
    }
    for end in [0.0, 1.0] {
        add_rod(&mut mesh, hull(end, 0.0), hull(end, 1.15), 0.05, VARNISH);
    }
    mesh.add_sheet(1, 10, |u, v| plain(hull(1.0 - v, 0.25) * Vec3::new(2.0 * u - 1.0, 1.0, 1.0), VARNISH * 0.5));
    for thwart in [0.27, 0.5, 0.73] {
        let end = hull(thwart, 0.75);
        add_cube(&mut mesh, &[-1.0, 1.0], |corner, [right, up]| {
            let mut vertex = plain(end.with_x(0.0) + corner * Vec3::new(end.x - 0.05, 0.02, 0.12), VARNISH);
            vertex.normal = right.cross(up);
            vertex
        });
    }
    mesh
}
