//! The G-buffer: depth, and eight bytes a pixel that `common/surface.glsl` lays out.

use super::{objects::Visible, settings::Settings, view::View};
use crate::{
    gpu::{Format, ImageDesc, shaders},
    graph::{Graph, Graphics, Image, Pass},
};

/// Only depth is cleared. Where it stays zero the colours are undefined, and nothing may read them.
pub(super) struct GBuffer {
    pub albedo: Image,
    pub normal: Image,
    pub depth: Image,
}

impl GBuffer {
    /// Creates the G-buffer and draws the opaque objects into it.
    pub fn draw_objects(graph: &mut Graph, view: &View, objects: &Visible, settings: &Settings) -> Self {
        let mut image = |name, format| graph.image(name, ImageDesc::new(view.lens.size, format));
        let mut gbuffer = Self {
            albedo: image("gbuffer.albedo", Format::R8G8B8A8_SRGB),
            normal: image("gbuffer.normal", Format::R8G8B8A8_UNORM),
            depth: image("gbuffer.depth", Format::D32_SFLOAT),
        };
        graph
            .graphics("gbuffer.objects", &[&shaders::OBJECTS_MESH_VERT, &shaders::GBUFFER_FRAG])
            .read("view", &view.data)
            .instances(&objects.instances)
            .switch("DECODES_LATE", settings.decodes_late())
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
        pass.color(&mut self.albedo).color(&mut self.normal)
    }
}
