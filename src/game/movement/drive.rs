//! Driving: the car, the camera behind it, and the marks that it leaves.

use glam::{Vec2, Vec3};
use serde::Serialize;

use super::{
    TICK_SECONDS, at_height,
    car::{Car, TOP_SPEED, WHEELS},
    crates::Crates,
    events::{Effect, Event},
    input::{Command, Input},
    orbit::Orbit,
    pose::{Eye, Gaze},
};
use crate::{
    scene::{Foot, Footprint},
    world::{Colliders, Surface, World, ease},
};

const CAMERA_DISTANCE: f32 = 7.5;
const CAMERA_PITCH: f32 = -0.19;
/// The camera looks this far above the wheels, so that the road ahead shows over the roof.
const CAMERA_HEIGHT: f32 = 2.25;
/// Losing more speed than this in a tick is a crash to be heard.
const BUMP_SPEED: f32 = 1.5;
/// Metres a second; any slower is getting nowhere.
const CRAWL: f32 = 0.5;

#[derive(Clone, Debug, Serialize)]
pub struct Drive {
    pub car: Car,
    orbit: Orbit,
    /// Where each wheel's track has got to.
    tracks: [Vec2; 4],
    /// Seconds spent pushing at something since the car last got anywhere.
    pub stalled_for: f32,
}

impl Drive {
    /// After pushing in vain for this long it counts as stuck, until it moves.
    pub const STUCK_SECONDS: f32 = 1.0;

    pub fn new(car: Car) -> Self {
        Self {
            car,
            orbit: Orbit::new(Gaze { yaw: car.yaw, pitch: CAMERA_PITCH }),
            tracks: WHEELS.map(|wheel| car.place_of(wheel)),
            stalled_for: 0.0,
        }
    }

    /// On the track, this share of the way round.
    pub fn on_track(world: &World, share: f32) -> Self {
        let (place, facing) = world.road.at(share);
        Self::new(Car::parked(place, facing))
    }

    /// At a stand on the nearest stretch of the track, still heading the same way round.
    pub fn back_on_track(&self, world: &World) -> Self {
        let (place, onward) = world.road.at(world.road.share_at(self.car.position));
        let facing = onward * onward.dot(self.car.forward()).signum();
        Self::new(Car { has_lights_on: self.car.has_lights_on, ..Car::parked(place, facing) })
    }

    pub fn step(
        &mut self,
        world: &World,
        barriers: &[&Colliders],
        crates: &mut Crates,
        input: Input,
        time: f64,
        events: &mut Vec<Event>,
    ) {
        let (before, car) = (self.car.position, &mut self.car);
        car.has_lights_on ^= input.command == Some(Command::Skip);
        crates.push(
            world,
            barriers,
            &car.body(world),
            car.forward() * (car.speed * TICK_SECONDS + 0.02 * input.movement.y),
        );
        if car.step(world, barriers, &crates.solids(world), input.movement) > BUMP_SPEED {
            events.push(Event::Effect(Effect::Bump, world.on_ground(car.position), time));
        }
        let is_moving = car.position.distance(before) > CRAWL * TICK_SECONDS;
        let is_pushing = input.movement.y != 0.0 || self.stalled_for > Self::STUCK_SECONDS;
        self.stalled_for = if is_moving { 0.0 } else { self.stalled_for + f32::from(is_pushing) * TICK_SECONDS };
        let climb = (car.pose(world).rotation * Vec3::NEG_Z).y;
        self.orbit.step(
            input,
            Gaze { yaw: car.yaw, pitch: CAMERA_PITCH + 0.5 * climb },
            ease(1.0, 0.4 * TOP_SPEED, car.speed),
        );

        for (track, wheel) in self.tracks.iter_mut().zip(WHEELS) {
            while let Some(way) = (car.place_of(wheel) - *track).try_normalize()
                && track.distance(car.place_of(wheel)) >= Footprint::TYRE_LENGTH
            {
                let (middle, surface) = (*track + way * Footprint::TYRE_LENGTH / 2.0, world.surface_at(*track));
                *track += way * Footprint::TYRE_LENGTH;
                // The rear wheels run in the front ones' tracks, and throw up what lies there.
                if wheel.y < 0.0 && surface == Surface::Sand {
                    events.push(Event::Print(Footprint::new(middle, way, Foot::Tyre, time)));
                }
                if wheel.y < 0.0 && car.speed.abs() > 3.0 && !matches!(surface, Surface::Stone | Surface::Grass) {
                    let place = at_height(middle, world.top_at(middle));
                    events.push(Event::Effect(
                        Effect::Spray(surface, at_height(way * car.speed.abs(), 0.0)),
                        place,
                        time,
                    ));
                }
            }
        }
    }

    pub fn eye(&self, world: &World) -> Eye {
        self.orbit.eye(world, self.car.pose(world).position + Vec3::Y * CAMERA_HEIGHT, CAMERA_DISTANCE)
    }
}
