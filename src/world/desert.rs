//! The shape of the desert island: dunes, a level pan for the pillars, a bay, and a spit beside it.

use std::f32::consts::PI;

use fastnoise_lite::FastNoiseLite;
use glam::{FloatExt, Vec2};

use super::Obstacle;
use crate::scene::HeightField;

pub const PILLAR_CIRCLE: Vec2 = Vec2::new(14.0, 46.0);
pub const WELL: Vec2 = Vec2::new(0.0, 90.0);
/// A tongue of sand that runs out along the bay's western side.
pub const SPIT: Obstacle = Obstacle { ends: [Vec2::new(-42.0, 62.0), Vec2::new(-17.0, 110.0)], radius: 7.0 };

const WIDTH: f32 = 256.0;
const CELLS: usize = 1024;
const BAY: Vec2 = Vec2::new(10.0, 108.0);
/// The way the wind blows, as in the sand's shader.
const WIND: Vec2 = Vec2::new(0.94, 0.342);
const PAN_HEIGHT: f32 = 1.5;

pub fn ground() -> HeightField {
    let mut source = FastNoiseLite::with_seed(7);
    source.set_frequency(Some(1.0));
    // Everything but the crests is broad, so the noise is sampled coarsely and interpolated.
    let layer = |size: f32, shift: f32| {
        HeightField::from_fn(WIDTH, 256, |it| source.get_noise_2d(it.x / size + shift, it.y / size))
    };
    let [coast, bends, wiggles, swells] = [layer(70.0, 3.0), layer(85.0, 17.0), layer(31.0, 29.0), layer(60.0, 41.0)];
    HeightField::from_fn(WIDTH, CELLS, |point| {
        let [coast, bend, wiggle, swell] = [&coast, &bends, &wiggles, &swells].map(|layer| layer.height_at(point));
        let island = smooth_min(104.0 + 6.0 * coast - point.length(), point.distance(BAY) - 33.0 + 2.0 * wiggle, 12.0);
        let inland = -smooth_min(-island, SPIT.distance(point) + wiggle, 8.0);
        let from_pan = point.distance(PILLAR_CIRCLE) + 3.0 * coast;

        let downwind = point.dot(WIND);
        let great = dune(downwind / 43.0 + 0.36 * bend + 0.055 * wiggle + 0.1) * (5.6 + 2.2 * swell);
        let lesser =
            dune((downwind + 0.35 * point.perp_dot(WIND)) / 19.0 - 0.5 * swell + 0.12 * wiggle) * (0.9 - 0.6 * bend);
        let dunes = great + lesser * ease(3.5, 0.5, great) + 2.5 * ease(30.0, 100.0, island);
        let rise = ease(6.0, 34.0, island) * ease(13.0, 42.0, from_pan);
        // The sea must be too deep to see through where the field ends.
        let drop_off = 8.0 * ease(WIDTH / 2.0 - 11.0, WIDTH / 2.0, point.abs().max_element());
        let shoal = -0.55 - 0.02 * (point.distance(WELL) - 4.0).max(0.0).powi(2);
        -smooth_min(-beach(inland), -shoal, 0.5) - drop_off + dunes * rise + 0.1 * wiggle * ease(0.0, 10.0, inland)
    })
}

/// The height of the shore this many metres inland: it levels off above the water and falls away below.
fn beach(inland: f32) -> f32 {
    if inland > 0.0 {
        PAN_HEIGHT * (1.0 - (-inland / 11.0).exp())
    } else {
        inland * (PAN_HEIGHT / 11.0 - inland * 0.006)
    }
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

/// From 0 at `from` to 1 at `to`, level at both ends.
fn ease(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// The lesser of two values, rounded off where they are within `width` of each other.
fn smooth_min(one: f32, other: f32, width: f32) -> f32 {
    one.min(other) - (width - (one - other).abs()).max(0.0).powi(2) / (4.0 * width)
}
