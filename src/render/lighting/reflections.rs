//! Reflections of the scene in smooth opaque surfaces. A ray is drawn from the GGX lobe and marched across the depth
//! buffer (SSR, after Stachowiak 2015, "Stochastic Screen-Space Reflections"). One that finds nothing on screen is traced
//! through the BVH of the GI, where there is one. A bilateral filter and an average over frames then remove the noise.

use super::deferred::Lighting;
use crate::{
    gpu::{Format, ImageDesc, Sampler, shaders},
    graph::{Image, KeptImage},
    render::{
        context::{FrameContext, HDR_FORMAT},
        geometry::gbuffer::GBuffer,
        view::temporal::{Accumulation, Accumulator},
    },
};

/// Over those of water, whose waves hide what a long stride misses.
const EXTRA_STEPS: u32 = 8;

#[derive(Default)]
pub struct Reflections {
    /// The last frame's lit opaque scene, which is what rays find: this frame's cannot be lit without them.
    history: Option<KeptImage>,
    filtered: Accumulator,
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
        if !(cx.settings.reflections && has_smooth) {
            *self = Self::default();
            return None;
        }
        let desc = ImageDesc::new(cx.view.lens.size, HDR_FORMAT);
        self.history.take_if(|history| history.desc() != desc);
        let has_history = self.history.is_some() && !cx.view.moment.is_cut();
        let history = cx.graph.kept_image(self.history.get_or_insert_with(|| KeptImage::new("ssr.history", desc)));
        let has_sharp = cx.settings.sharp_reflections;
        let mut trace = |name, block| {
            let mut rays = cx.screen_image(name, block, Format::R32G32B32A32_UINT);
            cx.graph
                .fullscreen(name, &shaders::SSR_TRACE_FRAG)
                .with(|pass| lighting.bind(pass))
                .read("depth", &gbuffer.depth)
                .read("normal", &gbuffer.normal)
                .sample("history", &history, Sampler::Linear)
                .constants(&u32::from(has_history))
                .specialize("BLOCK", block)
                .specialize("HAS_SHARP_RAYS", has_sharp)
                .specialize("STEPS", cx.settings.ssr_steps + EXTRA_STEPS)
                .cleared_color(&mut rays)
                .fill();
            rays
        };
        let (rays, sharp_rays) = (trace("ssr.trace", 2_u32), has_sharp.then(|| trace("ssr.trace.sharp", 1)));
        let Accumulation { previous, next: mut image, fresh } =
            self.filtered.add(cx.graph, "ssr", desc, &cx.view.moment);
        // Without jitter every frame sends the same rays. Those of the first have no picture to find.
        let fresh = if cx.settings.is_temporal() && cx.view.moment.frames_at_size > 1 { fresh } else { 1.0 };
        cx.graph
            .fullscreen("ssr.filter", &shaders::SSR_FILTER_FRAG)
            .with(|pass| cx.view.bind(pass))
            .read("depth", &gbuffer.depth)
            .read("normal", &gbuffer.normal)
            .read("rays", &rays)
            .read("sharp_rays", sharp_rays.as_ref().unwrap_or(&rays))
            .sample("history", &previous, Sampler::Linear)
            .constants(&fresh)
            .specialize("HAS_SHARP_RAYS", has_sharp)
            .depth_test_hidden(&gbuffer.depth)
            .cleared_color(&mut image)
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
