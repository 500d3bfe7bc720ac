//! The flight through the rings: steering, the following camera, and coming to grief.

use glam::{FloatExt, Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::{
    course::{self, RING_COUNT, RING_RADIUS, Ring},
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
/// With no steering for this long, it levels out; and it then keeps this many metres above the ground ahead.
const IDLE_SECONDS: f32 = 2.0;
const SAFE_HEIGHT: f32 = 28.0;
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
    /// After the take-off or a fresh start the next ring comes soon, so the aim follows it until the pilot steers.
    pub is_guided: bool,
    idle_for: f32,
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
            idle_for: 0.0,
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
            *self = Self::after_ring(self.rings);
            return true;
        }
        if self.wrecked_for.is_some() {
            return false;
        }
        self.steer(world, input);
        let (before, old_pose) = (self.aircraft.position, self.aircraft.pose());
        // Left to itself, it opens the throttle to climb.
        let climbs_alone = self.idle_for > IDLE_SECONDS && self.aim.pitch > 0.1 && input.movement.y == 0.0;
        self.aircraft.step(self.aim, if climbs_alone { Vec2::Y } else { input.movement });
        events.extend(contrails(old_pose, self.aircraft.pose(), time));
        if let Some(place) = self.impact(world, before) {
            (self.aircraft.position, self.wrecked_for) = (place, Some(0.0));
            events.extend([Event::Story("ditched"), Event::Effect(Effect::Explosion(Vec3::Y * 8.0), place, time)]);
        } else if let Some(ring) = self.next_ring().filter(|ring| ring.is_passed(before, self.aircraft.position)) {
            self.rings += 1;
            if std::mem::take(&mut self.is_guided) {
                self.aim.pitch = 0.0;
            }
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

    /// Lined up with the next, after passing this many.
    pub fn after_ring(rings: usize) -> Self {
        let last = rings.checked_sub(1).map_or(TakeOff::departure().0, |last| Ring::number(last).center);
        Self { is_guided: true, ..Self::new(last, Gaze::along(Ring::number(rings).center - last), rings) }
    }

    /// Level, or the least climb that clears the ground over the next several seconds.
    fn safe_pitch(&self, world: &World) -> f32 {
        let (position, way) = (self.aircraft.position, Vec2::from_angle(self.aim.yaw));
        let slope_to = |metres: f32| {
            let tops = [-12.0, 0.0, 12.0].map(|aside| world.top_at(position.xz() + way * metres + way.perp() * aside));
            (tops.into_iter().fold(f32::MIN, f32::max) + SAFE_HEIGHT - position.y) / (metres + 30.0)
        };
        (0..16_u8).map(|step| slope_to(f32::from(step) * 18.0)).fold(0.0, f32::max).atan()
    }

    fn steer(&mut self, world: &World, input: Input) {
        if input.looks_around {
            self.glance = (self.glance + input.look).clamp(Vec2::new(-3.2, -1.2), Vec2::new(3.2, 1.2));
        } else {
            self.glance *= 1.0 - 5.0 * TICK_SECONDS;
            self.aim = self.aim.turned(input.look);
        }
        let Aircraft { position, heading, .. } = self.aircraft;
        let is_steered = input.movement.x != 0.0 || !(input.looks_around || input.look == Vec2::ZERO);
        (self.is_guided, self.idle_for) =
            if is_steered { (false, 0.0) } else { (self.is_guided, self.idle_for + TICK_SECONDS) };
        match self.next_ring().filter(|_| self.is_guided).map(|ring| ring.center - position) {
            // From close by, the way to its middle swings wildly.
            Some(way) if way.length() < 2.0 * RING_RADIUS => {}
            Some(way) => self.aim = Gaze::along(way),
            None if self.idle_for > IDLE_SECONDS => {
                self.aim.pitch = self.aim.pitch.lerp(self.safe_pitch(world), 2.0 * TICK_SECONDS)
            }
            None => {}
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
