//! The Gerstner waves of a body of water, and the texture of its ripples and foam.

use std::{f32::consts::TAU, sync::Arc};

use fastrand::Rng;
use glam::{UVec2, Vec2, Vec4};

use crate::{
    gpu::{self, Device, Texture},
    render::resources::{
        pictures,
        tiling_noise::{Grid, to_bytes},
    },
    scene::Water,
};

const GRAVITY: f32 = 9.81;
/// Each wave's length as a share of the longest, and its angle from the wind in radians. No two lengths are
/// in a simple ratio, so the sea never repeats.
const SPECTRUM: [(f32, f32); 8] = [
    (1.0, 0.0),
    (0.741, 0.47),
    (0.538, -0.52),
    (0.397, 0.21),
    (0.283, -0.87),
    (0.207, 0.93),
    (0.149, -0.26),
    (0.107, 0.6),
];
/// Waves steeper than this, as height over length, would fold over.
const MAX_STEEPNESS: f32 = 0.055;
const RIPPLE_SIZE: usize = 256;

/// As `water/body.glsl` reads them. Their heights add up to a significant wave height of `wave_height`.
pub(super) fn waves(water: &Water, time: f64) -> [Vec4; SPECTRUM.len()] {
    let wavelength = water.wavelength.max(0.01);
    let deviation = (SPECTRUM.iter().map(|(share, _)| share * share).sum::<f32>() / 2.0).sqrt();
    let longest_amplitude = water.wave_height.min(MAX_STEEPNESS * wavelength) / (4.0 * deviation);
    SPECTRUM.map(|(share, angle)| {
        let number = TAU / (wavelength * share);
        let vector = water.direction.normalize_or(Vec2::X).rotate(Vec2::from_angle(angle)) * number;
        let phase = (f64::from(angle * 40.0) - f64::from((GRAVITY * number).sqrt()) * time) % std::f64::consts::TAU;
        Vec4::new(vector.x, vector.y, longest_amplitude * share, phase as f32)
    })
}

/// As `water/surface.frag` reads it. The slopes are those of many small waves that run roughly along X.
pub(super) fn ripple_map(device: &Arc<Device>) -> gpu::Result<Texture> {
    let rng = &mut Rng::with_seed(3);
    let sines: [f32; RIPPLE_SIZE] = std::array::from_fn(|index| (index as f32 / RIPPLE_SIZE as f32 * TAU).sin());
    let mut slopes = [(); 2].map(|()| vec![0.0; RIPPLE_SIZE * RIPPLE_SIZE]);
    for _ in 0..90 {
        let way = Vec2::from_angle((rng.f32() - rng.f32()) * 1.5);
        // Whole numbers of waves, so that it tiles. Negative ones wrap round to the same phases.
        let ([across, down], phase) =
            ((way * 4.0 * 8_f32.powf(rng.f32())).round().as_ivec2().to_array(), rng.i32(0..256));
        for (index, sine) in (0..slopes[0].len()).map(|index| {
            let (x, y) = ((index % RIPPLE_SIZE) as i32, (index / RIPPLE_SIZE) as i32);
            (index, sines[(x * across + y * down + phase) as usize % RIPPLE_SIZE])
        }) {
            slopes[0][index] += way.x * sine;
            slopes[1][index] += way.y * sine;
        }
    }
    let grid = Grid { side: RIPPLE_SIZE as i32, is_flat: true };
    let (along, aside) = (to_bytes(&slopes[0], 0.2), to_bytes(&slopes[1], 0.14));
    let (broad, fine) = (to_bytes(&grid.worley(9, rng), 0.2), to_bytes(&grid.worley(31, rng), 0.2));
    // Pushed about by the ripples, the cells lose their straight edges.
    let warped = |index: usize| {
        let [x, y] = [(index, &along), (index / RIPPLE_SIZE, &aside)]
            .map(|(at, by)| (at + usize::from(by[index]) / 36) % RIPPLE_SIZE);
        y * RIPPLE_SIZE + x
    };
    let texels: Vec<_> =
        (0..along.len()).map(|index| [along[index], aside[index], broad[warped(index)], fine[index]]).collect();
    pictures::upload(
        device,
        "water.ripples",
        UVec2::splat(RIPPLE_SIZE as u32),
        &[texels],
        pictures::Content::Linear,
        false,
    )
}

#[test]
fn the_drawn_sea_has_that_height_too_and_reaches_the_horizon() {
    use glam::Vec3;

    use crate::render::testing::{drawn_points, plain};
    let mut scene = plain(Vec3::new(0.0, 43.0, 0.0), Vec3::new(1.0, 0.0, 10.0));
    scene.waters = vec![Water { level: 3.0, wave_height: 1.0, wavelength: 32.0, ..Water::default() }];
    // One view holds only a few groups of waves.
    let view_from = |x: f32| {
        let mut moved = scene.clone();
        (moved.camera.eye.x, moved.camera.target.x) = (x, x);
        drawn_points(&moved, UVec2::splat(64), true)
    };
    let heights: Vec<_> =
        [0.0, 300.0, 700.0, 1300.0].into_iter().flat_map(view_from).map(|it| it.unwrap().y - 3.0).collect();
    let deviation = (heights.iter().map(|height| height * height).sum::<f32>() / heights.len() as f32).sqrt();
    assert!((4.0 * deviation - 1.0).abs() < 0.2, "{deviation}");

    scene.camera.target.y = 43.0;
    let is_sea: Vec<_> = drawn_points(&scene, UVec2::splat(128), true).iter().map(Option::is_some).collect();
    assert_eq!(is_sea, [[false; 64 * 128], [true; 64 * 128]].concat());
}

#[test]
fn waves_have_the_height_asked_for_and_the_speed_of_deep_water() {
    let water = Water { wave_height: 0.8, wavelength: 30.0, ..Water::default() };
    let (now, rng) = (waves(&water, 0.0), &mut Rng::with_seed(1));
    let height =
        |point: Vec2| now.iter().map(|wave| wave.z * (wave.x * point.x + wave.y * point.y + wave.w).cos()).sum::<f32>();
    let variance = (0..20_000).map(|_| height(Vec2::new(rng.f32(), rng.f32()) * 900.0).powi(2)).sum::<f32>() / 20_000.0;
    assert!((4.0 * variance.sqrt() - 0.8).abs() < 0.02);
    // A wave of 30 m takes 4.38 s to pass.
    assert!((waves(&water, 4.383 / 4.0)[0].w - now[0].w + TAU / 4.0).abs() < 0.01);
}
