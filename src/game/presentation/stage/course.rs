//! The sky run's spheres and its finishing ring, as objects.

use std::f64::consts::TAU;

use glam::{Affine3A, Quat, Vec3};

use super::rings;
use crate::{game::rules::sky_run::SkyRun, scene::Scene, world::Models};

pub fn dress(models: &Models, run: &SkyRun, scene: &mut Scene) {
    let time = scene.time;
    for (number, sphere) in run.standing() {
        let turn = Quat::from_rotation_y(((time * 0.8 + number as f64) % TAU) as f32);
        let transform =
            Affine3A::from_scale_rotation_translation(Vec3::splat(sphere.radius(time)), turn, sphere.center);
        scene.actors.extend(
            if sphere.is_bomb { &models.bomb } else { &models.prize }.iter().map(|part| part.transformed(transform)),
        );
    }
    scene.actors.extend(rings::finish(run.gate()));
}
