//! Aerial perspective and height fog. They have no pass of their own: whatever is lit is seen through them, in
//! `environment/fog.glsl`.

use glam::Vec3;

use crate::{
    graph::{Buffer, Pass},
    render::context::FrameContext,
    scene::{Background, Fog},
    shader_struct,
};

/// How aerial perspective takes each colour, relative to green: between the air's molecules and its grey dust.
const AERIAL_SPECTRUM: Vec3 = Vec3::new(0.68, 1.0, 1.6);
/// The rise over which it thins by a factor of e.
const AERIAL_HEIGHT: f32 = 1200.0;

shader_struct! {
    struct FogData { aerial: Vec3, aerial_falloff: f32, density: f32, falloff: f32, level: f32 }
}

/// The participating media.
#[derive(Clone)]
pub struct Media {
    data: Buffer<FogData>,
    is_there: bool,
}

impl Media {
    pub fn new(cx: &mut FrameContext<'_>) -> Self {
        let (environment, clear) = (&cx.scene.environment, Fog { density: 0.0, ..Fog::default() });
        let has_sky = matches!(environment.background, Background::Sky);
        let Fog { density, level, height } = environment.fog.unwrap_or(clear);
        let aerial = if has_sky { AERIAL_SPECTRUM * environment.haze } else { Vec3::ZERO };
        let data = FogData {
            aerial,
            aerial_falloff: AERIAL_HEIGHT.recip(),
            density: density.max(0.0),
            falloff: height.max(1e-3).recip(),
            level,
        };
        Self { data: cx.graph.upload("fog", &[data]), is_there: has_sky || environment.fog.is_some() }
    }

    /// Supplies `environment/fog.glsl`, with the view and the sky.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("fog", &self.data).specialize("HAS_AIR", self.is_there)
    }
}

/// The share of the sun that gets down through the fog to `height`. Most of what it scatters goes on in nearly the same direction.
pub fn sunlight_through(fog: &Fog, to_sun: Vec3, height: f32) -> f32 {
    let above = fog.density.max(0.0) * fog.height * (-(height - fog.level).max(0.0) / fog.height.max(1e-3)).exp();
    0.3 + 0.7 * (-0.25 * above / to_sun.y.max(0.1)).exp()
}
