//! How the car drives. It steers like a bicycle, and its body follows the ground under its four wheels.

use glam::{FloatExt, Mat3, Quat, Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::{
    GRAVITY, TICK_SECONDS, at_height,
    collision::{first_hit, fixed_solids},
    pose::Pose,
};
use crate::world::{Colliders, Mover, Solid, World, ease};

pub const TOP_SPEED: f32 = 17.0;
const REVERSE_SPEED: f32 = 5.5;
/// Metres a second, each second.
const ACCELERATION: f32 = 8.0;
const BRAKING: f32 = 15.0;
const ROLLING: f32 = 2.2;
/// The front wheels' greatest angle in radians: at a crawl, and at top speed.
const LOCK: [f32; 2] = [0.58, 0.13];
pub const WHEEL_RADIUS: f32 = 0.35;
/// To the right and forward: the front wheels, then the rear ones.
pub const WHEELS: [Vec2; 4] =
    [Vec2::new(-0.68, 1.08), Vec2::new(0.68, 1.08), Vec2::new(-0.68, -1.08), Vec2::new(0.68, -1.08)];
/// The body is a capsule, clear of stones that the wheels would roll over.
const BODY_RADIUS: f32 = Mover::CAR.radius;
const BODY_HALF_LENGTH: f32 = 1.0;
const BODY_HEIGHT: f32 = Mover::CAR.step + BODY_RADIUS;
/// The cosine of the angle within which a blow is square, and stops it.
const SQUARE: f32 = 0.975;
/// Radians a second by which what it grazes turns it aside.
const GLANCE: f32 = 2.2;
/// It goes into no deeper water, and onto no steeper ground.
const FORDING_DEPTH: f32 = 0.35;
const MAX_SLOPE: f32 = 0.85;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Car {
    pub position: Vec2,
    /// As a gaze's.
    pub yaw: f32,
    /// Negative in reverse.
    pub speed: f32,
    /// The front wheels' angle, to the right.
    pub steer: f32,
    /// From 0 to 1.
    pub throttle: f32,
    /// Metres, less those in reverse.
    pub rolled: f32,
    pub has_lights_on: bool,
    /// Seconds since it last touched anything.
    pub clear_for: f32,
}

impl Car {
    pub fn parked(position: Vec2, facing: Vec2) -> Self {
        Self {
            position,
            yaw: facing.to_angle(),
            speed: 0.0,
            steer: 0.0,
            throttle: 0.0,
            rolled: 0.0,
            has_lights_on: false,
            clear_for: 1.0,
        }
    }

    /// `controls` is to the right and forward, each from -1 to 1. Returns the speed that a collision has taken off.
    pub fn step(&mut self, world: &World, barriers: &[&Colliders], crates: &[Solid], controls: Vec2) -> f32 {
        self.steer = self
            .steer
            .lerp(controls.x * LOCK[0].lerp(LOCK[1], (self.speed.abs() / TOP_SPEED).sqrt()), 7.0 * TICK_SECONDS);
        self.throttle = self.throttle.lerp(controls.y.abs(), 4.0 * TICK_SECONDS);
        let climb = (self.pose(world).rotation * Vec3::NEG_Z).y;
        let (limit, is_braking) =
            (if controls.y > 0.0 { TOP_SPEED } else { REVERSE_SPEED }, controls.y * self.speed < 0.0);
        let push = if is_braking { BRAKING } else { ACCELERATION * ease(limit * 1.25, limit * 0.5, self.speed.abs()) };
        self.speed += (controls.y * push - 0.55 * GRAVITY * climb) * TICK_SECONDS;
        // Let go, it slows, and at a crawl the handbrake holds it on any hill.
        let resistance = ROLLING * (1.0 - controls.y.abs()) * if self.speed.abs() < 2.0 { 3.0 } else { 1.0 };
        self.speed = (self.speed - self.speed.signum() * self.speed.abs().min(resistance * TICK_SECONDS))
            .clamp(-TOP_SPEED, TOP_SPEED);

        let (before, reach) = (*self, self.speed * TICK_SECONDS * (1.0 - climb * climb).sqrt());
        self.yaw += reach * self.steer.tan() / (2.0 * WHEELS[0].y);
        let mut solids = fixed_solids(world, barriers, &before.body(world), reach.abs() + 0.5);
        solids.extend(crates);
        let mut motion = self.forward() * reach;
        if let Some(hit) = first_hit(&before.body(world), at_height(motion, 0.0), solids.iter().copied()) {
            // A glancing blow turns it aside, and a square one stops it.
            let (normal, way) = (hit.normal.xz().normalize_or_zero(), motion.normalize_or_zero());
            let squareness = (-way.dot(normal)).max(0.0);
            let along = normal.perp() * way.dot(normal.perp()).signum();
            let kept = if squareness > SQUARE { 0.0 } else { (1.0 - squareness * squareness).sqrt().max(0.45) };
            // The blow takes speed once, and scraping on takes little more.
            self.speed *=
                if self.clear_for > 0.25 || kept == 0.0 { kept } else { 1.0 - 1.2 * squareness * TICK_SECONDS };
            let most = GLANCE * TICK_SECONDS * ease(0.0, 2.0, self.speed.abs()).max(0.4 * kept.ceil());
            self.yaw += way.angle_to(along).clamp(-most, most);
            motion = motion * hit.share + along * reach.abs() * (1.0 - hit.share) * kept;
            self.clear_for = 0.0;
        }
        self.clear_for += TICK_SECONDS;
        self.position += motion;
        // Sweeps neither turn nor tilt, so a corner can still have swung into something.
        for solid in &solids {
            self.position += self.body(world).overlap(solid).map_or(Vec2::ZERO, |out| out.xz().clamp_length_max(0.1));
        }
        let peril = |car: &Self| {
            let (body, ends) = (car.body(world), WHEELS.map(|wheel| car.place_of(wheel)));
            let inside = solids.iter().filter_map(|solid| body.overlap(solid)).map(Vec3::length).fold(0.0, f32::max);
            let ground =
                ends.map(|at| (world.depth_at(at) - FORDING_DEPTH).max(world.ground.slope_at(at).length() - MAX_SLOPE));
            ground.into_iter().fold(inside - 0.03, f32::max)
        };
        // At a shore or a cliff it runs along the contour, if that will do.
        let uphill = world.ground.slope_at(self.position + motion.normalize_or_zero()).normalize_or_zero();
        if peril(self) > peril(&before).max(0.0) {
            let squareness = motion.normalize_or_zero().dot(uphill);
            self.position = before.position + motion - uphill * squareness * reach.abs() * 1.6;
            self.speed *= 1.0 - 0.25 * ease(0.3, 0.9, squareness.abs());
        }
        if peril(self) > peril(&before).max(0.0) {
            (self.position, self.yaw, self.speed) = (before.position, before.yaw, 0.0);
        }
        self.rolled += self.speed * TICK_SECONDS;
        before.speed.abs() - self.speed.abs()
    }

    pub fn forward(&self) -> Vec2 {
        Vec2::from_angle(self.yaw)
    }

    /// The point of the map that lies this far to its right and ahead.
    pub fn place_of(&self, offset: Vec2) -> Vec2 {
        self.position + self.forward().perp() * offset.x + self.forward() * offset.y
    }

    /// Of a model that stands on the origin and faces -Z.
    pub fn pose(&self, world: &World) -> Pose {
        let [front_left, front_right, rear_left, rear_right] =
            WHEELS.map(|wheel| world.on_ground(self.place_of(wheel)));
        let (ahead, right) =
            (front_left + front_right - rear_left - rear_right, front_right + rear_right - front_left - rear_left);
        let (back, up) = (-ahead.normalize(), right.cross(ahead).normalize());
        // Over a sharp crest it rides on its floor.
        let height = ((front_left + front_right + rear_left + rear_right).y / 4.0)
            .max(world.ground.height_at(self.position) - 0.2);
        Pose {
            position: at_height(self.position, height),
            rotation: Quat::from_mat3(&Mat3::from_cols(up.cross(back), up, back)),
        }
    }

    pub fn body(&self, world: &World) -> Solid {
        let pose = self.pose(world).transform();
        let [front, back] =
            [-1.0, 1.0].map(|end| pose.transform_point3(Vec3::new(0.0, BODY_HEIGHT, end * BODY_HALF_LENGTH)));
        Solid::capsule(front, back, BODY_RADIUS)
    }
}
