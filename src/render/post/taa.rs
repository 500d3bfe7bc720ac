//! Temporal anti-aliasing (TAA), after Karis 2014, "High Quality Temporal Supersampling". The view supplies the jitter.

use super::motion_vectors::Motion;
use crate::{
    gpu::{ImageDesc, Sampler, shaders},
    graph::Image,
    render::{
        context::{FrameContext, HDR_FORMAT},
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
}

impl Taa {
    /// Returns `color` itself where the settings have no TAA.
    pub fn resolve(&mut self, cx: &mut FrameContext<'_>, color: &Image, motion: &Motion<'_>) -> Image {
        let FrameContext { view, settings, .. } = *cx;
        if !settings.is_temporal() || settings.upscales() {
            *self = Self::default();
            return color.clone();
        }
        let desc = ImageDesc::new(view.lens.size, HDR_FORMAT);
        let Accumulation { previous, mut next, fresh } = self.history.add(cx.graph, "taa", desc, &view.moment);
        motion
            .begin(cx, "taa", &shaders::POST_TAA_FRAG)
            .read("color", color)
            .sample("history", &previous, Sampler::Linear)
            .constants(&Blend { fresh, is_live: view.moment.is_live.into() })
            .color(&mut next)
            .fill();
        next
    }
}
