//! Ground-truth ambient occlusion (GTAO) at half size, after Jimenez et al. 2016, "Practical Real-Time Strategies for
//! Accurate Indirect Occlusion".

use crate::{
    gpu::{Format, shaders},
    graph::Image,
    render::{context::FrameContext, geometry::gbuffer::GBuffer},
};

/// In metres.
const REACH: f32 = 1.6;

/// The unoccluded share of each surface's ambient light, still noisy, and its view depth. Where there are probes it
/// reaches only as far as they are apart, since they see the rest.
pub fn trace(cx: &mut FrameContext<'_>, gbuffer: &GBuffer, probe_spacing: Option<f32>) -> Option<Image> {
    let FrameContext { view, settings, .. } = *cx;
    if settings.gtao_steps == 0 {
        return None;
    }
    let mut noisy = cx.screen_image("gtao", 2, Format::R16G16_SFLOAT);
    cx.graph
        .fullscreen("gtao.trace", &shaders::GTAO_TRACE_FRAG)
        .with(|pass| view.bind(pass))
        .read("depth", &gbuffer.depth)
        .read("normal", &gbuffer.normal)
        .constants(&probe_spacing.map_or(REACH, |spacing| spacing * 1.2))
        .specialize("STEPS", settings.gtao_steps)
        .color(&mut noisy)
        .fill();
    Some(noisy)
}
