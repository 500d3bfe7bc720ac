//! Bloom: the picture is halved down a mip chain and blended back up it, with no threshold. After Jimenez 2014,
//! "Next Generation Post Processing in Call of Duty: Advanced Warfare".

use crate::{
    gpu::{Blend, ImageDesc, Sampler, shaders},
    graph::Image,
    render::context::{FrameContext, HDR_FORMAT},
};

/// The smallest level is about this many texels high, so the glow spans the same share of any picture.
const SMALLEST_HEIGHT: u32 = 8;

/// Returns the chain, whose first level holds the glow at half size.
pub fn draw(cx: &mut FrameContext<'_>, color: &Image) -> Image {
    let graph = &mut *cx.graph;
    let half = ImageDesc::new(color.desc().mip_size(1), HDR_FORMAT);
    let mips = (half.size.y / SMALLEST_HEIGHT).max(1).ilog2() + 1;
    let mut chain = graph.image("bloom", half.with_mips(mips));
    for mip in 0..mips {
        let source = if mip == 0 { color.mip(0) } else { chain.mip(mip - 1) };
        graph
            .fullscreen(format!("bloom.down.{mip}"), &shaders::BLOOM_DOWN_FRAG)
            .sample("source", source, Sampler::Linear)
            .specialize("IS_FIRST", mip == 0)
            .color(chain.mip_mut(mip))
            .fill();
    }
    for mip in (0..mips - 1).rev() {
        graph
            .fullscreen(format!("bloom.up.{mip}"), &shaders::BLOOM_UP_FRAG)
            .sample("source", chain.mip(mip + 1), Sampler::Linear)
            .color(chain.mip_mut(mip))
            .blend(Blend::Over)
            .fill();
    }
    chain
}
