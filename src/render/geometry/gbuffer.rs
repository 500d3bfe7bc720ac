//! The G-buffer: depth, and eight bytes a pixel that `common/surface.glsl` lays out.

use super::objects::{
    OpaqueDraws,
    shading::{DrawGroup, Shading},
};
use crate::{
    gpu::{Format, shaders},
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
    pub fn draw_objects(cx: &mut FrameContext<'_>, objects: &mut OpaqueDraws) -> Self {
        let mut gbuffer = Self {
            albedo: cx.screen_image("gbuffer.albedo", 1, Format::R8G8B8A8_UNORM),
            normal: cx.screen_image("gbuffer.normal", 1, Format::R8G8B8A8_UNORM),
            depth: cx.screen_image("gbuffer.depth", 1, Format::D32_SFLOAT),
        };
        let DrawGroup { shading, draws } = objects.groups.remove(0);
        let pass = shading.begin(cx.graph, "gbuffer.objects", SurfacePass::GBuffer, cx.settings);
        gbuffer.attach_colors(objects.streams.bind(cx.view.bind(pass))).cleared_depth(&mut gbuffer.depth).draw(draws);
        gbuffer
    }

    /// Draws more opaque objects. Unless all have the standard shading, `occlusion` gets the share of indirect light that
    /// their maps take. Those come last in the early phase, so that terrain and grass need not attach it.
    pub fn draw_more(
        &mut self,
        cx: &mut FrameContext<'_>,
        name: &str,
        objects: OpaqueDraws,
        occlusion: &mut Option<Image>,
    ) {
        for DrawGroup { shading, draws } in objects.groups {
            let is_first = occlusion.is_none() && shading != Shading::Standard;
            if is_first {
                *occlusion = Some(cx.screen_image("gbuffer.occlusion", 1, Format::R8_UNORM));
            }
            let pass = match (&shading, &occlusion) {
                (Shading::Standard, Some(_)) => cx
                    .graph
                    .graphics(
                        name.to_owned(),
                        &[&shaders::OBJECTS_MESH_VERT, &shaders::OBJECTS_GBUFFER_OVER_EXTENDED_FRAG],
                    )
                    .specialize("DECODES_LATE", cx.settings.decodes_late()),
                _ => shading.begin(cx.graph, name, SurfacePass::GBuffer, cx.settings),
            };
            let pass = self.attach(objects.streams.bind(cx.view.bind(pass)));
            match occlusion {
                Some(image) if is_first => pass.cleared_color(image).draw(draws),
                Some(image) => pass.color(image).draw(draws),
                None => pass.draw(draws),
            }
        }
    }

    /// Makes the G-buffer the target of a further pass, whose fragment shader includes `common/gbuffer_out.glsl`.
    pub fn attach<'g>(&mut self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        self.attach_colors(pass).depth(&mut self.depth)
    }

    fn attach_colors<'g>(&mut self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        pass.color(&mut self.albedo).color(&mut self.normal)
    }
}
