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
    /// Creates the G-buffer and draws the opaque objects of the standard shading into it.
    pub fn draw_objects(cx: &mut FrameContext<'_>, objects: &Visible) -> Self {
        let mut gbuffer = Self {
            albedo: cx.screen_image("gbuffer.albedo", 1, Format::R8G8B8A8_SRGB),
            normal: cx.screen_image("gbuffer.normal", 1, Format::R8G8B8A8_UNORM),
            depth: cx.screen_image("gbuffer.depth", 1, Format::D32_SFLOAT),
        };
        let standard = &objects.opaque[0];
        gbuffer.begin(cx, objects, standard).cleared_depth(&mut gbuffer.depth).draw(standard.draws.iter().cloned());
        gbuffer
    }

    /// Draws the other opaque objects, and returns the share of indirect light that their occlusion maps take. They
    /// come last, so that no other pass needs that attachment.
    pub fn draw_extended(&mut self, cx: &mut FrameContext<'_>, objects: &Visible) -> Option<Image> {
        let groups = Some(&objects.opaque[1..]).filter(|groups| !groups.is_empty())?;
        let mut occlusion = cx.screen_image("gbuffer.occlusion", 1, Format::R8_UNORM);
        for (index, group) in groups.iter().enumerate() {
            self.begin(cx, objects, group)
                .with(|pass| if index == 0 { pass.cleared_color(&mut occlusion) } else { pass.color(&mut occlusion) })
                .depth(&mut self.depth)
                .draw(group.draws.iter().cloned());
        }
        objects.has_occlusion_maps.then_some(occlusion)
    }

    fn begin<'g>(&mut self, cx: &'g mut FrameContext<'_>, objects: &Visible, group: &DrawGroup) -> Pass<'g, Graphics> {
        let pass = group.shading.begin(cx.graph, "gbuffer.objects", SurfacePass::GBuffer, cx.settings);
        self.attach_colors(objects.streams.bind(cx.view.bind(pass)))
    }

    /// Makes the G-buffer the target of a further pass, whose fragment shader includes `common/gbuffer_out.glsl`.
    pub fn attach<'g>(&mut self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        self.attach_colors(pass).depth(&mut self.depth)
    }

    fn attach_colors<'g>(&mut self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        pass.color(&mut self.albedo).color(&mut self.normal)
    }
}
