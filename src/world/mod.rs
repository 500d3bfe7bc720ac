//! The world as it stands before anyone plays: ground, props, and what blocks the way.

mod desert;
mod models;
mod obstacle;
mod props;

use std::sync::Arc;

use glam::{Vec2, Vec3};
pub use obstacle::Obstacle;
pub use props::Pillar;

use crate::{
    formats,
    scene::{HeightField, Light, Object},
};

pub const SEA_LEVEL: f32 = 0.0;

pub struct World {
    pub ground: Arc<HeightField>,
    /// Everything that never changes.
    pub scenery: Arc<[Object]>,
    pub lights: Vec<Light>,
    pub pillars: Vec<Pillar>,
    pub obstacles: Vec<Obstacle>,
    /// Where the player begins, and what they are looking at.
    pub start: (Vec2, Vec2),
}

impl World {
    pub fn new() -> Result<Self, formats::Error> {
        let ground = Arc::new(desert::ground());
        let props = props::Props::place(&ground, &models::Models::load()?);
        Ok(Self {
            ground,
            scenery: props.scenery.into(),
            lights: props.lights,
            pillars: props.pillars,
            obstacles: props.obstacles,
            start: (desert::PILLAR_CIRCLE + Vec2::new(9.0, -15.0), desert::WELL),
        })
    }

    /// The point of the ground at this X and Z.
    pub fn on_ground(&self, point: Vec2) -> Vec3 {
        on_ground(&self.ground, point)
    }
}

fn on_ground(ground: &HeightField, point: Vec2) -> Vec3 {
    Vec3::new(point.x, ground.height_at(point), point.y)
}

/// Building the world takes a moment, so tests share one.
#[cfg(test)]
pub fn shared() -> Arc<World> {
    static WORLD: std::sync::LazyLock<Arc<World>> = std::sync::LazyLock::new(|| Arc::new(World::new().unwrap()));
    WORLD.clone()
}
