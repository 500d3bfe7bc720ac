//! A lantern that hangs from the arm of a wooden post. The arm points along X.

use anyhow::Result;
use glam::{Vec2, Vec3};
use skerry::scene::Mesh;

use crate::{
    output::Output,
    shaping::{IRON, add_rod, add_turned},
};

const WOOD: Vec3 = Vec3::new(0.16, 0.095, 0.05);
const FLAME: Vec3 = Vec3::new(0.8, 2.2, 0.0);

pub fn write(output: &Output) -> Result<()> {
    let [mut post, mut glass] = [(); 2].map(|()| Mesh::default());
    add_turned(
        &mut post,
        Vec3::ZERO,
        Vec3::Y,
        &[[-0.4, 0.0], [-0.39, 0.12], [0.3, 0.1], [2.95, 0.075], [3.05, 0.0]],
        8,
        WOOD,
    );
    add_rod(&mut post, Vec3::new(-0.2, 2.78, 0.0), Vec3::new(0.98, 2.82, 0.0), 0.05, WOOD);
    add_rod(&mut post, Vec3::new(0.0, 2.25, 0.0), Vec3::new(0.5, 2.79, 0.0), 0.035, WOOD);
    add_rod(&mut post, FLAME + Vec3::Y * 0.35, FLAME + Vec3::Y * 0.6, 0.012, IRON);
    add_turned(
        &mut post,
        FLAME,
        Vec3::Y,
        &[[0.19, 0.0], [0.2, 0.23], [0.23, 0.22], [0.32, 0.07], [0.38, 0.04], [0.39, 0.0]],
        12,
        IRON,
    );
    add_turned(
        &mut post,
        FLAME,
        Vec3::Y,
        &[[-0.3, 0.0], [-0.24, 0.05], [-0.22, 0.14], [-0.19, 0.14], [-0.18, 0.0]],
        12,
        IRON,
    );
    for bar in 0..6 {
        let outward = Vec2::from_angle(bar as f32 * std::f32::consts::TAU / 6.0);
        let at = |height: f32, radius: f32| FLAME + Vec3::new(outward.x * radius, height, outward.y * radius);
        add_rod(&mut post, at(-0.2, 0.125), at(0.2, 0.185), 0.011, IRON);
    }
    add_turned(&mut glass, FLAME, Vec3::Y, &[[-0.2, 0.0], [-0.19, 0.112], [0.19, 0.17], [0.2, 0.0]], 12, Vec3::ONE);
    output.material("lantern-glass", &["Kd 0.4 0.3 0.15", "Pr 0.2", "Ke 1 0.5 0.13"])?;
    output.assembly("lantern", &[(&post, "fittings"), (&glass, "lantern-glass")])
}
