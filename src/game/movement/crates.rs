//! Loose crates, which a walker can push over dry land.

use glam::{Quat, Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::{
    TICK_SECONDS, at_height,
    collision::{first_hit, fixed_solids},
    pose::Pose,
};
use crate::world::{Colliders, SEA_LEVEL, Solid, World, layout};

pub const SIDE: f32 = 0.95;
/// Metres a second.
const PUSHING_SPEED: f32 = 1.5;
/// A crate is not pushed down a beach below this height.
const DRY_HEIGHT: f32 = SEA_LEVEL + 0.6;

#[derive(Clone, Debug, Serialize)]
pub struct Crates(pub Vec<Vec2>);

impl Crates {
    pub fn new() -> Self {
        Self(layout::CRATES.into())
    }

    /// Where the middle of each one's base is.
    pub fn poses(&self, world: &World) -> Vec<Pose> {
        let pose = |(index, &place): (usize, &Vec2)| {
            let tilt = Quat::from_rotation_arc(Vec3::Y, at_height(-world.ground.slope_at(place), 1.0).normalize());
            Pose { position: world.on_ground(place), rotation: tilt * Quat::from_rotation_y(0.3 + index as f32 * 0.5) }
        };
        self.0.iter().enumerate().map(pose).collect()
    }

    pub fn solids(&self, world: &World) -> Vec<Solid> {
        let solid = |pose: Pose| {
            Solid::cuboid(pose.position + pose.rotation * Vec3::Y * SIDE / 2.0, pose.rotation, Vec3::splat(SIDE))
        };
        self.poses(world).into_iter().map(solid).collect()
    }

    /// Shoves each crate that `body` would meet in `motion`, as far as that crate is free to go.
    pub fn push(&mut self, world: &World, barriers: &[&Colliders], body: &Solid, motion: Vec2) {
        let solids = self.solids(world);
        for (index, solid) in solids.iter().enumerate() {
            let Some(hit) = body.sweep(at_height(motion, 0.0), solid) else { continue };
            let inward = -hit.normal.xz().normalize_or_zero();
            let shove = inward * motion.dot(inward).clamp(0.0, PUSHING_SPEED * TICK_SECONDS);
            let others = solids.iter().enumerate().filter(|other| other.0 != index).map(|other| other.1);
            let blocked = first_hit(
                solid,
                at_height(shove, 0.0),
                fixed_solids(world, barriers, solid, shove.length()).into_iter().chain(others),
            );
            let place = self.0[index] + shove * blocked.map_or(1.0, |hit| hit.share);
            // Nor onto a causeway, where it could block the way for good.
            if world.ground.height_at(place) > DRY_HEIGHT
                && layout::CAUSEWAYS.iter().all(|way| way.locate(place).x < -2.0)
            {
                self.0[index] = place;
            }
        }
    }
}
