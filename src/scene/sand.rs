//! Ground of soft sand, and the prints in it.

use std::{fmt, sync::Arc};

use glam::{Vec2, Vec3};

use super::Picture;

/// Ground that takes footprints, which slowly refill.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sand {
    /// The undisturbed surface.
    pub ground: Arc<HeightField>,
    /// The colour of dry sand.
    pub color: Vec3,
    /// Spread over the ground's square, with -Z at the top. Red is how much turf covers the sand,
    /// green how tall the grass on it grows, and blue how much is bare stone.
    pub turf: Option<Arc<Picture>>,
    /// How long a footprint takes to vanish.
    pub refill_seconds: f32,
    /// Oldest first. Those that have refilled may be left out.
    pub footprints: Vec<Footprint>,
}

impl Sand {
    /// Untrodden sand.
    pub fn new(ground: Arc<HeightField>) -> Self {
        Self { ground, color: Vec3::new(0.8, 0.42, 0.18), turf: None, refill_seconds: 180.0, footprints: Vec::new() }
    }

    /// How much of a print's depth is left at `time`: 1 when fresh, 0 once refilled.
    pub fn remaining(&self, print: &Footprint, time: f64) -> f32 {
        let age = ((time - print.time) as f32 / self.refill_seconds).clamp(0.0, 1.0);
        1.0 - age * age * (3.0 - 2.0 * age)
    }
}

/// Which foot made a print.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Foot {
    /// The left.
    Left,
    /// The right.
    Right,
}

/// A dent with a raised rim.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Footprint {
    /// The X and Z of its middle.
    pub position: Vec2,
    /// The unit direction from heel to toe, in X and Z.
    pub heading: Vec2,
    /// Which way it curves.
    pub foot: Foot,
    /// The scene time at which it was made.
    pub time: f64,
}

impl Footprint {
    /// How deep a fresh print is, in metres.
    pub const DEPTH: f32 = 0.035;

    /// A print made at `time`.
    pub fn new(position: Vec2, heading: Vec2, foot: Foot, time: f64) -> Self {
        Self { position, heading, foot, time }
    }
}

/// Heights on a square grid centred on the origin, joined bilinearly.
pub struct HeightField {
    side: usize,
    spacing: f32,
    heights: Vec<f32>,
}

impl HeightField {
    /// Samples `height(x, z)` at the corners of `cells` by `cells` squares that span `width` metres.
    pub fn from_fn(width: f32, cells: usize, height: impl Fn(Vec2) -> f32) -> Self {
        let cells = cells.max(1);
        let (side, spacing) = (cells + 1, width / cells as f32);
        let place = |index: usize| Vec2::new((index % side) as f32, (index / side) as f32) * spacing - width / 2.0;
        Self { side, spacing, heights: (0..side * side).map(|index| height(place(index))).collect() }
    }

    /// The length of a side, in metres.
    pub fn width(&self) -> f32 {
        self.spacing * (self.side - 1) as f32
    }

    /// The height at this X and Z. Beyond the edge it is that of the edge.
    pub fn height_at(&self, point: Vec2) -> f32 {
        let last = (self.side - 1) as f32;
        let grid = (point / self.spacing + last / 2.0).clamp(Vec2::ZERO, Vec2::splat(last));
        let corner = grid.floor().min(Vec2::splat(last - 1.0));
        let (within, first) = (grid - corner, corner.y as usize * self.side + corner.x as usize);
        let along_row = |index: usize| self.heights[index] + (self.heights[index + 1] - self.heights[index]) * within.x;
        along_row(first) + (along_row(first + self.side) - along_row(first)) * within.y
    }

    /// How fast the height rises along X and along Z.
    pub fn slope_at(&self, point: Vec2) -> Vec2 {
        let rise =
            |axis: Vec2| self.height_at(point + axis * self.spacing) - self.height_at(point - axis * self.spacing);
        Vec2::new(rise(Vec2::X), rise(Vec2::Y)) / (2.0 * self.spacing)
    }

    /// Samples along a side.
    pub(crate) fn side(&self) -> usize {
        self.side
    }

    /// Metres between samples.
    pub(crate) fn spacing(&self) -> f32 {
        self.spacing
    }

    /// Row by row, along X within a row.
    pub(crate) fn heights(&self) -> &[f32] {
        &self.heights
    }
}

impl fmt::Debug for HeightField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HeightField({} m, {} samples a side)", self.width(), self.side)
    }
}

#[test]
fn a_height_field_reproduces_a_plane_and_holds_its_edge() {
    let field = HeightField::from_fn(8.0, 4, |point| 1.0 + 0.5 * point.x - 0.25 * point.y);
    assert!((field.height_at(Vec2::new(1.3, -2.2)) - 2.2).abs() < 1e-5);
    assert!(field.slope_at(Vec2::new(0.7, 0.1)).abs_diff_eq(Vec2::new(0.5, -0.25), 1e-5));
    assert_eq!(field.height_at(Vec2::new(100.0, 4.0)), 2.0);
}
