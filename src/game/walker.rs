//! The player on foot.

use std::f32::consts::{PI, TAU};

use fastrand::Rng;
use glam::{FloatExt, Vec2, Vec3, Vec3Swizzles};

use super::{Input, TICK_SECONDS};
use crate::{
    scene::{Foot, Footprint},
    world::{SEA_LEVEL, World},
};

pub(super) const WALK_SPEED: f32 = 2.6;
const RUN_SPEED: f32 = 5.6;
/// How quickly speed and eye height catch up, per second.
const RESPONSE: f32 = 11.0;
pub(super) const RADIUS: f32 = 0.35;
const EYE_HEIGHT: f32 = 1.66;
const MAX_PITCH: f32 = 1.5;
/// The deepest water that can be waded into.
pub(super) const WADING_DEPTH: f32 = 0.25;
/// Metres from one print to the next at a walk, and at a run.
pub(super) const STEP_LENGTHS: [f32; 2] = [0.62, 0.95];
/// How far to the side of the path a foot lands.
const STANCE: f32 = 0.11;
const TOE_OUT: f32 = 0.14;

/// Which way the player looks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
}

pub(super) struct Walker {
    pub position: Vec2,
    pub gaze: Gaze,
    velocity: Vec2,
    /// Follows the ground softly, so that a crest does not jolt the view.
    ground_height: f32,
    /// In steps: the right foot lands at 1 and the left at 2, where it starts again.
    stride: f32,
}

impl Walker {
    pub fn new(world: &World) -> Self {
        let (position, sight) = world.start;
        let gaze = Gaze { yaw: (sight - position).to_angle(), pitch: -0.06 };
        Self { position, gaze, velocity: Vec2::ZERO, ground_height: world.ground.height_at(position), stride: 0.0 }
    }

    /// Returns the print of a foot that lands in this tick.
    pub fn step(&mut self, world: &World, input: Input, time: f64, rng: &mut Rng) -> Option<Footprint> {
        self.gaze = self.gaze.turned(input.look);
        let (forward, movement) = (Vec2::from_angle(self.gaze.yaw), input.movement.clamp_length_max(1.0));
        let wanted =
            (forward * movement.y + forward.perp() * movement.x) * if input.run { RUN_SPEED } else { WALK_SPEED };
        self.velocity = self.velocity.lerp(wanted, RESPONSE * TICK_SECONDS);

        let before = self.position;
        self.position = slide(world, before + self.velocity * TICK_SECONDS).unwrap_or(before);
        self.ground_height = self.ground_height.lerp(world.ground.height_at(self.position), RESPONSE * TICK_SECONDS);

        let moved = self.position - before;
        let haste = ((moved.length() / TICK_SECONDS - WALK_SPEED) / (RUN_SPEED - WALK_SPEED)).clamp(0.0, 1.0);
        let stride = self.stride + moved.length() / STEP_LENGTHS[0].lerp(STEP_LENGTHS[1], haste);
        let lands = stride.floor() > self.stride.floor();
        self.stride = stride % 2.0;
        lands.then(|| self.footprint(moved.normalize_or(forward), forward, time, rng))
    }

    fn footprint(&self, travel: Vec2, facing: Vec2, time: f64, rng: &mut Rng) -> Footprint {
        let (foot, side) = if self.stride >= 1.0 { (Foot::Right, 1.0) } else { (Foot::Left, -1.0) };
        // Feet turn toward the way the walker goes, but walking backward they still point forward.
        let heading = (facing * 0.7 + travel * (travel.dot(facing) + 0.3).signum()).normalize_or(facing);
        let mut wobble = |most: f32| (rng.f32() * 2.0 - 1.0) * most;
        let position = self.position + heading.perp() * (side * STANCE + wobble(0.015)) + heading * wobble(0.03);
        Footprint::new(position, heading.rotate(Vec2::from_angle(side * TOE_OUT + wobble(0.07))), foot, time)
    }

    pub fn eye(&self) -> Vec3 {
        let bob = -0.012 * (self.stride * TAU).cos() * (self.velocity.length() / WALK_SPEED).min(1.5);
        Vec3::new(self.position.x, self.ground_height + EYE_HEIGHT + bob, self.position.y)
    }

    pub fn state(&self) -> [f32; 8] {
        let Self { position, gaze, velocity, ground_height, stride } = *self;
        [position.x, position.y, gaze.yaw, gaze.pitch, velocity.x, velocity.y, ground_height, stride]
    }
}

/// Pushes `point` out of obstacles and deep water. None if it is wedged between them.
/// A tick's move is far shorter than the walker's radius, so nothing can be stepped through.
fn slide(world: &World, mut point: Vec2) -> Option<Vec2> {
    const SLACK: f32 = 1e-3;
    for _ in 0..4 {
        let too_deep = SEA_LEVEL - WADING_DEPTH - world.ground.height_at(point);
        if let Some(obstacle) = world.obstacles.iter().find(|obstacle| obstacle.distance(point) < RADIUS) {
            point += obstacle.offset_to(point).normalize_or_zero() * (RADIUS + SLACK - obstacle.distance(point));
        } else if too_deep > 0.0 {
            let slope = world.ground.slope_at(point);
            point += slope.normalize_or_zero() * (too_deep / slope.length().max(0.05) + SLACK);
        } else {
            return Some(point);
        }
    }
    None
}
