//! The shape of the desert island: dunes, a level pan for the pillars, and a bay.

use std::f32::consts::PI;

use glam::{FloatExt, Vec2};

use super::{
    ease,
    layout::{DESERT, DESERT_RADIUS, PILLAR_CIRCLE},
    shaping::{Noise, beach, smooth_min},
};

/// From the island's middle.
const BAY: Vec2 = Vec2::new(10.0, 108.0);
/// The way the wind blows, in X and Z. The dunes lie across it.
pub const WIND: Vec2 = Vec2::new(0.94, 0.342);

pub fn height_at(world_point: Vec2, Noise { coast, bend, wiggle, swell }: Noise) -> f32 {
    let point = world_point - DESERT;
    let inland =
        smooth_min(DESERT_RADIUS + 6.0 * coast - point.length(), point.distance(BAY) - 33.0 + 2.0 * wiggle, 12.0);
    if inland < 0.0 {
        return beach(inland);
    }
    let downwind = point.dot(WIND);
    let great = dune(downwind / 43.0 + 0.36 * bend + 0.055 * wiggle + 0.1) * (5.6 + 2.2 * swell);
    let lesser =
        dune((downwind + 0.35 * point.perp_dot(WIND)) / 19.0 - 0.5 * swell + 0.12 * wiggle) * (0.9 - 0.6 * bend);
    let dunes = great + lesser * ease(3.5, 0.5, great) + 2.5 * ease(30.0, 100.0, inland);
    let rise = ease(6.0, 34.0, inland) * ease(13.0, 42.0, world_point.distance(PILLAR_CIRCLE) + 3.0 * coast);
    beach(inland) + dunes * rise + 0.1 * wiggle * ease(0.0, 10.0, inland)
}

/// A dune's profile from 0 to 1 over each unit of `phase`: a long windward slope, a crest, a slip face.
fn dune(phase: f32) -> f32 {
    const CREST: f32 = 0.7;
    let along = phase - phase.floor();
    let (rising, falling) = (along / CREST, (1.0 - along) / (1.0 - CREST));
    let windward = (0.5 - 0.5 * (rising * PI).cos()).lerp(rising * rising, 0.4);
    let slip_face = falling * falling * 1.25 / (falling + 0.25);
    // The crest is rounded over a few cells of the field, or it would be cut into steps.
    smooth_min(windward, slip_face, 0.11)
}
