//! Soft sand, and the prints in it.

use std::sync::Arc;

use glam::{Vec2, Vec3};

use super::Picture;

/// Rippled sand that lies over a terrain's materials and takes footprints, which slowly refill.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sand {
    /// The colour of dry sand.
    pub color: Vec3,
    /// Red is how much of the ground is sand. Without it, all is.
    pub map: Option<Arc<Picture>>,
    /// How long a footprint takes to vanish.
    pub refill_seconds: f32,
    /// Oldest first. Those that have refilled may be left out.
    pub footprints: Vec<Footprint>,
}

builders! {
    Sand:
    color: Vec3,
    map: impl Into<Option<Arc<Picture>>>,
    refill_seconds: f32,
    footprints: impl Into<Vec<Footprint>>,
}

impl Default for Sand {
    fn default() -> Self {
        Self { color: Vec3::new(0.8, 0.43, 0.19), map: None, refill_seconds: 180.0, footprints: Vec::new() }
    }
}

impl Sand {
    /// How much of a print's depth is left at `time`: 1 when fresh, 0 once refilled.
    pub(crate) fn remaining(&self, print: &Footprint, time: f64) -> f32 {
        let age = ((time - print.time) as f32 / self.refill_seconds).clamp(0.0, 1.0);
        1.0 - age * age * (3.0 - 2.0 * age)
    }
}

/// What made a print.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Foot {
    /// A left foot.
    Left,
    /// A right foot.
    Right,
    /// A tyre, over [`Footprint::TYRE_LENGTH`] of its track.
    Tyre,
}

/// A dent with a raised rim.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Footprint {
    /// The X and Z of its middle.
    pub position: Vec2,
    /// The unit direction from heel to toe, in X and Z.
    pub heading: Vec2,
    /// Its shape.
    pub foot: Foot,
    /// The scene time at which it was made.
    pub time: f64,
}

impl Footprint {
    /// How deep a fresh print is, in metres.
    pub(crate) const DEPTH: f32 = 0.035;

    /// Tyre prints this many metres apart join into one track.
    pub const TYRE_LENGTH: f32 = 0.4;

    /// A print made at `time`.
    pub fn new(position: Vec2, heading: Vec2, foot: Foot, time: f64) -> Self {
        Self { position, heading, foot, time }
    }
}
