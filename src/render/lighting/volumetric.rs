//! Volumetric lighting: the light of lamps that fog scatters toward the eye, marched at reduced size with equi-angular
//! sampling (Kulla and Fajardo 2012, "Importance Sampling Techniques for Path Tracing in Participating Media").

use super::deferred::Lighting;
use crate::{
    gpu::{Blend, shaders},
    graph::Image,
    render::context::{FrameContext, HDR_FORMAT},
};

/// Thinner fog shows no light that could be seen.
const LEAST_DENSITY: f32 = 0.001_5;
/// Only this many lights glow, the nearest.
const MAX_LIGHTS: u32 = 16;

pub fn draw(cx: &mut FrameContext<'_>, color: &mut Image, depth: &Image, lighting: &Lighting) {
    let FrameContext { scene, view, settings, .. } = *cx;
    if scene.lights.is_empty() || scene.environment.fog.is_none_or(|fog| fog.density < LEAST_DENSITY) {
        return;
    }
    let mut in_scatter = cx.screen_image("volumetric", settings.volumetric_block, HDR_FORMAT);
    cx.graph
        .fullscreen("volumetric.trace", &shaders::VOLUMETRIC_TRACE_FRAG)
        .with(|pass| lighting.bind(pass))
        .read("depth", depth)
        .constants(&lighting.lights.visible.min(MAX_LIGHTS))
        .specialize("STEPS", settings.volumetric_steps)
        .specialize("BLOCK", settings.volumetric_block)
        .color(&mut in_scatter)
        .fill();
    cx.graph
        .fullscreen("composite.volumetric", &shaders::VOLUMETRIC_COMPOSITE_FRAG)
        .with(|pass| view.bind(pass))
        .read("depth", depth)
        .read("in_scatter", &in_scatter)
        .specialize("BLOCK", settings.volumetric_block)
        .color(color)
        .blend(Blend::Add)
        .fill();
}
