//! The archipelago as it stands before anyone plays: ground, props, and what blocks the way.

mod colliders;
mod cover;
mod crags;
mod desert;
mod earthworks;
mod forest;
pub mod layout;
mod meadow;
mod models;
mod navigation;
mod props;
mod road;
mod shaping;
mod shoals;
mod terrain;
mod ways;

use std::sync::Arc;

pub use colliders::{Colliders, Hit, Solid};
pub use desert::WIND;
use glam::{Vec2, Vec3};
pub use layout::SEA_LEVEL;
pub use models::{Model, Models};
pub use navigation::{Lead, Mover, Navigation, Target};
pub use props::force_field;
pub use road::Road;
pub use ways::causeway_to;

use crate::{
    formats,
    scene::{HeightField, Object, Picture, Terrain, Water},
};

#[cfg_attr(test, derive(Clone))]
pub struct World {
    pub ground: Arc<HeightField>,
    /// The same ground, with all that covers it.
    pub terrain: Terrain,
    /// Everything that never changes.
    pub scenery: Arc<[Object]>,
    /// Whatever can never be passed.
    pub colliders: Arc<Colliders>,
    pub on_foot: Arc<Navigation>,
    pub by_car: Arc<Navigation>,
    /// Where each pillar stands. They are not scenery, since they can light up.
    pub pillars: Vec<glam::Affine3A>,
    pub road: Arc<Road>,
    pub models: Models,
}

/// What is underfoot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Surface {
    Sand,
    Grass,
    Stone,
    Dirt,
    Water,
}

impl World {
    pub fn new() -> Result<Self, formats::Error> {
        Self::reporting(|_| ())
    }

    /// Now and then tells `progress` what share of the work is done.
    pub fn reporting(progress: impl Fn(f32)) -> Result<Self, formats::Error> {
        let maps = models::HeightMaps::load()?;
        let road = Arc::new(Road::new(&maps.forest));
        let (ground, cover, far_islands, models) = std::thread::scope(|scope| {
            let (models, ground) = (scope.spawn(Models::load), Arc::new(terrain::ground(&maps, &road)));
            progress(0.5);
            let far_islands = scope.spawn(|| crags::far_islands(&maps).collect::<Vec<_>>());
            let cover = cover::Maps::paint(&ground, &maps, &road);
            (ground, cover, joined(far_islands), joined(models))
        });
        let models = models?;
        progress(0.85);
        let props::Props { mut scenery, mut solids, pillars, .. } = props::Props::place(&ground, &models);
        let terrain = cover.terrain(ground.clone(), models.ground.clone());
        let forest = forest::Forest::plant(&terrain, &road, &models);
        scenery.extend(forest.scenery.into_iter().chain(far_islands));
        solids.extend(forest.solids);
        let colliders = Arc::new(Colliders::new(solids));
        let [on_foot, by_car] = [Mover::WALKER, Mover::CAR]
            .map(|mover| Arc::new(Navigation::new(ground.clone(), colliders.clone(), road.clone(), mover)));
        Ok(Self { terrain, road, ground, scenery: scenery.into(), colliders, on_foot, by_car, pillars, models })
    }

    /// The point of the ground at this X and Z.
    pub fn on_ground(&self, point: Vec2) -> Vec3 {
        on_ground(&self.ground, point)
    }

    /// The height of the ground, or of the water over it.
    pub fn top_at(&self, point: Vec2) -> f32 {
        self.ground.height_at(point).max(layout::water_level(point))
    }

    /// How deep the water is here; negative on dry land.
    pub fn depth_at(&self, point: Vec2) -> f32 {
        layout::water_level(point) - self.ground.height_at(point)
    }

    pub fn surface_at(&self, point: Vec2) -> Surface {
        let uv = (point - self.ground.corner()) / self.ground.width();
        let texel = |map: Option<&Arc<Picture>>| map.map_or([0; 4], |map| map.nearest(uv));
        match texel(self.terrain.blend_map.as_ref()) {
            _ if self.depth_at(point) > 0.03 => Surface::Water,
            _ if layout::is_paved(point) => Surface::Stone,
            _ if texel(self.terrain.sand.as_ref().and_then(|sand| sand.map.as_ref()))[0] > 160 => Surface::Sand,
            [128..=255, ..] => Surface::Stone,
            [_, dirt, needles, _] if dirt.max(needles) >= 128 => Surface::Dirt,
            _ => Surface::Grass,
        }
    }

    /// The sea and the lake.
    pub fn waters() -> [Water; 2] {
        let lake = Water::default()
            .with_level(layout::LAKE_LEVEL)
            .with_area(layout::LAKE_AREA)
            .with_wave_height(0.015)
            .with_wavelength(4.0)
            .with_ripples(0.017)
            .with_foam(0.0)
            .with_color(Vec3::new(0.006, 0.035, 0.035))
            .with_tint(Vec3::new(0.55, 0.74, 0.66))
            .with_clarity(3.4);
        [Water::default().with_level(SEA_LEVEL), lake]
    }
}

fn joined<T>(thread: std::thread::ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn on_ground(ground: &HeightField, point: Vec2) -> Vec3 {
    Vec3::new(point.x, ground.height_at(point), point.y)
}

/// Smoothstep: from 0 at `from` to 1 at `to`, level at both ends.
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
