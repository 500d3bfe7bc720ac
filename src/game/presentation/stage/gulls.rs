//! Gulls, which wheel over the shallows. Where each is follows from the time alone.

use std::f64::consts::TAU;

use glam::{Affine3A, Vec2, Vec3};

use crate::{
    game::movement::{
        at_height,
        pose::{Gaze, Pose},
    },
    scene::Object,
    world::{Models, ease},
};

/// The middle of each flock's circles, and its number of birds.
const FLOCKS: [(Vec3, u8); 4] = [
    (Vec3::new(52.0, 17.0, 56.0), 5),
    (Vec3::new(-66.0, 9.0, 142.0), 6),
    (Vec3::new(62.0, 17.0, 150.0), 4),
    (Vec3::new(130.0, 13.0, 40.0), 4),
];
/// Metres a second, and wingbeats.
const SPEED: f64 = 7.0;
const BEAT: f64 = 2.4;

pub fn objects(models: &Models, time: f64) -> impl Iterator<Item = Object> {
    let birds = FLOCKS.into_iter().flat_map(|(center, count)| (0..count).map(move |bird| (center, bird)));
    birds.flat_map(move |(center, bird)| {
        let own = f64::from(bird) * 2.4 + f64::from(center.x);
        let phase = |rate: f64| ((time * rate + own) % TAU) as f32;
        let (radius, sense) = (7.0 + 2.3 * f32::from(bird), if bird % 3 == 0 { -1.0 } else { 1.0 });
        let outward = Vec2::from_angle(phase(f64::from(sense / radius) * SPEED));
        let place = center + at_height(outward * radius, 2.5 * phase(0.3).sin());
        let heading = Gaze { yaw: (outward.perp() * sense).to_angle(), pitch: 0.1 * phase(0.3).cos() };
        let body = Pose::flying(place, heading, sense * 4.5 / radius).transform();
        // It beats its wings to climb, and glides the rest of the way.
        let lift = 0.1 + 0.55 * phase(BEAT * TAU).sin() * ease(0.2, 0.7, phase(0.3).cos());
        models.gull.iter().zip([0.0, lift, -lift]).flat_map(move |(model, angle)| {
            model.iter().map(move |part| part.transformed(body * Affine3A::from_rotation_z(angle)))
        })
    })
}
