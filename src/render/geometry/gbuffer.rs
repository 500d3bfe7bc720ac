//! The G-buffer: depth, and eight bytes a pixel that `common/surface.glsl` lays out.

use super::objects::{Visible, shading::DrawGroup};
use crate::{
    gpu::Format,
    graph::{Graphics, Image, Pass},
    render::context::FrameContext,
    scene::SurfacePass,
};

/// Only depth is cleared. Where it stays zero the colours are undefined, and nothing may read them.
pub struct GBuffer {
    pub albedo: Image,
    pub normal: Image,
    pub depth: Image,
}

impl GBuffer {
    /// Creates the G-buffer and draws the opaque objects into it.
    pub fn draw_objects(cx: &mut FrameContext<'_>, objects: &Visible) -> Self {
        let mut gbuffer = Self {
            albedo: cx.screen_image("gbuffer.albedo", 1, Format::R8G8B8A8_SRGB),
            normal: cx.screen_image("gbuffer.normal", 1, Format::R8G8B8A8_UNORM),
            depth: cx.screen_image("gbuffer.depth", 1, Format::D32_SFLOAT),
        };
        for (index, DrawGroup { shading, draws }) in objects.opaque.iter().enumerate() {
            shading
                .begin(cx.graph, "gbuffer.objects", SurfacePass::GBuffer, cx.settings)
                .with(|pass| cx.view.bind(pass))
                .instances(&objects.instances)
                .with(|pass| gbuffer.attach_colors(pass))
                .with(
                    |pass| {
                        if index == 0 { pass.cleared_depth(&mut gbuffer.depth) } else { pass.depth(&mut gbuffer.depth) }
                    },
                )
                .draw(draws.iter().cloned());
        }
        gbuffer
    }

    /// Makes the G-buffer the target of a further pass, whose fragment shader includes `common/gbuffer_out.glsl`.
    pub fn attach<'g>(&mut self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        self.attach_colors(pass).depth(&mut self.depth)
    }

    fn attach_colors<'g>(&mut self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        pass.color(&mut self.albedo).color(&mut self.normal)
    }
}
