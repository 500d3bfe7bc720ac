//! Writing to the frame's target, which may be a window's image.

use glam::Vec2;

use crate::{
    gpu::{Format, Sampler, shaders},
    graph::{Graph, Graphics, Image, Pass},
    shader_struct,
};

shader_struct! {
    struct Area { corner: Vec2, size: Vec2 }
}

/// Stretches a finished picture over the part of `target` that has this corner and size, as shares of it.
pub fn resize(graph: &mut Graph, target: &mut Image, picture: &Image, [corner, size]: [Vec2; 2]) {
    graph
        .fullscreen("resize", &shaders::PRESENT_RESIZE_FRAG)
        .sample("picture", picture, Sampler::Linear)
        .constants(&Area { corner, size })
        .with(|pass| attach(pass, target))
        .fill();
}

/// Attaches the target of a shader that includes `common/output.glsl`.
pub fn attach<'g>(pass: Pass<'g, Graphics>, target: &mut Image) -> Pass<'g, Graphics> {
    let encodes =
        matches!(target.desc().format, Format::B8G8R8A8_SRGB | Format::R8G8B8A8_SRGB | Format::A8B8G8R8_SRGB_PACK32);
    pass.specialize("TARGET_ENCODES", encodes).color(target)
}
