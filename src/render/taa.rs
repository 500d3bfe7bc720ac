//! Temporal anti-aliasing. The view's jitter and the motion of actors are made elsewhere; this blends the frames.

use super::{
    FrameImages,
    continuity::{Addition, Average},
    lighting::HDR_FORMAT,
    view::View,
};
use crate::{
    gpu::{ImageDesc, Sampler, shaders},
    graph::{Graph, Image},
};

crate::shader_struct! {
 struct Blend { fresh: f32, is_live: f32 }
}

#[derive(Default)]
pub(super) struct Taa {
    average: Average,
    last_time: f64,
}

impl Taa {
    pub fn resolve(
        &mut self,
        graph: &mut Graph,
        images: &FrameImages,
        motion: &Image,
        translucency: &Image,
        view: &View,
    ) -> Image {
        let is_live = f32::from(std::mem::replace(&mut self.last_time, view.time) != view.time);
        let desc = ImageDesc::new(view.lens.size, HDR_FORMAT);
        let Addition { previous, mut next, fresh } = self.average.add(graph, "taa", desc, &view.moment);
        graph
            .fullscreen("taa", &shaders::TAA_FRAG)
            .read("view", &view.data)
            .read("color", &images.color)
            .read("depth", &images.depth)
            .read("motion", motion)
            .read("translucency", translucency)
            .sample("history", &previous, Sampler::Linear)
            .constants(&Blend { fresh, is_live })
            .color(&mut next)
            .fill();
        next
    }
}
