//! The sky: a gradient whose colours follow the sun's height, and the ambient light that it gives.

use std::f32::consts::PI;

use glam::Vec3;

use super::view::View;
use crate::{
    gpu::shaders,
    graph::{Buffer, Graph, Image, Pass},
    scene::{Scene, Sun},
    shader_struct,
};

shader_struct! {
    #[derive(Default)]
    pub(super) struct SkyData {
        to_sun: Vec3,
        haze: f32,
        sun: Vec3,
        sea_level: f32,
        zenith: Vec3,
        _pad0: f32,
        horizon_away: Vec3,
        _pad1: f32,
        horizon_sunward: Vec3,
        _pad2: f32,
        glow: Vec3,
        _pad3: f32,
        ambient_level: Vec3,
        _pad4: f32,
        ambient_upward: Vec3,
        _pad5: f32,
        ambient_sunward: Vec3,
        _pad6: f32,
    }
}

/// By the sine of the sun's elevation: the zenith, the horizon away from the sun, the horizon under it,
/// and the glow round it, each in cd/m² for a thousand lux of sun.
const PALETTE: [(f32, [[f32; 3]; 4]); 4] = [
    (-0.15, [[0.3, 0.5, 1.4], [0.9, 1.1, 2.2], [1.6, 1.4, 2.2], [0.0, 0.0, 0.0]]),
    (0.02, [[6.0, 11.0, 30.0], [46.0, 32.0, 42.0], [150.0, 52.0, 16.0], [170.0, 60.0, 14.0]]),
    (0.22, [[3.6, 15.0, 42.0], [74.0, 66.0, 66.0], [185.0, 92.0, 32.0], [150.0, 80.0, 26.0]]),
    (0.65, [[13.0, 36.0, 100.0], [100.0, 125.0, 155.0], [150.0, 160.0, 170.0], [90.0, 85.0, 75.0]]),
];
/// What the ground is taken to reflect where the scene does not say.
const PLAIN_GROUND: Vec3 = Vec3::splat(0.25);
/// A sea level that nothing lies beneath.
const NO_SEA: f32 = -1e30;

pub(super) struct Sky {
    pub data: Buffer<SkyData>,
    pub has_sun: bool,
    /// Whether surfaces mirror the gradient, rather than uniform surroundings.
    pub is_reflected: bool,
    is_drawn: bool,
}

impl Sky {
    pub fn new(graph: &mut Graph, scene: &Scene) -> Self {
        let (environment, exposure) = (&scene.environment, scene.camera.exposure());
        let sun = scene.sun.unwrap_or(Sun { color: Vec3::ZERO, ..Sun::default() });
        let mut data = SkyData {
            to_sun: (-sun.direction).normalize_or(Vec3::Y),
            sun: sun.color * sun.lux * exposure,
            haze: environment.haze,
            sea_level: environment.sea_level.unwrap_or(NO_SEA),
            ..SkyData::default()
        };
        match environment.background {
            Some(color) => (data.zenith, data.ambient_level) = (color, color),
            None => {
                data.paint(sun.lux * exposure / 1000.0, scene.sand.as_ref().map_or(PLAIN_GROUND, |sand| sand.color))
            }
        }
        if let Some(luminance) = environment.ambient {
            (data.ambient_level, data.ambient_upward, data.ambient_sunward) =
                (Vec3::splat(luminance * exposure), Vec3::ZERO, Vec3::ZERO);
        }
        let is_drawn = environment.background.is_none();
        let is_reflected = is_drawn && environment.ambient.is_none();
        Self { data: graph.upload("sky", &[data]), has_sun: scene.sun.is_some(), is_reflected, is_drawn }
    }

    /// Supplies `sky.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("sky", &self.data).switch("HAS_SKY", self.is_drawn)
    }

    /// Fills the pixels that nothing opaque covers.
    pub fn draw(&self, graph: &mut Graph, color: &mut Image, depth: &Image, view: &View) {
        graph
            .fullscreen("sky", &shaders::SKY_FRAG)
            .read("view", &view.data)
            .with(|pass| self.bind(pass))
            .depth_test(depth)
            .color(color)
            .fill();
    }
}

impl SkyData {
    fn paint(&mut self, scale: f32, ground: Vec3) {
        let height = self.to_sun.y;
        let above = PALETTE.partition_point(|(key, _)| *key < height).clamp(1, PALETTE.len() - 1);
        let ((low, low_colors), (high, high_colors)) = (PALETTE[above - 1], PALETTE[above]);
        let blend = ((height - low) / (high - low)).clamp(0.0, 1.0);
        [self.zenith, self.horizon_away, self.horizon_sunward, self.glow] =
            std::array::from_fn(|index| Vec3::from(low_colors[index]).lerp(high_colors[index].into(), blend) * scale);

        let horizon = self.horizon_away.lerp(self.horizon_sunward, 0.3);
        let overhead = self.zenith * 1.6 + horizon * 0.11;
        // Under a high sun, light scattered many times whitens the sky's, and the eye discounts its blue.
        let from_above = overhead.lerp(Vec3::splat(overhead.y), (height - 0.2).clamp(0.0, 0.6));
        let from_below = ground * (from_above + self.sun * height.max(0.0) / PI);
        // Uneven ground lights itself, so some of its light reaches even a surface that faces up.
        self.ambient_level = from_above * 0.5 + from_below * 0.6;
        self.ambient_upward = from_above * 0.5 - from_below * 0.4;
        self.ambient_sunward = (self.horizon_sunward - self.horizon_away).max(Vec3::ZERO) * 0.08;
    }
}
