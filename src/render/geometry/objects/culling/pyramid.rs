//! The depth pyramid (Hi-Z) that occlusion culling tests against. It is kept, for the next frame's early phase.

use glam::{Mat4, UVec2};

use crate::{
    gpu::shaders,
    graph::{Buffer, Image, KeptBuffer},
    render::context::FrameContext,
    shader_struct,
};

/// The last level is at most this many texels across.
const TOP_SIDE: u32 = 32;

shader_struct! {
    struct Level { source_size: UVec2, source_start: u32, start: u32 }
}

#[derive(Default)]
pub struct PyramidCache {
    buffer: Option<(KeptBuffer<f32>, UVec2)>,
    /// What it was drawn with, if it holds the last frame.
    clip_from_world: Option<Mat4>,
}

pub struct Pyramid {
    pub(super) buffer: Buffer<f32>,
    /// That of the depth buffer.
    pub(super) size: UVec2,
    /// None while it holds nothing.
    pub(super) clip_from_world: Option<Mat4>,
}

pub(super) fn level_sizes(size: UVec2) -> impl Iterator<Item = UVec2> {
    let shrunk = |size: UVec2| size.map(|side| side.div_ceil(4));
    std::iter::successors(Some(shrunk(size)), move |last| (last.max_element() > TOP_SIDE).then(|| shrunk(*last)))
}

impl PyramidCache {
    /// The pyramid as the last frame left it.
    pub fn recall(&mut self, cx: &mut FrameContext<'_>) -> Pyramid {
        let size = cx.view.lens.size;
        let is_resized = self.buffer.take_if(|(_, held)| *held != size).is_some();
        let texels = level_sizes(size).map(|level| level.element_product() as usize).sum();
        let (buffer, _) = self.buffer.get_or_insert_with(|| (KeptBuffer::new("cull.pyramid", texels), size));
        let clip_from_world = self.clip_from_world.take().filter(|_| !is_resized && !cx.view.moment.is_cut());
        Pyramid { buffer: cx.graph.kept_buffer(buffer), size, clip_from_world }
    }

    pub fn build(&mut self, cx: &mut FrameContext<'_>, pyramid: &mut Pyramid, depth: &Image) {
        let mut level = Level { source_size: pyramid.size, source_start: 0, start: 0 };
        for (index, size) in level_sizes(pyramid.size).enumerate() {
            cx.graph
                .compute(format!("cull.pyramid.{index}"), &shaders::CULLING_PYRAMID_COMP)
                .read("depth", depth)
                .write("pyramid", &mut pyramid.buffer)
                .constants(&level)
                .dispatch(size.extend(1).into());
            level = Level { source_size: size, source_start: level.start, start: level.start + size.element_product() };
        }
        self.clip_from_world = Some(cx.view.matrices.clip_from_world);
        pyramid.clip_from_world = self.clip_from_world;
    }
}
