//! The pillars, whose carvings light up.

use glam::Vec3;

use crate::{
    game::{
        presentation::stage::effects::beam,
        rules::trials::{
            contract::{Attempt, Rules, Status},
            pillars::{PAUSE_SECONDS, Pillars},
        },
    },
    scene::{Light, Scene},
    world::{World, ease},
};

const BLUE: Vec3 = Vec3::new(0.03, 0.42, 1.0);
const GREEN: Vec3 = Vec3::new(0.03, 0.7, 0.12);
const RED: Vec3 = Vec3::new(1.0, 0.02, 0.01);
/// The luminance of a lit pillar's carvings, and the intensity of the light that stands for them.
const EMISSION: f32 = 30_000.0;
const CANDELA: f32 = 520_000.0;

pub fn dress(pillars: &Pillars, world: &World, attempt: &Attempt, seconds: f32, scene: &mut Scene) {
    for (index, place) in world.pillars.iter().enumerate() {
        let ((color, has_beam), foot) = (glow(pillars, index, attempt, seconds), Vec3::from(place.translation));
        scene.actors.extend(world.models.pillar.iter().map(|part| {
            let mut part = part.transformed(*place);
            part.material.emission = color * EMISSION;
            part
        }));
        if color != Vec3::ZERO {
            scene.lights.push(
                Light::default()
                    .with_position(foot + Vec3::Y * 2.5)
                    // Deeper than the carvings' own colour, since the sand would wash it out.
                    .with_color(color * color / color.max_element())
                    .with_candela(CANDELA)
                    .with_range(8.5)
                    .with_cone(None),
            );
            scene.actors.extend(has_beam.then(|| beam(foot + Vec3::Y * 5.3, color, 0.9, 22.0)));
        }
    }
}

/// A pillar's light, and whether a beam stands over it. Right is steady with beams; wrong blinks without.
fn glow(pillars: &Pillars, pillar: usize, attempt: &Attempt, seconds: f32) -> (Vec3, bool) {
    match attempt.status {
        Status::Idle => (Vec3::ZERO, false),
        Status::Hinting => {
            let turn = pillars.order.iter().position(|it| *it == pillar).unwrap_or(0) as f32;
            let into_turn = seconds % pillars.hint_seconds() - PAUSE_SECONDS / 2.0 - turn;
            (BLUE * ease(0.0, 0.1, into_turn) * ease(1.0, 0.85, into_turn), true)
        }
        Status::Playing => (BLUE * f32::from(attempt.marks.contains(&pillar)), false),
        Status::Failed => (RED * ease(-0.3, 0.3, (seconds * 7.0).cos()), false),
        Status::Solved => (GREEN, true),
    }
}
