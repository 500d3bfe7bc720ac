//! The lanterns, the beams that show where they stand, and the fireflies over the track.

use glam::{Vec3, Vec4};

use crate::{
    game::{
        movement::at_height,
        presentation::stage::effects::beam,
        rules::trials::{
            contract::{Attempt, Rules, Status},
            lanterns::{LEAD_IN, Lanterns, SECONDS_EACH},
        },
    },
    scene::{Emitter, Light, Scene},
    world::{World, ease},
};

const AMBER: Vec3 = Vec3::new(1.0, 0.52, 0.14);
const CANDELA: f32 = 55_000.0;
const GLASS_RADIUS: f32 = 0.24;
const SWARMS: u16 = 40;

pub fn dress(lanterns: &Lanterns, world: &World, attempt: &Attempt, seconds: f32, scene: &mut Scene) {
    if attempt.status == Status::Playing {
        let (eye, dusk) = (scene.camera.eye, ease(2.0, 6.0, seconds));
        let swarms = (0..SWARMS).map(|swarm| fireflies(world, swarm, dusk));
        scene.emitters.extend(swarms.filter(|swarm| swarm.path[0].distance(eye) < 70.0));
    }
    for (lantern, (place, &flame)) in lanterns.posts.iter().zip(&lanterns.flames).enumerate() {
        let is_lit = attempt.status == Status::Solved || attempt.marks.contains(&lantern);
        let flicker = 1.0 + 0.05 * (scene.time * 9.0 + lantern as f64).sin() as f32 * (scene.time * 3.7).sin() as f32;
        scene.actors.extend(world.models.lantern.iter().map(|part| {
            let mut part = part.transformed(*place);
            // An ember, to find it by.
            part.material.emission *= if is_lit { flicker } else { 0.02 };
            part
        }));
        scene.lights.extend(
            is_lit.then_some(
                Light::default()
                    .with_position(flame)
                    .with_color(AMBER)
                    .with_candela(CANDELA * flicker)
                    .with_range(17.0)
                    .with_shadows(true)
                    .with_shadow_near(GLASS_RADIUS),
            ),
        );
        let into_turn = seconds % lanterns.hint_seconds() - LEAD_IN - lantern as f32 * SECONDS_EACH;
        if attempt.status == Status::Hinting && into_turn > 0.0 {
            scene.actors.push(beam(flame, AMBER * ease(0.0, 0.2, into_turn), 4.5, 60.0));
        }
    }
}

/// They hang over one stretch of the track, and so show where it runs beyond the headlights.
fn fireflies(world: &World, swarm: u16, brightness: f32) -> Emitter {
    let [(from, way), (to, _)] = [swarm, swarm + 1].map(|end| world.road.at(f32::from(end) / f32::from(SWARMS)));
    let path = [from, to].map(|point| world.on_ground(point) + Vec3::Y * 1.9);
    Emitter::new(40, path[0], 0.0)
        .with_times([-100.0, -5.0])
        .with_path(path)
        .with_spans([at_height(way.perp() * 6.0, 0.0), Vec3::Y * 1.2])
        .with_lifetime(5.0)
        .with_repeats(true)
        .with_spread(0.35)
        .with_radii([0.0, 0.06])
        .with_colors([Vec4::W * brightness; 2])
        .with_emissions([Vec3::new(0.75, 1.0, 0.12) * 9000.0; 2])
}
