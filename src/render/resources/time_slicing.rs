//! Time slicing: spreads the redrawing of a kept image that depends on the sun over several frames.

use std::ops::Range;

use glam::Vec3;

const BANDS: u32 = 16;
/// A sun that moves more than this many radians in a frame has jumped.
const MAX_DRIFT: f32 = 0.1;

#[derive(Default)]
pub struct TimeSlices {
    /// The direction to the last frame's sun.
    drawn_for: Option<Vec3>,
    band: u32,
    stale: u32,
}

impl TimeSlices {
    /// Marks the whole image as out of date, though the sun may not have moved.
    pub fn age(&mut self) {
        self.stale = BANDS;
    }

    /// Has one more band drawn, where the image goes out of date slowly.
    pub fn age_a_little(&mut self) {
        self.stale = self.stale.max(1);
    }

    /// The rows to draw in this frame: none if the image is up to date, all after a jump or a cut, or else one band.
    pub fn rows(&mut self, height: u32, to_sun: Vec3, is_cut: bool) -> Range<u32> {
        let moved = self.drawn_for.replace(to_sun).map_or(f32::MAX, |before| before.distance(to_sun));
        if moved > 0.0 {
            self.age();
        }
        if self.stale == 0 {
            0..0
        } else if is_cut || moved > MAX_DRIFT {
            self.stale = 0;
            0..height
        } else {
            (self.band, self.stale) = ((self.band + 1) % BANDS, self.stale - 1);
            self.band * height / BANDS..(self.band + 1) * height / BANDS
        }
    }
}

#[test]
fn after_the_sun_has_drifted_every_row_is_drawn_once_and_then_none() {
    let (mut bands, drifted) = (TimeSlices::default(), Vec3::new(0.01, 1.0, 0.0));
    assert_eq!(bands.rows(100, Vec3::Y, false), 0..100);
    let mut rows: Vec<_> = (0..40).flat_map(|_| bands.rows(100, drifted, false)).collect();
    rows.sort_unstable();
    assert_eq!(rows, Vec::from_iter(0..100));
    assert_eq!([bands.rows(100, drifted, true), bands.rows(100, Vec3::Y, true)], [0..0, 0..100]);
}
