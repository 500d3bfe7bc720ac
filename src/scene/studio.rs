//! A photographer's studio, as a skybox.

use std::{
    f32::consts::{PI, TAU},
    sync::{Arc, LazyLock},
};

use glam::{UVec2, Vec2, Vec3};

use super::{Panorama, Picture, Skybox};

const SIZE: UVec2 = UVec2::new(512, 256);
/// The walls and the floor, and what the ceiling has over them.
const BACKDROP: Vec3 = Vec3::new(0.228, 0.24, 0.26);
const CEILING: f32 = 0.4;

/// Where each is, the tangents of half its width and height, and its radiance: the key, the fill, two rims, and a
/// reflector for upright metal to show. None is below the horizon, where the backdrop is seen.
const SOFTBOXES: [(Vec3, Vec2, Vec3); 5] = [
    (Vec3::new(-0.6, 1.0, 0.7), Vec2::new(0.42, 0.3), Vec3::new(3.0, 2.9, 2.7)),
    (Vec3::new(1.0, 0.5, 0.35), Vec2::new(0.25, 0.36), Vec3::new(1.7, 1.78, 1.95)),
    (Vec3::new(0.1, 0.9, -1.0), Vec2::new(0.6, 0.14), Vec3::splat(3.0)),
    (Vec3::new(-1.0, 0.45, -0.15), Vec2::new(0.1, 0.3), Vec3::splat(2.5)),
    (Vec3::new(-0.1, 0.3, 1.0), Vec2::new(0.7, 0.2), Vec3::splat(0.6)),
];

impl Skybox {
    /// Softboxes over a middle-grey backdrop, to show a model by. The key light is above, to the left and in front,
    /// toward (-0.6, 1, 0.7). It casts no sharp shadow, so put a [`Sun`](super::Sun) there for one.
    pub fn studio() -> Self {
        static PANORAMA: LazyLock<Arc<Panorama>> = LazyLock::new(|| {
            let light = (0..SIZE.element_product()).map(|index| {
                let uv = (UVec2::new(index % SIZE.x, index / SIZE.x).as_vec2() + 0.5) / SIZE.as_vec2();
                let ((sin, cos), (level, up)) = (((uv.x - 0.5) * TAU).sin_cos(), (uv.y * PI).sin_cos());
                radiance(Vec3::new(sin * level, up, -cos * level))
            });
            let picture = Picture::from_radiance("studio", SIZE, light).expect("it has a texel for each place");
            Arc::new(Panorama::Equirectangular(picture.into()))
        });
        Self { panorama: PANORAMA.clone(), luminance: None }
    }
}

fn radiance(direction: Vec3) -> Vec3 {
    let softbox = |(place, half_size, radiance): (Vec3, Vec2, Vec3)| {
        let (toward, right) = (place.normalize(), place.cross(Vec3::Y).normalize());
        let on_it = Vec2::new(direction.dot(right), direction.dot(right.cross(toward))).abs();
        let from_middle = on_it / (half_size * direction.dot(toward).max(1e-3));
        radiance * from_middle.map(|it| smoothstep(1.15, 0.85, it)).element_product()
    };
    BACKDROP * (1.0 + CEILING * smoothstep(0.25, 0.9, direction.y)) + SOFTBOXES.map(softbox).iter().sum::<Vec3>()
}

fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
