//! Tone mapping, which turns light into sRGB, and then FXAA (Lottes 2009).

use crate::{
    gpu::{Format, ImageDesc, Sampler, shaders},
    graph::{Buffer, Image},
    render::{context::FrameContext, present::output},
    scene::{Antialiasing, Tonemap},
};

pub fn draw(cx: &mut FrameContext<'_>, target: &mut Image, color: &Image, bloom: &Image, stops: &Buffer<f32>) {
    let (graph, settings, tonemap) = (&mut *cx.graph, cx.settings, cx.scene.camera.tonemap);
    let bloom = settings.bloom.then_some(bloom);
    let desc = ImageDesc::new(target.size(), Format::R8G8B8A8_UNORM);
    let mut jagged =
        (settings.antialiasing == Antialiasing::Fxaa && !settings.upscales()).then(|| graph.image("tonemapped", desc));
    graph
        .fullscreen("composite.tonemap", &shaders::POST_TONEMAP_FRAG)
        .read("scene", color)
        .sample("bloom", bloom.unwrap_or(color).mip(0), Sampler::Linear)
        .specialize("HAS_BLOOM", bloom.is_some())
        .read("exposure", stops)
        .specialize("IS_FILMIC", tonemap == Tonemap::Filmic)
        .specialize("IS_NEUTRAL", tonemap == Tonemap::PbrNeutral)
        .with(|pass| output::attach(pass, jagged.as_mut().unwrap_or(target)))
        .fill();
    if let Some(jagged) = &jagged {
        graph
            .fullscreen("fxaa", &shaders::POST_FXAA_FRAG)
            .read("texels", jagged)
            .sample("picture", jagged, Sampler::Linear)
            .constants(&desc.size.as_vec2().recip())
            .with(|pass| output::attach(pass, target))
            .fill();
    }
}
