//! Motion vectors as one image, for custom passes. TAA works out the same for itself, at the pixels that it needs.

use crate::{
    gpu::{Format, ImageDesc, shaders},
    graph::{Graph, Image},
    render::{geometry::objects::motion::MotionDraws, view::ViewBinding},
};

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
