//! The sky run's spheres, each a metre in radius: a smooth golden prize in a halo, and a black spiked bomb.

use std::f32::consts::{PI, TAU};

use anyhow::Result;
use glam::{Vec2, Vec3};
use skerry::scene::Mesh;

use crate::{
    output::Output,
    shaping::{add, add_turned, plain},
};

const SPIKES: u32 = 20;

pub fn write(output: &Output) -> Result<()> {
    output.material("prize", &["Kd 1 0.62 0.12", "Pr 0.2", "Pm 0.8", "Ke 0.045 0.016 0.001"])?;
    output.material("halo", &["Kd 1 0.9 0.6", "Pr 0.4", "Ke 0.16 0.11 0.03"])?;
    output.material("bomb", &["Kd 0.03 0.03 0.036", "Pr 0.35"])?;
    output.material("barb", &["Kd 0.5 0.02 0.01", "Pr 0.4", "Ke 0.3 0.006 0.002"])?;
    let [mut halo, mut barbs] = [(); 2].map(|()| Mesh::default());
    let tube: Vec<_> =
        (0..=6).map(|step| (Vec2::from_angle(step as f32 / 6.0 * TAU) * 0.028 + Vec2::Y * 1.1).to_array()).collect();
    add_turned(&mut halo, Vec3::ZERO, Vec3::new(0.35, 1.0, 0.3).normalize(), &tube, 40, Vec3::ONE);
    output.assembly("prize", &[(&ball(0.85), "prize"), (&halo, "halo")])?;

    let mut bomb = ball(0.72);
    for spike in 0..SPIKES {
        let height = 1.0 - (2 * spike + 1) as f32 / SPIKES as f32;
        let outward = (Vec2::from_angle(spike as f32 * 2.4) * (1.0 - height * height).sqrt()).extend(height);
        add_turned(&mut bomb, Vec3::ZERO, outward, &[[0.6, 0.0], [0.66, 0.17], [0.8, 0.15], [0.81, 0.0]], 8, Vec3::ONE);
        add_turned(&mut barbs, Vec3::ZERO, outward, &[[0.79, 0.0], [0.8, 0.11], [1.25, 0.0]], 8, Vec3::ONE);
    }
    output.assembly("bomb", &[(&bomb, "bomb"), (&barbs, "barb")])
}

fn ball(radius: f32) -> Mesh {
    let mut mesh = Mesh::default();
    add(&mut mesh, [18, 30], |uv| {
        let (along, round) = (Vec2::from_angle(uv.x * PI), Vec2::from_angle(uv.y.fract() * TAU));
        plain((round * along.y.max(0.0)).extend(along.x) * radius, Vec3::ONE)
    });
    mesh
}
