//! Ambient occlusion from the G-buffer, at half size.

use super::{gbuffer::GBuffer, settings::Settings, view::View};
use crate::{
    gpu::{Format, ImageDesc, shaders},
    graph::{Graph, Image},
};

/// How open each surface is, as `occlusion/lookup.glsl` reads it.
pub(super) fn draw(graph: &mut Graph, gbuffer: &GBuffer, view: &View, settings: &Settings) -> Option<Image> {
    if settings.occlusion_steps == 0 {
        return None;
    }
    let desc = ImageDesc::new(view.lens.size.map(|side| side.div_ceil(2)), Format::R16G16_SFLOAT);
    let (mut noisy, mut openness) = (graph.image("occlusion.noisy", desc), graph.image("occlusion", desc));
    graph
        .fullscreen("occlusion.trace", &shaders::OCCLUSION_TRACE_FRAG)
        .read("view", &view.data)
        .read("depth", &gbuffer.depth)
        .read("normal", &gbuffer.normal)
        .switch("STEPS", settings.occlusion_steps)
        .color(&mut noisy)
        .fill();
    graph.fullscreen("occlusion.blur", &shaders::OCCLUSION_BLUR_FRAG).read("noisy", &noisy).color(&mut openness).fill();
    Some(openness)
}
