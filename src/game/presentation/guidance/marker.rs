//! The marker that says where to go next.

use glam::{Vec2, Vec3};

use crate::{
    game::rules::wayfinding::sign_over,
    world::{Lead, World},
};

#[derive(Clone, Debug)]
pub struct Marker {
    pub place: Vec3,
    pub name: String,
    /// Metres that are left from there to what it names.
    pub beyond: f32,
}

impl Marker {
    pub(super) fn new(world: &World, place: Vec2, name: &str, beyond: f32) -> Self {
        Self { place: sign_over(world, place), name: name.into(), beyond }
    }

    /// Short of the last leg, it says that this is only the way to the `region`.
    pub(super) fn along(world: &World, Lead { place, beyond }: Lead, name: &str, region: &str) -> Self {
        Self::new(world, place, &if beyond > 0.0 { format!("Way to {region}") } else { name.into() }, beyond)
    }
}
