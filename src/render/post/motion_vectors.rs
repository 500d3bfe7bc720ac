//! Motion vectors. TAA and the upscaler work them out at the pixels that they need; custom passes get an image.

use crate::{
    gpu::{Format, ImageDesc, Shader, shaders},
    graph::{Graph, Graphics, Image, Pass},
    render::{
        context::FrameContext,
        geometry::{gbuffer::GBuffer, objects::motion::MotionDraws},
        view::ViewBinding,
    },
};

/// What tells where each pixel was in the last frame.
pub struct Motion<'a> {
    pub gbuffer: GBuffer,
    /// With the water in it too.
    pub depth: Image,
    pub objects: &'a MotionDraws,
    pub translucency: Option<&'a Image>,
}

impl Motion<'_> {
    /// Begins a full-screen pass whose shader includes `post/motion.glsl`.
    pub fn begin<'g>(&self, cx: &'g mut FrameContext<'_>, name: &'static str, shader: &Shader) -> Pass<'g, Graphics> {
        let objects = self.objects.draw(cx.graph, &cx.view.binding, &self.depth);
        cx.view
            .bind(cx.graph.fullscreen(name, shader))
            .read("depth", &self.depth)
            .read("opaque_depth", &self.gbuffer.depth)
            .read("normal", &self.gbuffer.normal)
            .read("object_motion", &objects)
            .read("translucency", self.translucency.unwrap_or(&cx.placeholders.black))
    }
}

pub fn draw(graph: &mut Graph, view: &ViewBinding, depth: &Image, objects: &MotionDraws) -> Image {
    let object_motion = objects.draw(graph, view, depth);
    let mut vectors = graph.image("motion.vectors", ImageDesc::new(depth.size(), Format::R16G16_SFLOAT));
    graph
        .fullscreen("motion.vectors", &shaders::POST_MOTION_VECTORS_FRAG)
        .with(|pass| view.bind(pass))
        .read("depth", depth)
        .read("object_motion", &object_motion)
        .color(&mut vectors)
        .fill();
    vectors
}
