//! Height maps: the forest island round its lake, and two crags.

use anyhow::Result;
use glam::{FloatExt, Vec2};

use crate::{
    erosion::{Grid, erode},
    noise::{ease, fractal, noise},
    output::Output,
};

const FOREST_WIDTH: f32 = 384.0;
/// The heights that black and white stand for.
const FOREST_RANGE: [f32; 2] = [-12.0, 84.0];
const PEAK: f32 = 54.0;
/// The height of the plain round the lake, and of the lake.
const PLAIN: f32 = 6.0;
const LAKE_LEVEL: f32 = 4.6;

pub fn write(output: &Output) -> Result<()> {
    forest(output)?;
    [1, 2].into_iter().try_for_each(|number| crag(output, number))
}

/// Metres from the coast.
fn inland(point: Vec2) -> f32 {
    143.0 + 15.0 * fractal((point / 95.0).extend(1.5), 3) - point.length()
}

/// Metres from the lake's shore, roughly.
fn from_lake(point: Vec2) -> f32 {
    ((point - Vec2::new(-35.0, 5.0)) * Vec2::new(0.86, 1.0)).length() - 38.0
        + 9.0 * fractal((point / 45.0).extend(7.0), 2)
}

/// Hills rise in a horseshoe that is open to the west, so the evening sun shines in across the lake.
fn forest(output: &Output) -> Result<()> {
    let [hills, drained] = erode(768, 4, 5e-4, |unit| {
        let point = unit * FOREST_WIDTH;
        let room = (inland(point) - 7.0).min(from_lake(point) - 4.0);
        let horseshoe = 0.1 + 0.9 * ease(-95.0, 45.0, point.x + 0.15 * point.y);
        let rise = ease(8.0, 30.0, from_lake(point)) * ease(5.0, 26.0, inland(point)) * horseshoe;
        if room > 0.0 { (0.01 + rise) * (1.0 + 0.45 * noise((point / 55.0).extend(3.0))) } else { 0.0 }
    });
    let hills = (0..5).fold(hills, |hills, _| hills.blurred());
    let heights = Grid::from_fn(769, |unit| {
        let (point, hill) = (unit * FOREST_WIDTH, hills.at(unit) * PEAK);
        let (inland, from_lake) = (inland(point), from_lake(point));
        if inland < 0.0 {
            return (inland * (0.13 - inland * 0.0085)).max(FOREST_RANGE[0]);
        }
        let land = 1.5 * (1.0 - (-inland / 11.0).exp()) + (PLAIN - 1.5) * ease(6.0, 38.0, inland);
        let basin =
            LAKE_LEVEL + if from_lake > 0.0 { 0.14 * from_lake } else { -3.6 * (1.0 - (from_lake / 16.0).exp()) };
        // Hard beds stand out as ledges.
        let ledges = 0.6 * noise((point / 40.0).extend(hill / 4.5)) + 0.35 * fractal((point / 7.0).extend(0.0), 3);
        basin.lerp(land, ease(0.0, 14.0, from_lake)) + hill + ledges * ease(3.0, 20.0, hill)
    });
    let share = |x: u32, y: u32| {
        (heights.values[(y * 769 + x) as usize] - FOREST_RANGE[0]) / (FOREST_RANGE[1] - FOREST_RANGE[0])
    };
    output.height_map("forest-heights.png", 769, 16_384.0, share)?;
    let runoff = drained.blurred();
    output.height_map("forest-runoff.png", 385, 16.0, |x, y| {
        ((runoff.at(Vec2::new(x as f32, y as f32) / 384.0 - 0.5) / 4e-6).ln() / 7.0).clamp(0.0, 1.0)
    })
}

/// Black is as far under the sea as white, its peak, is above it.
fn crag(output: &Output, number: u64) -> Result<()> {
    let seed = number as f32 * 11.0;
    let inland =
        |unit: Vec2| 0.29 + 0.075 * fractal((unit * 3.6).extend(seed), 3) - (unit * Vec2::new(0.92, 1.35)).length();
    let [hills, _] = erode(256, number, 6e-4, |unit| {
        let summit = ease(0.26, 0.0, unit.distance(Vec2::new(0.09, 0.0)));
        if inland(unit) > 0.0 { (0.3 + summit) * (1.0 + 0.6 * noise((unit * 5.0).extend(seed))) } else { 0.0 }
    });
    let hills = hills.blurred();
    output.height_map(&format!("crag-{number}.png"), 257, 4096.0, |x, y| {
        let unit = Vec2::new(x as f32, y as f32) / 256.0 - 0.5;
        let (inland, hill) = (inland(unit), hills.at(unit));
        // Where the waves have cut it back it ends in a cliff.
        let cliff = 0.26 * ease(-0.6, 0.3, noise((unit * 5.0).extend(seed + 3.0))) * ease(0.0, 0.018, inland);
        let rough = 0.025 * fractal((unit * 22.0).extend(hill * 9.0), 3) * ease(-0.06, 0.0, inland);
        let height = 0.76 * hill + cliff + rough + inland.min(0.0) * 2.6;
        0.5 + 0.5 * height.lerp(-1.0, ease(0.36, 0.5, unit.length()))
    })
}
