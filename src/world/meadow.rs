//! What breaks up the home island's meadow: footpaths, hummocks and clumps of juniper.

use glam::Vec2;

use super::{
    ease,
    layout::{DESERT_CAUSEWAY, FOREST_CAUSEWAY, MAZE_CAUSEWAY, STRIP, WAKING_PLACE, from_strip},
};

/// Where the paths from the strip and from the three causeways meet.
const CROSSING: Vec2 = Vec2::new(30.0, 106.0);
const PATH_ENDS: [Vec2; 5] = [
    Vec2::new(27.0, 126.0),
    DESERT_CAUSEWAY.home_end,
    FOREST_CAUSEWAY.home_end,
    MAZE_CAUSEWAY.home_end,
    Vec2::new(-30.0, 121.0),
];
/// Each with its radius.
pub const THICKETS: [(Vec2, f32); 11] = [
    (Vec2::new(14.0, 118.0), 3.5),
    (Vec2::new(-2.0, 120.0), 3.0),
    (Vec2::new(14.0, 101.0), 5.0),
    (Vec2::new(4.0, 82.0), 4.0),
    (Vec2::new(30.0, 84.0), 4.0),
    (Vec2::new(43.0, 116.5), 3.0),
    (Vec2::new(44.0, 102.0), 2.5),
    (Vec2::new(10.0, 144.0), 3.0),
    (Vec2::new(-12.0, 148.5), 3.0),
    (Vec2::new(48.0, 145.0), 4.5),
    (Vec2::new(-31.0, 112.0), 3.5),
];

/// Metres to the nearest path's middle. Each wanders, but ends where it should.
pub fn from_path(point: Vec2) -> f32 {
    let from = |end: &Vec2| {
        let (way, length) = (*end - CROSSING).normalize_and_length();
        let along = (point - CROSSING).dot(way).clamp(0.0, length);
        let wander = 1.6 * (along * 0.19 + end.x).sin() * ease(0.0, 7.0, along.min(length - along));
        point.distance(CROSSING + way * along + way.perp() * wander)
    };
    PATH_ENDS.iter().map(from).fold(f32::MAX, f32::min)
}

/// From 0 to 1: how wild it is, away from all that is walked, mown or wrecked.
pub fn wildness(point: Vec2) -> f32 {
    let from_wreck = point.distance(STRIP[0]).min(point.distance(WAKING_PLACE));
    let from_causeways = PATH_ENDS[1..4].iter().fold(f32::MAX, |least, end| least.min(end.distance(point)));
    ease(6.0, 11.0, from_strip(point))
        * ease(0.8, 4.5, from_path(point))
        * ease(9.0, 15.0, from_wreck)
        * ease(5.0, 12.0, from_causeways)
}

/// The height of the hummocks, which a low sun rakes.
pub fn hummocks(point: Vec2) -> f32 {
    let bent = point + 3.0 * Vec2::new((point.y * 0.21).sin(), (point.x * 0.17).sin());
    let swell = (bent.x * 0.52).sin() * (bent.y * 0.44).sin() + 0.5 * (bent.x * 0.83 + bent.y * 0.61).sin();
    0.75 * ease(-0.4, 1.4, swell) * wildness(point)
}
