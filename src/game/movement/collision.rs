//! What the walker, the vehicles and the crates can run into.

use glam::Vec3;

use crate::world::{Colliders, Hit, Solid, World};

/// Everything fixed that `body` could touch within `reach`: the world's own, and the `barriers` that stand just now.
pub fn fixed_solids<'a>(world: &'a World, barriers: &[&'a Colliders], body: &Solid, reach: f32) -> Vec<&'a Solid> {
    let mut solids = world.colliders.near(body, reach);
    solids.extend(barriers.iter().flat_map(|colliders| colliders.near(body, reach)));
    solids
}

pub fn first_hit<'a>(body: &Solid, motion: Vec3, solids: impl IntoIterator<Item = &'a Solid>) -> Option<Hit> {
    solids
        .into_iter()
        .filter_map(|solid| body.sweep(motion, solid))
        .min_by(|one, other| one.share.total_cmp(&other.share))
}
