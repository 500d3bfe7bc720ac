//! What glass adds to the OIT: a filter for each channel, and refraction of the opaque scene in screen space.
//!
//! The shifts and blurs of a pixel's glass are summed, and applied once to what lies behind all its layers. So every
//! layer keeps its exact order, and one piece of glass does not bend the image of another.

use glam::UVec2;

use crate::{
    gpu::{AddressMode, Sampler, SamplerDesc, shaders},
    graph::{Compute, Draw, Image, Pass},
    render::{
        context::{FrameContext, HDR_FORMAT},
        view::region::Region,
    },
};

/// Enough to blur over a tenth of a 1080-line picture.
const BACKDROP_MIPS: u32 = 8;

pub(super) struct Glass {
    pub region: Region,
    is_rough: bool,
    filters: Image,
    bends: Image,
}

impl Glass {
    pub fn new(cx: &mut FrameContext<'_>, region: Region, is_rough: bool) -> Self {
        let [filters, bends] = ["oit.filters", "oit.bends"].map(|name| cx.screen_image(name, 1, HDR_FORMAT));
        Self { region, is_rough, filters, bends }
    }

    /// Supplies what `oit/sort_glass.comp` writes.
    pub fn bind<'g>(&mut self, pass: Pass<'g, Compute>) -> Pass<'g, Compute> {
        pass.write("filters", &mut self.filters).write("bends", &mut self.bends)
    }

    pub fn composite(&self, cx: &mut FrameContext<'_>, color: &mut Image, depth: &Image, layers: &Image) {
        let graph = &mut *cx.graph;
        let mut backdrop =
            graph.image("oit.backdrop", color.desc().with_mips(if self.is_rough { BACKDROP_MIPS } else { 1 }));
        graph.copy_area("oit.backdrop.0", color.mip(0), backdrop.mip_mut(0), [UVec2::ZERO, color.size()]);
        for mip in 1..backdrop.desc().mips {
            graph
                .fullscreen(format!("oit.backdrop.{mip}"), &shaders::BLOOM_DOWN_FRAG)
                .sample("source", backdrop.mip(mip - 1), Sampler::Linear)
                .color(backdrop.mip_mut(mip))
                .fill();
        }
        let clamped = SamplerDesc::default().with_wrap([AddressMode::CLAMP_TO_EDGE; 2]);
        graph
            .fullscreen("composite.glass", &shaders::OIT_COMPOSITE_GLASS_FRAG)
            .with(|pass| cx.view.bind(pass))
            .read("translucency", layers)
            .read("filters", &self.filters)
            .read("bends", &self.bends)
            .read("depth", depth)
            .sample("backdrop", &backdrop, Sampler::Custom(clamped))
            .color(color)
            .draw([Draw { scissor: Some([self.region.min, self.region.max]), ..Draw::vertices(3) }]);
    }
}
