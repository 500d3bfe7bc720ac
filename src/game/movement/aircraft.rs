//! How the aircraft flies. The pilot gives it a direction, and it banks and pitches to get there.

use glam::{FloatExt, Vec2, Vec3};
use serde::Serialize;

use super::{
    GRAVITY, TICK_SECONDS,
    events::{Effect, Event},
    pose::{Eye, Gaze, Pose},
};
use crate::world::ease;

/// Acceleration at idle and at full throttle. Idle alone holds it just above the stall.
pub const THRUST: [f32; 2] = [2.4, 13.5];
/// Deceleration for each unit of speed squared.
pub const DRAG: f32 = 0.0055;
/// Below this speed the wings no longer carry the whole weight.
pub const STALL_SPEED: f32 = 17.0;
const CRUISE_SPEED: f32 = 35.0;
/// The lift that turns the flight path toward the nose: per second, for each unit of speed.
const GRIP: f32 = 0.12;
const MAX_BANK: f32 = 1.1;
/// It turns this many times tighter than a real aircraft at the same bank.
const AGILITY: f32 = 2.0;
/// Seconds from idle to full throttle.
const SPOOL_SECONDS: f32 = 1.8;

#[derive(Clone, Debug, Serialize)]
pub struct Aircraft {
    pub position: Vec3,
    pub velocity: Vec3,
    pub heading: Gaze,
    pub bank: f32,
    /// From 0 to 1.
    pub throttle: f32,
}

impl Aircraft {
    pub fn cruising(position: Vec3, heading: Gaze) -> Self {
        Self { position, velocity: heading.direction() * CRUISE_SPEED, heading, bank: 0.0, throttle: 0.45 }
    }

    /// `controls` is the rudder and the change of throttle, each from -1 to 1.
    pub fn step(&mut self, aim: Gaze, controls: Vec2) {
        self.throttle = (self.throttle + controls.y * TICK_SECONDS / SPOOL_SECONDS).clamp(0.0, 1.0);
        let airspeed = self.velocity.dot(self.heading.direction()).max(0.0);
        let authority = (airspeed / CRUISE_SPEED).clamp(0.45, 1.15);
        // Near the stall the nose sinks by itself, whatever the pilot wants.
        let aim = Gaze {
            pitch: aim.pitch.lerp(aim.pitch.min(-0.2), ease(STALL_SPEED + 3.0, STALL_SPEED - 4.0, airspeed)),
            ..aim
        };
        let error = self.heading.turn_to(aim);
        self.bank = self.bank.lerp((error.x * 2.6).clamp(-MAX_BANK, MAX_BANK), 4.0 * authority * TICK_SECONDS);
        let banked_turn = AGILITY * GRAVITY * self.bank.tan() / airspeed.max(24.0);
        let turn = Vec2::new(
            banked_turn + 0.8 * error.x.clamp(-0.1, 0.1) + 0.2 * controls.x,
            (error.y * 2.6).clamp(-0.9, 0.9) * authority,
        );
        self.heading = self.heading.turned(turn * TICK_SECONDS);

        let nose = self.heading.direction();
        let thrust = nose * THRUST[0].lerp(THRUST[1], self.throttle);
        let drag = -self.velocity * self.velocity.length() * DRAG;
        // It is trimmed to carry its weight; any angle of attack or sideslip adds to that.
        let carrying = Vec3::Y.reject_from_normalized(nose) * GRAVITY * (airspeed / STALL_SPEED).powi(2).min(1.0);
        let lift = carrying - self.velocity.reject_from_normalized(nose) * GRIP * airspeed;
        self.velocity += (thrust + drag + lift - Vec3::Y * GRAVITY) * TICK_SECONDS;
        self.position += self.velocity * TICK_SECONDS;
    }

    pub fn pose(&self) -> Pose {
        Pose::flying(self.position, self.heading, self.bank)
    }
}

/// From both wings' tips, over the tick in which the aircraft has gone from one pose to the other.
pub fn contrails(before: Pose, after: Pose, time: f64) -> [Event; 2] {
    [-1.0, 1.0].map(|side| {
        let [from, to] = [before, after].map(|pose| pose.position + pose.rotation * Vec3::new(side * 4.5, 0.05, 0.1));
        Event::Effect(Effect::Contrail(from), to, time)
    })
}

/// The view from behind and above, which leaves the middle of the picture clear for what lies ahead.
pub fn chase(aircraft: Vec3, toward: Gaze) -> Eye {
    Eye { position: aircraft - toward.direction() * 14.0 + Vec3::Y * 3.3, gaze: toward.turned(Vec2::NEG_Y * 0.07) }
}
