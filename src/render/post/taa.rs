//! Temporal anti-aliasing (TAA), after Karis 2014, "High Quality Temporal Supersampling". The view supplies the jitter.

use crate::{
    gpu::{ImageDesc, Sampler, shaders},
    graph::Image,
    render::{
        context::{FrameContext, HDR_FORMAT},
        geometry::objects::motion::MotionDraws,
        view::temporal::{Accumulation, Accumulator},
    },
    shader_struct,
};

shader_struct! {
    struct Blend { fresh: f32, is_live: f32 }
}

#[derive(Default)]
pub struct Taa {
    history: Accumulator,
    last_time: f64,
}

impl Taa {
    /// Returns `color` itself where the settings have no TAA.
    pub fn resolve(
        &mut self,
        cx: &mut FrameContext<'_>,
        color: &Image,
        depth: &Image,
        objects: &MotionDraws,
        translucency: Option<&Image>,
    ) -> Image {
        let FrameContext { scene, view, settings, placeholders, .. } = *cx;
        if !settings.is_temporal() {
            *self = Self::default();
            return color.clone();
        }
        let graph = &mut *cx.graph;
        let motion = objects.draw(graph, &view.binding, depth);
        let is_live = f32::from(std::mem::replace(&mut self.last_time, scene.time) != scene.time);
        let desc = ImageDesc::new(view.lens.size, HDR_FORMAT);
        let Accumulation { previous, mut next, fresh } = self.history.add(graph, "taa", desc, &view.moment);
        graph
            .fullscreen("taa", &shaders::POST_TAA_FRAG)
            .with(|pass| view.bind(pass))
            .read("color", color)
            .read("depth", depth)
            .read("motion", &motion)
            .read("translucency", translucency.unwrap_or(&placeholders.black))
            .sample("history", &previous, Sampler::Linear)
            .constants(&Blend { fresh, is_live })
            .color(&mut next)
            .fill();
        next
    }
}
