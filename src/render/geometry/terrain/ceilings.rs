//! Bounds the march for the ground's shadow. Most of a terrain has nothing high between it and the sun.

use std::ops::Range;

use glam::{IVec2, Vec2};

use super::ranges::Ranges;

const DEPTH: usize = 5;
/// Along a side, as in `terrain/shadow.comp`.
pub(super) const TILES: u32 = 1 << DEPTH;
/// A ray that passes this many metres above all ground is not searched further, as in `terrain/shadow.comp`.
const CLEARANCE: f32 = 1.0;

/// For each tile in these rows, the highest ground that a ray from it toward the sun can come near. The ray rises by
/// `rise` for each metre along `toward`, and beyond the edge the ground is that of the edge.
pub(super) fn ceilings(heights: &Ranges, width: f32, toward: Vec2, rise: f32, rows: Range<u32>) -> Vec<f32> {
    let ([_, highest], last) = (heights.at(0, IVec2::ZERO), IVec2::splat(TILES as i32 - 1));
    let ceiling = |tile: IVec2| {
        if rise <= 0.0 {
            return highest;
        }
        let ([lowest, mut ceiling], mut step) = (heights.at(DEPTH, tile), 0.0);
        loop {
            let ray = lowest - CLEARANCE + rise * step * width / TILES as f32;
            if ray >= highest || ceiling >= highest || step > 1.6 * TILES as f32 {
                return ceiling;
            }
            // What the tile sweeps over in this step.
            let (from, to) = (tile.as_vec2() + toward * step, tile.as_vec2() + toward * (step + 1.0));
            let [low, high] =
                [from.min(to).floor(), from.max(to).ceil()].map(|it| it.as_ivec2().clamp(IVec2::ZERO, last));
            for swept in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y))) {
                let [_, top] = heights.at(DEPTH, swept);
                ceiling = if top > ray { ceiling.max(top) } else { ceiling };
            }
            step += 1.0;
        }
    };
    rows.flat_map(|y| (0..TILES).map(move |x| IVec2::new(x as i32, y as i32))).map(ceiling).collect()
}

#[test]
fn no_ground_that_a_ray_comes_near_is_above_its_ceiling_and_a_plain_has_a_low_one() {
    use crate::scene::HeightField;

    let peak = |point: Vec2, at: Vec2, height: f32| (height - 2.0 * point.distance(at)).max(0.0);
    let height = |point| peak(point, Vec2::new(40.0, -70.0), 60.0) + peak(point, Vec2::new(-155.0, 90.0), 25.0);
    let (field, mut rng) = (HeightField::from_fn(Vec2::ZERO, 320.0, 128, height), fastrand::Rng::with_seed(1));
    let heights = Ranges::of_heights(&field, 7);
    for rise in [-0.1, 0.02, 0.2, 0.7, 3.0] {
        let toward = Vec2::from_angle(rng.f32() * 6.3);
        let all = ceilings(&heights, 320.0, toward, rise, 0..TILES);
        for uv in (0..2000).map(|_| Vec2::new(rng.f32(), rng.f32())) {
            let (start, tile) = (uv * 320.0 - 160.0, (uv * TILES as f32).as_uvec2());
            for reach in (0..227_u8).map(|step| f32::from(step) * 2.0) {
                let ground = field.height_at(start + toward * reach);
                let is_near = ground > field.height_at(start) + rise * reach - CLEARANCE;
                assert!(!is_near || ground <= all[(tile.y * TILES + tile.x) as usize] + 1e-3, "{start} {rise} {reach}");
            }
        }
        assert!(rise < 0.5 || all.iter().filter(|ceiling| **ceiling == 0.0).count() > all.len() * 3 / 4);
    }
}
