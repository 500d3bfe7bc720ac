//! Gathers at half size what changes slowly across the picture: the probes' light, and GTAO, which is blurred on the way.

use super::{gi::Gi, gtao};
use crate::{
    gpu::shaders,
    graph::Image,
    render::{
        context::{FrameContext, HDR_FORMAT},
        geometry::gbuffer::GBuffer,
    },
};

/// As `lighting/ambient/lookup.glsl` reads them.
pub struct Ambient {
    /// The occlusion, and what tells one surface from another.
    pub guide: Image,
    pub light: Image,
}

impl Ambient {
    pub fn gather(cx: &mut FrameContext<'_>, gbuffer: &GBuffer, gi: &Gi) -> Option<Self> {
        let occlusion = gtao::trace(cx, gbuffer, gi.spacing);
        if occlusion.is_none() && gi.spacing.is_none() {
            return None;
        }
        let [mut guide, mut light] =
            ["ambient.guide", "ambient.light"].map(|name| cx.screen_image(name, 2, HDR_FORMAT));
        cx.graph
            .fullscreen("ambient", &shaders::AMBIENT_GATHER_FRAG)
            .with(|pass| cx.view.bind(pass))
            .with_optional(|pass| gi.bind(pass))
            .read("depth", &gbuffer.depth)
            .read("normal", &gbuffer.normal)
            .read("occlusion", occlusion.as_ref().unwrap_or(&cx.placeholders.black))
            .specialize("HAS_GTAO", occlusion.is_some())
            .color(&mut guide)
            .color(&mut light)
            .fill();
        Some(Self { guide, light })
    }
}
