//! The flight through the rings: steering, the following camera, and coming to grief.

use glam::{FloatExt, Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::{
    course::{self, RING_COUNT, Ring},
    cutscenes::TakeOff,
};
use crate::{
    game::movement::{
        TICK_SECONDS,
        aircraft::{Aircraft, chase, contrails},
        at_height,
        collision::first_hit,
        events::{Effect, Event},
        input::{Command, Input},
        pose::{Eye, Gaze},
    },
    world::{SEA_LEVEL, Solid, World, ease, layout},
};

/// How far the aim may lead the nose, and how steep it may be.
const MAX_LEAD: f32 = 1.1;
const MAX_CLIMB: f32 = 0.75;
/// Radians a second that the rudder keys swing the aim.
const RUDDER_RATE: f32 = 0.6;
/// Beyond this distance from the islands, and above this height, the aircraft turns back by itself.
pub const RANGE: f32 = 1700.0;
pub const CEILING: f32 = 1000.0;
/// How quickly the camera catches up with the aim, per second.
const CAMERA_RESPONSE: f32 = 7.0;
const HALF_SPAN: f32 = 4.0;
const BODY_RADIUS: f32 = 0.9;
const WRECKED_SECONDS: f32 = 1.8;

#[derive(Clone, Debug, Serialize)]
pub struct Flight {
    pub aircraft: Aircraft,
    /// Where the pilot wants to go.
    pub aim: Gaze,
    pub rings: usize,
    /// Seconds since it hit something.
    pub wrecked_for: Option<f32>,
    /// The first ring comes soon, so the aim follows it until the pilot steers.
    pub is_guided: bool,
    camera: Gaze,
    /// How far the pilot has turned their head.
    glance: Vec2,
}

impl Flight {
    fn new(position: Vec3, heading: Gaze, rings: usize) -> Self {
        Self {
            aircraft: Aircraft::cruising(position, heading),
            aim: heading,
            rings,
            wrecked_for: None,
            is_guided: false,
            camera: heading,
            glance: Vec2::ZERO,
        }
    }

    pub fn after_take_off() -> Self {
        let (position, heading) = TakeOff::departure();
        Self { is_guided: true, ..Self::new(position, heading, 0) }
    }

    pub fn above(eye: Eye) -> Self {
        Self::new(eye.position + Vec3::Y * 30.0, Gaze { pitch: 0.0, ..eye.gaze }, 0)
    }

    /// Returns whether the view has jumped.
    pub fn step(&mut self, world: &World, input: Input, time: f64, events: &mut Vec<Event>) -> bool {
        self.wrecked_for = self.wrecked_for.map(|seconds| seconds + TICK_SECONDS);
        if input.command == Some(Command::Start) || self.wrecked_for >= Some(WRECKED_SECONDS) {
            *self = self.at_last_ring();
            return true;
        }
        if self.wrecked_for.is_some() {
            return false;
        }
        self.steer(input);
        let (before, old_pose) = (self.aircraft.position, self.aircraft.pose());
        self.aircraft.step(self.aim, input.movement);
        events.extend(contrails(old_pose, self.aircraft.pose(), time));
        if let Some(place) = self.impact(world, before) {
            (self.aircraft.position, self.wrecked_for) = (place, Some(0.0));
            events.extend([Event::Story("ditched"), Event::Effect(Effect::Explosion(Vec3::Y * 8.0), place, time)]);
        } else if let Some(ring) = self.next_ring().filter(|ring| ring.is_passed(before, self.aircraft.position)) {
            self.rings += 1;
            events
                .extend([Event::Story("ring"), Event::Effect(Effect::Ring(self.aircraft.velocity), ring.center, time)]);
        }
        false
    }

    pub fn next_ring(&self) -> Option<Ring> {
        (self.rings < RING_COUNT).then(|| Ring::number(self.rings))
    }

    pub fn has_finished(&self) -> bool {
        self.rings == RING_COUNT
    }

    pub fn is_out_of_bounds(&self) -> bool {
        self.aircraft.position.xz().distance(course::CENTER) > RANGE
    }

    pub fn eye(&self, world: &World) -> Eye {
        chase(self.aircraft.position, self.camera.turned(self.glance)).above_ground(world)
    }

    pub fn camera(&self) -> Gaze {
        self.camera
    }

    fn at_last_ring(&self) -> Self {
        let last = self.rings.checked_sub(1).map_or(TakeOff::departure().0, |last| Ring::number(last).center);
        Self::new(last, Gaze::along(Ring::number(self.rings).center - last), self.rings)
    }

    fn steer(&mut self, input: Input) {
        if input.looks_around {
            self.glance = (self.glance + input.look).clamp(Vec2::new(-3.2, -1.2), Vec2::new(3.2, 1.2));
        } else {
            self.glance *= 1.0 - 5.0 * TICK_SECONDS;
            self.aim = self.aim.turned(input.look);
        }
        let Aircraft { position, heading, .. } = self.aircraft;
        self.is_guided &=
            self.rings == 0 && input.movement.x == 0.0 && (input.looks_around || input.look == Vec2::ZERO);
        if self.is_guided {
            self.aim = Gaze::along(Ring::number(0).center - position);
        }
        let mut lead = heading.turn_to(self.aim).x + input.movement.x * RUDDER_RATE * TICK_SECONDS;
        if self.is_out_of_bounds() {
            lead = heading.turn_to(Gaze::along(at_height(course::CENTER, position.y) - position)).x;
        }
        let steepest = MAX_CLIMB.lerp(-0.2, ease(CEILING - 50.0, CEILING, position.y));
        self.aim = Gaze {
            yaw: heading.yaw + lead.clamp(-MAX_LEAD, MAX_LEAD),
            pitch: self.aim.pitch.clamp(-MAX_CLIMB, steepest),
        };
        self.camera = self.camera.toward(self.aim, CAMERA_RESPONSE * TICK_SECONDS);
    }

    /// Where the move from `before` first meets the ground, the sea, the dome or anything solid.
    fn impact(&self, world: &World, before: Vec3) -> Option<Vec3> {
        let (pose, motion) = (self.aircraft.pose(), self.aircraft.position - before);
        let wing = pose.rotation * Vec3::X * HALF_SPAN;
        let body = Solid::capsule(before - wing, before + wing, BODY_RADIUS);
        let dome = Solid::ball(at_height(layout::WELL, SEA_LEVEL), layout::DOME_RADIUS);
        let hit = first_hit(&body, motion, world.colliders.near(&body, motion.length()).into_iter().chain([&dome]));
        // The ground has no overhangs and a tick's move is under a metre, so testing the end of it is enough.
        let is_down = |point: Vec3| point.y - 0.4 < world.top_at(point.xz());
        let is_grounded = [-wing, Vec3::NEG_Y * 0.7, wing].into_iter().any(|offset| is_down(pose.position + offset));
        hit.map(|hit| before + motion * hit.share).or(is_grounded.then_some(pose.position))
    }
}
