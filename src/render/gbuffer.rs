//! The G-buffer: depth, and twelve bytes a pixel that `common/surface.glsl` lays out.

use super::{objects::Visible, view::View};
use crate::{
    gpu::{Format, ImageDesc, shaders},
    graph::{Graph, Graphics, Image, Pass},
};

/// Only depth is cleared. Where it stays zero the colours are undefined, and nothing may read them.
pub(super) struct GBuffer {
    pub albedo: Image,
    pub normal: Image,
    pub emission: Image,
    pub depth: Image,
    /// Lighting skips the emission target if nothing can have lit it.
    pub has_emission: bool,
}

impl GBuffer {
    /// Creates the G-buffer and draws the opaque objects into it.
    pub fn draw_objects(graph: &mut Graph, view: &View, objects: &Visible) -> Self {
        let mut image = |name, format| graph.image(name, ImageDesc::new(view.lens.size, format));
        let mut gbuffer = Self {
            albedo: image("gbuffer.albedo", Format::R8G8B8A8_SRGB),
            normal: image("gbuffer.normal", Format::R8G8B8A8_UNORM),
            emission: image("gbuffer.emission", Format::B10G11R11_UFLOAT_PACK32),
            depth: image("gbuffer.depth", Format::D32_SFLOAT),
            has_emission: objects.has_emission,
        };
        graph
            .graphics("gbuffer.objects", &[&shaders::OBJECTS_MESH_VERT, &shaders::GBUFFER_FRAG])
            .read("view", &view.data)
            .instances(&objects.instances)
            .with(|pass| gbuffer.attach_colors(pass))
            .cleared_depth(&mut gbuffer.depth)
            .draw(objects.opaque.iter().cloned());
        gbuffer
    }

    /// Makes the G-buffer the target of a further pass, whose fragment shader includes `common/gbuffer_out.glsl`.
    pub fn attach<'g>(&mut self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        self.attach_colors(pass).depth(&mut self.depth)
    }

    fn attach_colors<'g>(&mut self, pass: Pass<'g, Graphics>) -> Pass<'g, Graphics> {
        pass.color(&mut self.albedo).color(&mut self.normal).color(&mut self.emission)
    }
}
