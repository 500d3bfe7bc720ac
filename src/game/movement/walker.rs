//! The player on foot.

use std::f32::consts::TAU;

use fastrand::Rng;
use glam::{FloatExt, Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::{
    GRAVITY, TICK_SECONDS, at_height,
    collision::{first_hit, fixed_solids},
    crates::Crates,
    events::{Effect, Event},
    input::{Command, Input},
    pose::{Eye, Gaze},
};
use crate::{
    scene::{Foot, Footprint},
    world::{Colliders, Mover, Solid, Surface, World, ease, layout},
};

pub const WALK_SPEED: f32 = 2.8;
const RUN_SPEED: f32 = 6.2;
/// How quickly speed and eye height catch up, per second.
const RESPONSE: f32 = 11.0;
pub const RADIUS: f32 = Mover::WALKER.radius;
/// The body begins this far above the feet, so anything lower is stepped onto.
const STEP_HEIGHT: f32 = Mover::WALKER.step;
/// Metres a second, for a jump of nine tenths of a metre.
const JUMP_SPEED: f32 = 4.2;
/// What is lower than this lies under the edge of the view, and is walked round rather than into.
const UNSEEN_HEIGHT: f32 = 1.45;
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
    /// Of the feet above the ground: on a stone, or in the air.
    pub lift: f32,
    /// Upward, while in the air.
    rise: Option<f32>,
    /// Follows the feet softly, so that a crest or a step does not jolt the view.
    ground_height: f32,
    /// In steps: the right foot lands at 1 and the left at 2, where it starts again.
    stride: f32,
}

impl Walker {
    pub fn standing(world: &World, position: Vec2, sight: Vec3) -> Self {
        let ground_height = world.ground.height_at(position);
        let gaze = Gaze::along(sight - at_height(position, ground_height + EYE_HEIGHT));
        Self { position, gaze, velocity: Vec2::ZERO, lift: 0.0, rise: None, ground_height, stride: 0.0 }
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

        if input.command == Some(Command::Skip) {
            self.rise.get_or_insert(JUMP_SPEED);
        }
        let (before, was_in_air) = (self.position, self.rise.is_some());
        let start = around.world.on_ground(before) + Vec3::Y * self.lift;
        let feet = around.advance(start, self.velocity * TICK_SECONDS, &mut self.rise);
        (self.position, self.lift) = (feet.xz(), feet.y - around.world.ground.height_at(feet.xz()));
        self.ground_height += if self.rise.is_some() { feet.y - start.y } else { 0.0 };
        self.ground_height = self.ground_height.lerp(feet.y, RESPONSE * TICK_SECONDS);
        if self.rise.is_some() {
            return;
        }

        let moved = self.position - before;
        let haste = ((moved.length() / TICK_SECONDS - WALK_SPEED) / (RUN_SPEED - WALK_SPEED)).clamp(0.0, 1.0);
        let stride = self.stride + moved.length() / STEP_LENGTHS[0].lerp(STEP_LENGTHS[1], haste);
        let lands = stride.floor() > self.stride.floor() || was_in_air;
        self.stride = stride % 2.0;
        if lands {
            let (print, surface) = (
                self.footprint(moved.normalize_or(forward), forward, time, rng),
                if self.lift > 0.02 { Surface::Stone } else { around.world.surface_at(self.position) },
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

    pub fn feet(&self, world: &World) -> Vec3 {
        world.on_ground(self.position) + Vec3::Y * self.lift
    }

    pub fn eye(&self) -> Eye {
        let bob = -0.012 * (self.stride * TAU).cos() * (self.velocity.length() / WALK_SPEED).min(1.5);
        Eye { position: at_height(self.position, self.ground_height + EYE_HEIGHT + bob), gaze: self.gaze }
    }
}

/// The body of a walker whose feet are here.
pub fn body(feet: Vec3) -> Solid {
    Solid::capsule(feet + Vec3::Y * (STEP_HEIGHT + RADIUS), feet + Vec3::Y * (EYE_HEIGHT + 0.15 - RADIUS), RADIUS)
}

impl Surroundings<'_> {
    /// Moves the feet as far as they can go, pushing crates, and then up or down. `rise` is none once they stand.
    fn advance(&mut self, start: Vec3, wanted: Vec2, rise: &mut Option<f32>) -> Vec3 {
        let world = self.world;
        let fixed = fixed_solids(world, self.barriers, &body(start), wanted.length() + 2.0 * STEP_HEIGHT + 0.3);
        self.crates.push(world, self.barriers, &body(start), wanted);
        let crates = self.crates.solids(world);
        let solids: Vec<_> = fixed.iter().copied().chain(&crates).collect();
        let motion = along_shore(world, start.xz(), along_cliff(world, start.xz(), wanted));
        let point = slide(start, motion, &solids, &fixed);
        let point = if world.depth_at(point) > WADING_DEPTH { start.xz() } else { point };

        // Sweeps are level, so a change of height can still lift the body into an overhang or lower it onto a stone.
        let way_out = |feet: Vec3| {
            let overlaps = solids.iter().filter_map(|solid| body(feet).overlap(solid));
            overlaps.max_by(|one, other| one.length().total_cmp(&other.length())).unwrap_or_default()
        };
        let fits = |feet: &Vec3| way_out(*feet).length() <= 0.02 || way_out(*feet).length() <= way_out(start).length();
        let level = at_height(point, start.y.max(world.ground.height_at(point)));
        let support = support_under(world, level, &solids);
        let speed = rise.or((level.y - support > STEP_HEIGHT).then_some(0.0)).map(|it| it - GRAVITY * TICK_SECONDS);
        let wanted = at_height(point, speed.map_or(support, |speed| support.max(start.y + speed * TICK_SECONDS)));
        let aside = || wanted + (way_out(wanted).with_y(0.0) * 1.5).clamp_length_max(0.12);
        let is_dry = |feet: &Vec3| world.depth_at(feet.xz()) <= WADING_DEPTH;
        let on_ground = |feet: Vec3| feet.with_y(feet.y.max(world.ground.height_at(feet.xz())));
        let moved = Some(wanted).filter(fits).or_else(|| Some(on_ground(aside())).filter(|it| fits(it) && is_dry(it)));
        *rise = match moved {
            Some(_) => speed.filter(|speed| *speed > 0.0 || wanted.y > support),
            // The head has met something, or the body rests on it.
            None => speed.filter(|speed| *speed > 0.0).map(|_| 0.0),
        };
        moved.or(Some(level).filter(fits)).unwrap_or(start)
    }
}

/// Moves as far as it can, and spends the rest along whatever stops it.
fn slide(start: Vec3, mut motion: Vec2, solids: &[&Solid], fixed: &[&Solid]) -> Vec2 {
    let mut feet = start;
    for _ in 0..3 {
        let step = at_height(motion, 0.0);
        let Some(hit) = first_hit(&body(feet), step, solids.iter().copied()) else { return (feet + step).xz() };
        let (normal, left) = (hit.normal.xz().normalize_or_zero(), motion * (1.0 - hit.share));
        let meets_fixed = |feet, reach: f32| first_hit(&body(feet), step * reach, fixed.iter().copied()).is_some();
        let is_unseen = meets_fixed(feet, 1.0) && !meets_fixed(feet + Vec3::Y * (UNSEEN_HEIGHT - STEP_HEIGHT), 3.0);
        let along = left.dot(normal.perp());
        let along = if is_unseen { along.abs().max(0.75 * left.length()).copysign(along) } else { along };
        feet += step * hit.share;
        // A little outward too, or rounding would have it graze the same face again.
        motion = normal.perp() * along + normal * 1e-3;
    }
    feet.xz()
}

/// The height of what can be stood on under these feet, or up to a step above them.
fn support_under(world: &World, feet: Vec3, solids: &[&Solid]) -> f32 {
    const SOLE: f32 = 0.12;
    let (knee, ground) = (feet.y + STEP_HEIGHT, world.ground.height_at(feet.xz()));
    let sole = Solid::ball(feet.with_y(knee + SOLE), SOLE);
    let hit = first_hit(&sole, Vec3::Y * (ground - knee), solids.iter().copied()).filter(|hit| hit.normal.y > 0.6);
    hit.map_or(ground, |hit| knee.lerp(ground, hit.share))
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
