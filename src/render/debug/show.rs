//! Draws one of the frame's buffers in place of the picture.

use crate::{
    gpu::shaders,
    graph::Image,
    render::{
        context::FrameContext,
        geometry::{gbuffer::GBuffer, sand::Prints},
        present::output,
        settings::Show,
        shadows::sun::SunShadows,
    },
};

pub fn draw(
    cx: &mut FrameContext<'_>,
    target: &mut Image,
    gbuffer: &GBuffer,
    shadows: &SunShadows,
    layers: &Image,
    prints: Option<&Prints>,
) {
    let FrameContext { view, settings, placeholders, .. } = *cx;
    let Some(show) = settings.show else { return };
    let source = match show {
        Show::Albedo => &gbuffer.albedo,
        Show::Normal | Show::Depth | Show::Shadow => &gbuffer.normal,
        Show::Layers => layers,
        Show::Sand => prints.map_or(&placeholders.black, |prints| &prints.image),
    };
    cx.graph
        .fullscreen("show", &shaders::DEBUG_SHOW_FRAG)
        .with(|pass| view.bind(pass))
        .with_optional(|pass| shadows.bind(pass))
        .read("depth", &gbuffer.depth)
        .read("source", source)
        .specialize("SHOW", show as u32)
        .with(|pass| output::attach(pass, target))
        .fill();
}
