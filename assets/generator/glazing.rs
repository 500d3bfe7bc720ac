//! The maze's stained glass: a pane with a pointed arch in a bronze frame, and the post between two panes.

use anyhow::Result;
use glam::{FloatExt, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    output::Output,
    shaping::{add_cube, add_tube, add_turned},
};

/// A pane stands on the origin and faces Z.
const HALF_WIDTH: f32 = 1.4;
const HEIGHT: f32 = 2.7;
const SILL: f32 = 0.16;
/// Where its two arches begin to curve, and the straight pieces in each half of one.
const SPRING: f32 = 1.5;
const STEPS: u32 = 10;

pub fn write(output: &Output) -> Result<()> {
    output.material("bronze", &["Kd 0.2 0.12 0.05", "Pr 0.48", "Pm 0.7"])?;
    output.material("light", &["Kd 1 1 1", "d 0.22", "Pr 0.08"])?;
    output.material("spandrel", &["Kd 1 1 1", "d 0.7", "Pr 0.12"])?;
    let [mut frame, mut lights, mut spandrels, mut post] = [(); 4].map(|()| Mesh::default());
    let glass = |point: Vec2| Vertex::new(point.extend(0.0), Vec3::Z, Vec2::ZERO);
    let head = |share: f32| {
        let (arch, round) = ((share * 2.0).floor().min(1.0), share * 2.0 - (share * 2.0).floor().min(1.0));
        // Each side is an arc about the foot of the other.
        let side = Vec2::from_angle(round.min(1.0 - round) * 2.0 * 60_f32.to_radians());
        let across = if round < 0.5 { 1.0 - side.x } else { side.x };
        Vec2::new(arch - 1.0 + across, 0.0) * HALF_WIDTH + Vec2::Y * SPRING.lerp(HEIGHT - 0.08, side.y / 0.866)
    };
    lights.add_sheet(4 * STEPS, 1, |u, v| glass(if v == 0.0 { head(u).with_y(SILL) } else { head(u) }));
    spandrels.add_sheet(4 * STEPS, 1, |u, v| glass(if v == 0.0 { head(u) } else { head(u).with_y(HEIGHT) }));
    for half in (0..4_u8).map(f32::from) {
        add_tube(&mut frame, [STEPS, 3], Vec3::Z, 0.022, Vec3::ONE, |along| {
            head((half + along.clamp(0.0, 1.0)) / 4.0).extend(0.0)
        });
    }
    for (middle, half) in [
        (Vec3::ZERO, Vec3::new(HALF_WIDTH, SILL, 0.04)),
        (Vec3::Y * HEIGHT, Vec3::new(HALF_WIDTH, 0.025, 0.03)),
        (Vec3::Y * SPRING / 2.0, Vec3::new(0.016, SPRING / 2.0, 0.016)),
    ] {
        add_cube(&mut frame, &[-1.0, 1.0], |corner, [right, up]| {
            Vertex::new(middle + corner * half, right.cross(up), Vec2::ZERO)
        });
    }
    output.assembly("pane", &[(&frame, "bronze"), (&lights, "light"), (&spandrels, "spandrel")])?;

    let profile =
        [[0.0, 0.1], [0.24, 0.09], [0.3, 0.045], [2.66, 0.04], [2.72, 0.075], [2.8, 0.025], [2.9, 0.07], [3.12, 0.0]];
    add_turned(&mut post, Vec3::ZERO, Vec3::Y, &profile, 7, Vec3::ONE);
    output.assembly("maze-post", &[(&post, "bronze")])
}
