//! The marker that says where to go next.

use glam::{Vec2, Vec3};

use crate::{
    game::rules::wayfinding::{next_turn, sign_over},
    world::World,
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
    pub(super) fn toward(world: &World, player: Vec2, goal: Vec2, name: &str, region: &str) -> Self {
        match next_turn(player, goal) {
            Some((place, beyond)) => Self::new(world, place, &format!("Way to {region}"), beyond),
            None => Self::new(world, goal, name, 0.0),
        }
    }
}
