//! Noise and easing that the generators share.

use std::{f32::consts::TAU, sync::LazyLock};

use fastnoise_lite::FastNoiseLite;
use glam::{Vec2, Vec3};

static SOURCE: LazyLock<FastNoiseLite> = LazyLock::new(|| {
    let mut source = FastNoiseLite::with_seed(3);
    source.set_frequency(Some(1.0));
    source
});

/// From -1 to 1, with features about a unit across.
pub fn noise(point: Vec3) -> f32 {
    SOURCE.get_noise_3d(point.x, point.y, point.z)
}

/// Fractal Brownian motion: octaves of noise, each twice as fine and half as strong.
pub fn fractal(point: Vec3, octaves: i32) -> f32 {
    (0..octaves)
        .map(|octave| noise(point * 2.03_f32.powi(octave) + octave as f32 * 7.3) * 0.6 * 0.5_f32.powi(octave))
        .sum()
}

/// Samples `field` so that the result repeats with each unit of `uv`: round a cylinder one way, and
/// cross-faded the other. A unit is `size` metres long.
pub fn tiling(uv: Vec2, size: f32, field: impl Fn(Vec3) -> f32) -> f32 {
    let (round, v) = (Vec2::from_angle(uv.x * TAU) * size / TAU, uv.y.rem_euclid(1.0));
    let at = |v: f32| field(Vec3::new(round.x, v * size, round.y));
    let share = ease(0.7, 1.0, v);
    if share == 0.0 { at(v) } else { at(v) * (1.0 - share) + at(v - 1.0) * share }
}

/// Smoothstep: from 0 at `from` to 1 at `to`, level at both ends.
pub fn ease(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// The fine relief of weathered sandstone, in metres: bedding, pits, grain and a few cracks.
pub fn weathering(point: Vec3) -> f32 {
    let bedding = noise(point * Vec3::new(0.7, 13.0, 0.7) + noise(point * 1.5) * 0.4);
    let pits = ease(0.45, 0.85, noise(point * 17.0)) * ease(-0.3, 0.6, noise(point * 1.7 + 4.0));
    let cracks = ease(0.03, 0.0, fractal(point * 0.8 + 9.0, 4).abs()) * ease(0.05, 0.5, noise(point * 0.9 + 2.0));
    0.0035 * bedding + 0.007 * fractal(point * 5.0, 4) - 0.005 * pits - 0.007 * cracks
}

/// How much lighter or darker sandstone is here, about 1. `relief` is its [`weathering`].
pub fn staining(point: Vec3, relief: f32) -> f32 {
    1.0 + 0.16 * fractal(point * Vec3::new(0.5, 3.5, 0.5), 3) + 0.12 * fractal(point * 2.2 + 5.0, 3) + 22.0 * relief
}
