//! Places and directions: of the eye, and of the aircraft.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Affine3A, EulerRot, Quat, Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::input::Input;
use crate::world::World;

const MAX_PITCH: f32 = 1.5;
/// No camera goes closer than this to the ground or the sea.
const CLEARANCE: f32 = 0.4;

/// A direction that never rolls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Gaze {
    /// Radians from X toward Z, which is a turn to the right.
    pub yaw: f32,
    /// Radians above the horizon.
    pub pitch: f32,
}

impl Gaze {
    pub fn along(direction: Vec3) -> Self {
        Self { yaw: direction.xz().to_angle(), pitch: direction.y.atan2(direction.xz().length()) }
    }

    pub fn direction(self) -> Vec3 {
        (Vec2::from_angle(self.yaw) * self.pitch.cos()).extend(self.pitch.sin()).xzy()
    }

    /// The shortest turn, to the right and up, that leads to `other`.
    pub fn turn_to(self, other: Self) -> Vec2 {
        Vec2::new((other.yaw - self.yaw + PI).rem_euclid(TAU) - PI, other.pitch - self.pitch)
    }

    pub fn turned(self, by: Vec2) -> Self {
        Self { yaw: (self.yaw + by.x).rem_euclid(TAU), pitch: (self.pitch + by.y).clamp(-MAX_PITCH, MAX_PITCH) }
    }

    pub fn toward(self, other: Self, share: f32) -> Self {
        self.turned(self.turn_to(other) * share)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Eye {
    pub position: Vec3,
    pub gaze: Gaze,
}

impl Eye {
    pub fn looking(position: Vec3, target: Vec3) -> Self {
        Self { position, gaze: Gaze::along(target - position) }
    }

    pub fn toward(self, other: Self, share: f32) -> Self {
        Self { position: self.position.lerp(other.position, share), gaze: self.gaze.toward(other.gaze, share) }
    }

    pub fn above_ground(mut self, world: &World) -> Self {
        let under = self.position.xz();
        self.position.y = self.position.y.max(world.top_at(under) + CLEARANCE);
        self
    }

    /// Flies as a free camera, at most `reach` metres.
    pub fn roam(&mut self, world: &World, input: Input, reach: f32) {
        self.gaze = self.gaze.turned(input.look);
        let (forward, movement) = (self.gaze.direction(), input.movement.clamp_length_max(1.0) * reach);
        self.position = (self.position + forward * movement.y + forward.cross(Vec3::Y).normalize() * movement.x)
            .clamp_length_max(2000.0);
        *self = self.above_ground(world);
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub position: Vec3,
    pub rotation: Quat,
}

impl Pose {
    /// For a model that faces -Z. A positive `bank` lowers its right side.
    pub fn flying(position: Vec3, heading: Gaze, bank: f32) -> Self {
        Self { position, rotation: Quat::from_euler(EulerRot::YXZ, -heading.yaw - FRAC_PI_2, heading.pitch, -bank) }
    }

    pub fn toward(self, other: Self, share: f32) -> Self {
        Self {
            position: self.position.lerp(other.position, share),
            rotation: self.rotation.slerp(other.rotation, share),
        }
    }

    pub fn transform(self) -> Affine3A {
        Affine3A::from_rotation_translation(self.rotation, self.position)
    }
}
