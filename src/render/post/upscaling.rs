//! Temporal upscaling: jittered small frames add up to a picture of the output's size, after Yang et al. 2020, "A Survey
//! of Temporal Antialiasing Techniques". It works on the tone-mapped picture, and all that can be is decided at the
//! small size, so that a pixel of the output costs only a few taps.

use glam::{UVec2, Vec2};

use super::motion_vectors::Motion;
use crate::{
    gpu::{Format, ImageDesc, Sampler, shaders},
    graph::Image,
    render::{
        context::FrameContext,
        present::output,
        view::temporal::{Accumulator, CYCLE},
    },
    shader_struct,
};

shader_struct! {
    struct Past { size: Vec2, has_history: u32, has_guide: u32, is_live: u32 }
}

shader_struct! {
    struct Sizes { drawn: Vec2, jitter: Vec2, shown: Vec2 }
}

#[derive(Default)]
pub struct Upscaler {
    history: Accumulator,
    guides: Accumulator,
    is_active: bool,
}

/// The size to draw at. Its width follows from its height, which keeps the shape as near as can be.
pub fn scaled(size: UVec2, scale: f32) -> UVec2 {
    let rows = (size.y as f32 * scale).round().max(1.0);
    UVec2::new((size.x as f32 * (rows / size.y as f32)).round().max(1.0) as u32, rows as u32)
}

/// Enough for a few samples in each pixel of the output.
pub fn frames_to_settle(scale: f32) -> u32 {
    ((CYCLE as f32 / (scale * scale)) as u32).min(4 * CYCLE)
}

impl Upscaler {
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    /// Does nothing unless the settings have upscaling.
    pub fn resolve(&mut self, cx: &mut FrameContext<'_>, target: &mut Image, picture: &Image, motion: &Motion<'_>) {
        if !cx.settings.upscales() && !cx.settings.is_warm_up {
            return *self = Self::default();
        }
        let (graph, view, size) = (&mut *cx.graph, cx.view, target.size());
        let [of_history, of_guide] =
            [ImageDesc::new(size, Format::R8G8B8A8_UNORM), ImageDesc::new(view.lens.size, Format::R32G32B32A32_UINT)];
        let mut history = self.history.add(graph, "upscale", of_history, &view.moment);
        let mut guide = self.guides.add(graph, "upscale.guide", of_guide, &view.moment);
        self.is_active = true;
        motion
            .begin(cx, "upscale.guide", &shaders::UPSCALING_GUIDE_FRAG)
            .read("picture", picture)
            .read("last_guide", &guide.previous)
            .constants(&Past {
                size: size.as_vec2(),
                has_history: history.has_past().into(),
                has_guide: guide.has_past().into(),
                is_live: view.moment.is_live.into(),
            })
            .color(&mut guide.next)
            .fill();
        cx.graph
            .fullscreen("upscale", &shaders::UPSCALING_RESOLVE_FRAG)
            .sample("picture", picture, Sampler::Linear)
            .read("guide", &guide.next)
            .sample("history", &history.previous, Sampler::Linear)
            .constants(&Sizes { drawn: view.lens.size.as_vec2(), jitter: view.matrices.jitter, shown: size.as_vec2() })
            .specialize("IS_BICUBIC", cx.settings.is_detailed)
            .with(|pass| output::attach(pass, target))
            .color(&mut history.next)
            .fill();
    }
}
