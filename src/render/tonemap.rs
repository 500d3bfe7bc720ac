//! The end of the frame: light becomes sRGB, and edges are smoothed.

use glam::Vec2;

use super::settings::Settings;
use crate::{
    gpu::{Format, ImageDesc, Sampler, shaders},
    graph::{Graph, Graphics, Image, Pass},
    scene::{Antialiasing, Tonemap},
    shader_struct,
};

shader_struct! {
    struct Area { corner: Vec2, size: Vec2 }
}

pub(super) fn draw(
    graph: &mut Graph,
    target: &mut Image,
    color: &Image,
    bloom: Option<&Image>,
    tonemap: Tonemap,
    settings: &Settings,
) {
    let desc = ImageDesc::new(target.size(), Format::R8G8B8A8_UNORM);
    let mut jagged = (settings.antialiasing == Antialiasing::Fxaa).then(|| graph.image("tonemapped", desc));
    graph
        .fullscreen("composite.tonemap", &shaders::TONEMAP_FRAG)
        .read("scene", color)
        .sample("bloom", bloom.unwrap_or(color).mip(0), Sampler::Linear)
        .switch("HAS_BLOOM", bloom.is_some())
        .switch("IS_FILMIC", tonemap == Tonemap::Filmic)
        .with(|pass| output(pass, jagged.as_mut().unwrap_or(target)))
        .fill();
    if let Some(jagged) = &jagged {
        graph
            .fullscreen("fxaa", &shaders::FXAA_FRAG)
            .sample("picture", jagged, Sampler::Linear)
            .with(|pass| output(pass, target))
            .fill();
    }
}

/// Stretches a finished picture over the part of `target` that has this corner and size, as shares of it.
pub(super) fn resize(graph: &mut Graph, target: &mut Image, picture: &Image, [corner, size]: [Vec2; 2]) {
    graph
        .fullscreen("resize", &shaders::RESIZE_FRAG)
        .sample("picture", picture, Sampler::Linear)
        .constants(&Area { corner, size })
        .with(|pass| output(pass, target))
        .fill();
}

/// Attaches the target of a shader that includes `common/output.glsl`.
pub(super) fn output<'g>(pass: Pass<'g, Graphics>, target: &mut Image) -> Pass<'g, Graphics> {
    let encodes =
        matches!(target.desc().format, Format::B8G8R8A8_SRGB | Format::R8G8B8A8_SRGB | Format::A8B8G8R8_SRGB_PACK32);
    pass.switch("TARGET_ENCODES", encodes).color(target)
}
