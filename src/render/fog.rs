//! Haze and fog. They have no pass of their own: whatever is lit is seen through them, in `fog.glsl`.

use glam::Vec3;

use crate::{
    graph::{Buffer, Graph, Pass},
    scene::{Background, Fog, Scene},
    shader_struct,
};

/// How haze takes each colour, relative to green: between the air's molecules and its grey dust.
const HAZE_SPECTRUM: Vec3 = Vec3::new(0.68, 1.0, 1.6);
/// The rise over which haze thins by a factor of e.
const HAZE_HEIGHT: f32 = 1200.0;

shader_struct! {
    struct FogData { haze: Vec3, haze_falloff: f32, density: f32, falloff: f32, level: f32 }
}

pub(super) struct Air {
    data: Buffer<FogData>,
    is_there: bool,
}

impl Air {
    pub fn new(graph: &mut Graph, scene: &Scene) -> Self {
        let (environment, clear) = (&scene.environment, Fog { density: 0.0, ..Fog::default() });
        let has_sky = matches!(environment.background, Background::Sky);
        let Fog { density, level, height } = environment.fog.unwrap_or(clear);
        let haze = if has_sky { HAZE_SPECTRUM * environment.haze } else { Vec3::ZERO };
        let data = FogData {
            haze,
            haze_falloff: HAZE_HEIGHT.recip(),
            density: density.max(0.0),
            falloff: height.max(1e-3).recip(),
            level,
        };
        Self { data: graph.upload("fog", &[data]), is_there: has_sky || environment.fog.is_some() }
    }

    /// Supplies `fog.glsl`, with the view and the sky.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("fog", &self.data).switch("HAS_AIR", self.is_there)
    }
}

/// The share of the sun that gets down through the fog to `height`. Most of what it scatters goes on in nearly the same direction.
pub(super) fn sunlight_through(fog: &Fog, to_sun: Vec3, height: f32) -> f32 {
    let above = fog.density.max(0.0) * fog.height * (-(height - fog.level).max(0.0) / fog.height.max(1e-3)).exp();
    0.3 + 0.7 * (-0.25 * above / to_sun.y.max(0.1)).exp()
}
