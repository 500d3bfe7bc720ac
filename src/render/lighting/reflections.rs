//! Reflections of the scene in smooth opaque surfaces. Each pixel samples its GGX lobe once and marches that ray across
//! the depth buffer (SSR, after Stachowiak 2015, "Stochastic Screen-Space Reflections"). A ray that finds nothing on
//! screen is traced through the BVH of the GI, where there is one. A bilateral filter and TAA then remove the noise.

use super::deferred::Lighting;
use crate::{
    gpu::{ImageDesc, Sampler, shaders},
    graph::{Image, KeptImage},
    render::{
        context::{FrameContext, HDR_FORMAT},
        geometry::gbuffer::GBuffer,
    },
};

/// Over those of water, whose waves hide what a long stride misses.
const EXTRA_STEPS: u32 = 8;

#[derive(Default)]
pub struct Reflections {
    /// The last frame's lit opaque scene, which is what rays find: this frame's cannot be lit without them.
    history: Option<KeptImage>,
}

pub struct Traced {
    /// As `lighting/screen_space.glsl` reads it.
    pub image: Image,
    history: Image,
}

impl Reflections {
    pub fn is_active(&self) -> bool {
        self.history.is_some()
    }

    pub fn trace(
        &mut self,
        cx: &mut FrameContext<'_>,
        gbuffer: &GBuffer,
        lighting: &Lighting,
        has_smooth: bool,
    ) -> Option<Traced> {
        let Some(block) = cx.settings.reflection_block.filter(|_| has_smooth) else {
            self.history = None;
            return None;
        };
        let desc = ImageDesc::new(cx.view.lens.size, HDR_FORMAT);
        self.history.take_if(|history| history.desc() != desc);
        let has_history = self.history.is_some() && !cx.view.moment.is_cut();
        let history = cx.graph.kept_image(self.history.get_or_insert_with(|| KeptImage::new("ssr.history", desc)));
        let [mut noisy, mut guide] = ["ssr.noisy", "ssr.guide"].map(|name| cx.screen_image(name, block, HDR_FORMAT));
        let mut image = cx.screen_image("ssr", 1, HDR_FORMAT);
        cx.graph
            .fullscreen("ssr.trace", &shaders::SSR_TRACE_FRAG)
            .with(|pass| lighting.bind(pass))
            .read("depth", &gbuffer.depth)
            .read("normal", &gbuffer.normal)
            .sample("history", &history, Sampler::Linear)
            .constants(&u32::from(has_history))
            .specialize("BLOCK", block)
            .specialize("STEPS", cx.settings.ssr_steps + EXTRA_STEPS)
            .color(&mut noisy)
            .color(&mut guide)
            .fill();
        cx.graph
            .fullscreen("ssr.filter", &shaders::SSR_FILTER_FRAG)
            .with(|pass| cx.view.bind(pass))
            .read("depth", &gbuffer.depth)
            .read("normal", &gbuffer.normal)
            .read("noisy", &noisy)
            .read("guide", &guide)
            .specialize("BLOCK", block)
            .color(&mut image)
            .fill();
        Some(Traced { image, history })
    }
}

impl Traced {
    /// Keeps the lit scene for the next frame's rays.
    pub fn remember(mut self, cx: &mut FrameContext<'_>, color: &Image) {
        cx.graph
            .fullscreen("ssr.keep", &shaders::COMMON_COPY_FRAG)
            .read("source", color)
            .color(&mut self.history)
            .fill();
    }
}
