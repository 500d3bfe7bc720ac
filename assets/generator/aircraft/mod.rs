//! The aircraft, whole and wrecked, and the three parts that it can lack. All share one set of coordinates.

mod livery;
mod shape;
mod wreckage;

use std::f32::consts::{PI, TAU};

use anyhow::Result;
use glam::{Quat, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

pub use self::livery::CREAM;
use self::{
    livery::{Band, RED},
    shape::{FIN, Foil, RUDDER, TAILPLANE, WING},
};
use crate::{
    output::Output,
    shaping::{IRON, MIRROR, STEEL, add, add_rod, add_turned, add_wheel, plain},
};

pub fn write(output: &Output) -> Result<()> {
    livery::write(output)?;
    output.material("aircraft", &["Kd 1 1 1", "Pr 0.32", "map_Kd aircraft.png"])?;
    output.material("wreck", &["Kd 1 1 1", "Pr 0.62", "map_Kd wreck.png"])?;
    output.material("fittings", &["Kd 1 1 1", "Pr 0.42"])?;
    output.material("canopy", &["Kd 0.03 0.13 0.2", "d 0.6", "Pr 0.1"])?;
    for (name, is_wrecked) in [("aircraft", false), ("wreck", true)] {
        let mut glass = Mesh::default();
        add(&mut glass, [20, 20], |uv| plain(shape::canopy(uv), Vec3::ONE));
        output.assembly(name, &[(&skin(is_wrecked), name), (&fittings(is_wrecked), "fittings"), (&glass, "canopy")])?;
    }
    wreckage::write_debris(output)?;
    let mut rudder = Mesh::default();
    add_foil(&mut rudder, RUDDER, Band::Tail, |point| point);
    output.assembly("rudder", &[(&rudder, "aircraft")])?;
    output.assembly("engine", &[(&engine(), "fittings")])?;
    output.assembly("pilot", &[(&pilot(), "fittings")])?;
    output.material("blades", &["Kd 1 1 1", "Pr 0.35"])?;
    let [spinner, blades] = propeller();
    output.assembly("propeller", &[(&spinner, "fittings"), (&blades, "blades")])
}

fn add_foil(mesh: &mut Mesh, foil: Foil, band: Band, place: impl Fn(Vec3) -> Vec3) {
    add(mesh, [22, 24], |uv| Vertex::new(place(foil.point(uv)), Vec3::Y, band.uv(uv)));
}

fn skin(is_wrecked: bool) -> Mesh {
    let mut mesh = Mesh::default();
    add(&mut mesh, [32, 28], |uv| Vertex::new(shape::fuselage(uv), Vec3::Y, Band::Fuselage.uv(uv)));
    for side in [Vec3::ONE, MIRROR] {
        if is_wrecked && side == MIRROR {
            wreckage::add_stump(&mut mesh);
        } else {
            add_foil(&mut mesh, WING, Band::Wing, |point| point * side);
        }
        add_foil(&mut mesh, TAILPLANE, Band::Tail, |point| point * side);
    }
    add_foil(&mut mesh, FIN, Band::Tail, |point| point);
    mesh
}

/// The gear, the canopy's frame and the seat.
fn fittings(is_wrecked: bool) -> Mesh {
    let (mut mesh, paint) = (Mesh::default(), if is_wrecked { wreckage::FADED } else { RED });
    add_leg(&mut mesh, Vec3::ONE, paint);
    if is_wrecked {
        wreckage::add_bare_frame(&mut mesh);
        wreckage::add_engine_mount(&mut mesh);
    } else {
        add_leg(&mut mesh, MIRROR, paint);
    }
    add_rod(&mut mesh, Vec3::new(0.0, 0.0, 3.6), Vec3::new(0.0, -0.32, 3.9), 0.03, STEEL);
    add_wheel(&mut mesh, Vec3::new(0.0, -0.32, 3.9), Vec3::X, 0.13);
    for along in [0.27, 0.5] {
        let hoop = |step: u32| shape::canopy(Vec2::new(along, step as f32 / 24.0));
        (0..12).for_each(|step| add_rod(&mut mesh, hoop(step), hoop(step + 1), 0.02, CREAM));
    }
    add(&mut mesh, [8, 8], |uv| {
        plain(shape::teardrop(uv, Vec3::new(0.0, 0.7, 0.62), Vec3::new(0.17, 0.27, 0.14)), Vec3::new(0.12, 0.05, 0.02))
    });
    mesh
}

fn add_leg(mesh: &mut Mesh, side: Vec3, paint: Vec3) {
    let (top, hub) = (Vec3::new(1.25, -0.4, -0.9), Vec3::new(1.35, -1.19, -1.1));
    add_rod(mesh, top * side, hub * side, 0.055, STEEL);
    add_rod(mesh, Vec3::new(0.55, -0.5, -0.7) * side, top.lerp(hub, 0.7) * side, 0.03, STEEL);
    add_wheel(mesh, hub * side, Vec3::X, 0.36);
    add(mesh, [14, 14], |uv| {
        plain(shape::teardrop(uv, hub + Vec3::new(0.0, 0.13, 0.22), Vec3::new(0.18, 0.32, 0.74)) * side, paint)
    });
}

/// A seven-cylinder radial in its cowling.
fn engine() -> Mesh {
    let (mut mesh, firewall) = (Mesh::default(), Vec3::Z * -2.2);
    let cowling = [
        [0.0, 0.6],
        [0.02, 0.67],
        [0.3, 0.69],
        [0.58, 0.67],
        [0.72, 0.61],
        [0.76, 0.54],
        [0.7, 0.5],
        [0.3, 0.56],
        [0.0, 0.6],
    ];
    add_turned(&mut mesh, firewall, Vec3::NEG_Z, &cowling, 32, CREAM);
    add_turned(
        &mut mesh,
        firewall,
        Vec3::NEG_Z,
        &[[0.0, 0.0], [0.01, 0.58], [0.3, 0.55], [0.32, 0.24], [0.7, 0.2], [0.76, 0.06], [0.95, 0.05], [0.96, 0.0]],
        16,
        IRON,
    );
    let finned: Vec<_> =
        (0..12).map(|fin| [0.18 + 0.03 * fin as f32, if fin % 2 == 0 { 0.075 } else { 0.1 }]).collect();
    for cylinder in 0..7 {
        let outward = Vec2::from_angle(cylinder as f32 / 7.0 * TAU + PI / 2.0).extend(0.0);
        add_turned(&mut mesh, firewall + Vec3::Z * -0.55, outward, &finned, 10, STEEL);
    }
    for (side, height) in [(1.0, -0.2), (1.0, -0.34), (-1.0, -0.2), (-1.0, -0.34)] {
        let root = Vec3::new((0.66 + height * 0.35) * side, height, -2.3);
        add_rod(&mut mesh, root, root + Vec3::new(0.1 * side, -0.04, 0.55), 0.045, Vec3::new(0.14, 0.07, 0.04));
    }
    mesh
}

/// Head and shoulders, in a leather cap, goggles and a scarf.
fn pilot() -> Mesh {
    let (mut mesh, head, leather) = (Mesh::default(), Vec3::new(0.0, 0.96, 0.25), Vec3::new(0.22, 0.09, 0.03));
    for (offset, half, color) in [
        ([0.0, -0.02, -0.025], [0.1, 0.12, 0.11], Vec3::new(0.8, 0.47, 0.3)),
        ([0.0, 0.015, 0.015], [0.118, 0.125, 0.125], leather),
        ([-0.047, 0.02, -0.115], [0.045, 0.037, 0.03], STEEL),
        ([0.047, 0.02, -0.115], [0.045, 0.037, 0.03], STEEL),
        ([0.0, -0.14, 0.0], [0.135, 0.055, 0.135], CREAM),
        ([0.0, -0.34, 0.03], [0.27, 0.2, 0.16], leather),
    ] {
        add(&mut mesh, [7, 10], |uv| {
            let (along, round) = (Vec2::from_angle(uv.x * PI), Vec2::from_angle(uv.y.fract() * TAU));
            plain(head + Vec3::from(offset) + (round * along.y.max(0.0)).extend(along.x) * Vec3::from(half), color)
        });
    }
    mesh
}

/// Its spinner and its blades. It turns about Z.
fn propeller() -> [Mesh; 2] {
    let ([mut spinner, mut blades], hub) = ([(); 2].map(|()| Mesh::default()), Vec3::Z * -3.08);
    let profile = [[-0.1, 0.0], [-0.09, 0.2], [0.05, 0.2], [0.2, 0.16], [0.32, 0.08], [0.37, 0.0]];
    add_turned(&mut spinner, hub, Vec3::NEG_Z, &profile, 18, RED);
    for blade in 0..3 {
        add(&mut blades, [16, 10], |uv| {
            let out = (uv.x * PI / 2.0).sin();
            let chord = (0.04 + 0.075 * (out * 2.4).sin()) * (1.0 - out.powi(10)).max(0.0).sqrt();
            let section = Vec2::from_angle(0.9 - 0.6 * out)
                .rotate(Vec2::from_angle(uv.y.fract() * TAU) * Vec2::new(chord, chord * 0.2));
            let color = if out > 0.87 { Vec3::new(0.9, 0.6, 0.03) } else { Vec3::new(0.2, 0.075, 0.025) };
            plain(
                hub + Quat::from_rotation_z(blade as f32 / 3.0 * TAU) * Vec3::new(section.x, 1.25 * out, section.y),
                color,
            )
        });
    }
    [spinner, blades]
}
