//! The archipelago as it stands before anyone plays: ground, props, and what blocks the way.

mod colliders;
mod desert;
pub mod layout;
mod models;
mod props;
mod terrain;
mod ways;

use std::sync::Arc;

pub use colliders::{Colliders, Hit, Solid};
use glam::{Vec2, Vec3};
pub use models::{Model, Models};
pub use props::force_field;
pub use ways::waypoint;

use crate::{
    formats,
    scene::{HeightField, Object, Picture},
};

pub const SEA_LEVEL: f32 = 0.0;

pub struct World {
    pub ground: Arc<HeightField>,
    pub turf: Arc<Picture>,
    /// Everything that never changes.
    pub scenery: Arc<[Object]>,
    /// Whatever can never be passed.
    pub colliders: Colliders,
    /// Where each pillar stands. They are not scenery, since they can light up.
    pub pillars: Vec<glam::Affine3A>,
    pub models: Models,
}

impl World {
    pub fn new() -> Result<Self, formats::Error> {
        let (ground, models) = std::thread::scope(|scope| {
            let models = scope.spawn(Models::load);
            (terrain::ground(), models.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        let (turf, models) = (terrain::turf(&ground), models?);
        let props::Props { scenery, solids, pillars, .. } = props::Props::place(&ground, &models);
        Ok(Self {
            ground: Arc::new(ground),
            turf: Arc::new(turf),
            scenery: scenery.into(),
            colliders: Colliders::new(solids),
            pillars,
            models,
        })
    }

    /// The point of the ground at this X and Z.
    pub fn on_ground(&self, point: Vec2) -> Vec3 {
        on_ground(&self.ground, point)
    }

    /// Whether the ground here is bare sand, which takes footprints.
    pub fn is_soft(&self, point: Vec2) -> bool {
        terrain::turf_cover(point, self.ground.height_at(point)) < 0.3 && !layout::is_paved(point)
    }
}

fn on_ground(ground: &HeightField, point: Vec2) -> Vec3 {
    Vec3::new(point.x, ground.height_at(point), point.y)
}

/// From 0 at `from` to 1 at `to`, level at both ends.
pub fn ease(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// Building the world takes a moment, so tests share one.
#[cfg(test)]
pub fn shared() -> Arc<World> {
    static WORLD: std::sync::LazyLock<Arc<World>> = std::sync::LazyLock::new(|| Arc::new(World::new().unwrap()));
    WORLD.clone()
}
