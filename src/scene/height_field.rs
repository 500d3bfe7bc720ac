//! The shape of the ground, which drawing and physics share.

use std::{fmt, sync::Mutex, thread};

use glam::Vec2;

/// Heights on a square grid, joined bilinearly.
pub struct HeightField {
    center: Vec2,
    side: usize,
    spacing: f32,
    heights: Vec<f32>,
}

impl HeightField {
    /// Samples `height(x, z)` at the corners of `cells` by `cells` squares that span `width` metres round `center`.
    pub fn from_fn(center: Vec2, width: f32, cells: usize, height: impl Fn(Vec2) -> f32 + Sync) -> Self {
        let cells = cells.max(1);
        let (side, spacing, corner) = (cells + 1, width / cells as f32, center - width / 2.0);
        let mut heights = vec![0.0; side * side];
        let rows = Mutex::new(heights.chunks_mut(side).enumerate());
        let next_row = || rows.lock().ok()?.next();
        let fill_rows = || {
            while let Some((z, row)) = next_row() {
                for (x, sample) in row.iter_mut().enumerate() {
                    *sample = height(corner + Vec2::new(x as f32, z as f32) * spacing);
                }
            }
        };
        let helpers = thread::available_parallelism().map_or(0, |cores| cores.get() - 1).min(side / 64);
        thread::scope(|scope| {
            (0..helpers).for_each(|_| drop(scope.spawn(fill_rows)));
            fill_rows();
        });
        Self { center, side, spacing, heights }
    }

    /// The X and Z of its middle.
    pub fn center(&self) -> Vec2 {
        self.center
    }

    /// The least X and Z that it covers.
    pub fn corner(&self) -> Vec2 {
        self.center - self.width() / 2.0
    }

    /// The length of a side, in metres.
    pub fn width(&self) -> f32 {
        self.spacing * (self.side - 1) as f32
    }

    /// The height at this X and Z. Beyond the edge it is that of the edge.
    #[inline]
    pub fn height_at(&self, point: Vec2) -> f32 {
        let last = (self.side - 1) as f32;
        let grid = ((point - self.center) / self.spacing + last / 2.0).clamp(Vec2::ZERO, Vec2::splat(last));
        // A cast rounds down here, and `floor` is a library call on plain x86-64.
        let corner = grid.min(Vec2::splat(last - 1.0)).as_ivec2();
        let (within, first) = (grid - corner.as_vec2(), corner.y as usize * self.side + corner.x as usize);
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
    let field = HeightField::from_fn(Vec2::new(2.0, 0.0), 8.0, 4, |point| 1.0 + 0.5 * point.x - 0.25 * point.y);
    assert!((field.height_at(Vec2::new(1.3, -2.2)) - 2.2).abs() < 1e-5);
    assert!(field.slope_at(Vec2::new(0.7, 0.1)).abs_diff_eq(Vec2::new(0.5, -0.25), 1e-5));
    assert_eq!(field.height_at(Vec2::new(100.0, 4.0)), 3.0);
}
