//! What happens once, and must not be lost when a snapshot is skipped.

use glam::Vec3;

use crate::{
    scene::Footprint,
    world::{Surface, layout::Causeway},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// A foot or a tyre has marked the sand.
    Print(Footprint),
    /// Something to be seen or heard, where and when.
    Effect(Effect, Vec3, f64),
    /// A turn of the story, by the name that a report gives it.
    Story(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    Step(Surface),
    /// A wheel throws this up, at this velocity.
    Spray(Surface, Vec3),
    /// The car has run into something.
    Bump,
    /// A wing's tip has come here from there in the last tick.
    Contrail(Vec3),
    WallDissolves(Causeway),
    /// A pillar or a lantern lights, with this step of a scale.
    Note(usize),
    Won,
    Failed,
    /// Each with the velocity of the aircraft.
    Ring(Vec3),
    Prize(Vec3),
    Explosion(Vec3),
}
