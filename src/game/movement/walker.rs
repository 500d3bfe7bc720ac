//! The player on foot.

use std::f32::consts::TAU;

use fastrand::Rng;
use glam::{FloatExt, Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::{
    TICK_SECONDS, at_height,
    collision::{first_hit, fixed_solids},
    crates::Crates,
    events::{Effect, Event},
    input::Input,
    pose::{Eye, Gaze},
};
use crate::{
    scene::{Foot, Footprint},
    world::{Colliders, Solid, Surface, World, ease, layout},
};

pub const WALK_SPEED: f32 = 2.8;
const RUN_SPEED: f32 = 6.2;
/// How quickly speed and eye height catch up, per second.
const RESPONSE: f32 = 11.0;
pub const RADIUS: f32 = 0.35;
/// The body begins this far above the ground, so anything lower is stepped over.
const STEP_HEIGHT: f32 = 0.25;
const EYE_HEIGHT: f32 = 1.66;
/// The deepest water that can be waded into.
pub const WADING_DEPTH: f32 = 0.25;
/// The slopes at which climbing slows, and stops.
const STEEP: [f32; 2] = [0.9, 1.25];
/// Metres from one print to the next at a walk, and at a run.
pub const STEP_LENGTHS: [f32; 2] = [0.62, 0.95];
/// How far to the side of the path a foot lands.
const STANCE: f32 = 0.11;
const TOE_OUT: f32 = 0.14;

/// What a walker can run into.
pub struct Surroundings<'a> {
    pub world: &'a World,
    pub barriers: &'a [&'a Colliders],
    pub crates: &'a mut Crates,
}

#[derive(Clone, Debug, Serialize)]
pub struct Walker {
    pub position: Vec2,
    pub gaze: Gaze,
    velocity: Vec2,
    /// Follows the ground softly, so that a crest does not jolt the view.
    ground_height: f32,
    /// In steps: the right foot lands at 1 and the left at 2, where it starts again.
    stride: f32,
}

impl Walker {
    pub fn standing(world: &World, position: Vec2, sight: Vec3) -> Self {
        let ground_height = world.ground.height_at(position);
        let gaze = Gaze::along(sight - at_height(position, ground_height + EYE_HEIGHT));
        Self { position, gaze, velocity: Vec2::ZERO, ground_height, stride: 0.0 }
    }

    pub fn waking(world: &World) -> Self {
        Self::standing(
            world,
            layout::WAKING_PLACE,
            at_height(layout::STRIP[0] + Vec2::new(-0.2, 0.0), layout::MEADOW_HEIGHT + 1.4),
        )
    }

    pub fn step(
        &mut self,
        around: &mut Surroundings<'_>,
        input: Input,
        time: f64,
        rng: &mut Rng,
        events: &mut Vec<Event>,
    ) {
        self.gaze = self.gaze.turned(input.look);
        let (forward, movement) = (Vec2::from_angle(self.gaze.yaw), input.movement.clamp_length_max(1.0));
        let wanted =
            (forward * movement.y + forward.perp() * movement.x) * if input.run { RUN_SPEED } else { WALK_SPEED };
        self.velocity = self.velocity.lerp(wanted, RESPONSE * TICK_SECONDS);

        let before = self.position;
        self.position = around.slide(before, self.velocity * TICK_SECONDS);
        self.ground_height =
            self.ground_height.lerp(around.world.ground.height_at(self.position), RESPONSE * TICK_SECONDS);

        let moved = self.position - before;
        let haste = ((moved.length() / TICK_SECONDS - WALK_SPEED) / (RUN_SPEED - WALK_SPEED)).clamp(0.0, 1.0);
        let stride = self.stride + moved.length() / STEP_LENGTHS[0].lerp(STEP_LENGTHS[1], haste);
        let lands = stride.floor() > self.stride.floor();
        self.stride = stride % 2.0;
        if lands {
            let (print, surface) = (
                self.footprint(moved.normalize_or(forward), forward, time, rng),
                around.world.surface_at(self.position),
            );
            events.extend((surface == Surface::Sand).then_some(Event::Print(print)));
            events.push(Event::Effect(Effect::Step(surface), around.world.on_ground(print.position), time));
        }
    }

    fn footprint(&self, travel: Vec2, facing: Vec2, time: f64, rng: &mut Rng) -> Footprint {
        let (foot, side) = if self.stride >= 1.0 { (Foot::Right, 1.0) } else { (Foot::Left, -1.0) };
        // Feet turn toward the way the walker goes, but walking backward they still point forward.
        let heading = (facing * 0.7 + travel * (travel.dot(facing) + 0.3).signum()).normalize_or(facing);
        let mut wobble = |most: f32| (rng.f32() * 2.0 - 1.0) * most;
        let position = self.position + heading.perp() * (side * STANCE + wobble(0.015)) + heading * wobble(0.03);
        Footprint::new(position, heading.rotate(Vec2::from_angle(side * TOE_OUT + wobble(0.07))), foot, time)
    }

    pub fn eye(&self) -> Eye {
        let bob = -0.012 * (self.stride * TAU).cos() * (self.velocity.length() / WALK_SPEED).min(1.5);
        Eye { position: at_height(self.position, self.ground_height + EYE_HEIGHT + bob), gaze: self.gaze }
    }
}

/// A walker's body standing at `point`.
pub fn body(world: &World, point: Vec2) -> Solid {
    let feet = world.on_ground(point);
    Solid::capsule(feet + Vec3::Y * (STEP_HEIGHT + RADIUS), feet + Vec3::Y * (EYE_HEIGHT + 0.15 - RADIUS), RADIUS)
}

impl Surroundings<'_> {
    /// Moves as far as it can, pushes crates, and spends the rest along whatever stops it.
    fn slide(&mut self, start: Vec2, wanted: Vec2) -> Vec2 {
        let world = self.world;
        let fixed = fixed_solids(world, self.barriers, &body(world, start), wanted.length() + 0.5);
        self.crates.push(world, self.barriers, &body(world, start), wanted);
        let crates = self.crates.solids(world);
        let solids = || fixed.iter().copied().chain(&crates);

        let (mut point, mut motion) = (start, along_shore(world, start, along_cliff(world, start, wanted)));
        for _ in 0..3 {
            let Some(hit) = first_hit(&body(world, point), at_height(motion, 0.0), solids()) else {
                point += motion;
                break;
            };
            point += motion * hit.share;
            // A little outward too, or rounding would have it graze the same face again.
            let normal = hit.normal.xz().normalize_or_zero();
            motion = (motion * (1.0 - hit.share)).reject_from_normalized(normal) + normal * 1e-3;
        }
        // Sweeps are level, so a change of ground can still lift the body into an overhang or lower it onto a stone.
        let depth = |point| {
            solids().filter_map(|solid| body(world, point).overlap(solid)).map(Vec3::length).fold(0.0, f32::max)
        };
        let is_wet = world.depth_at(point) > WADING_DEPTH;
        if is_wet || (depth(point) > 0.02 && depth(point) > depth(start)) { start } else { point }
    }
}

/// Takes the climb out of a step onto ground that is too steep.
fn along_cliff(world: &World, start: Vec2, motion: Vec2) -> Vec2 {
    let slope = world.ground.slope_at(start + motion);
    let uphill = slope.normalize_or_zero();
    motion - uphill * motion.dot(uphill).max(0.0) * ease(STEEP[0], STEEP[1], slope.length())
}

/// Turns a step that would end in deep water to run along the shore instead.
fn along_shore(world: &World, start: Vec2, motion: Vec2) -> Vec2 {
    let too_deep = world.depth_at(start + motion) - WADING_DEPTH + 0.01;
    let slope = world.ground.slope_at(start + motion);
    (motion + slope.normalize_or_zero() * too_deep.max(0.0) / slope.length().max(0.05))
        .clamp_length_max(motion.length())
}
