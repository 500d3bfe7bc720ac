//! Turns a plan's barriers into the structures of one `vkCmdPipelineBarrier2`.

use ash::vk;

use super::Physical;
use crate::graph::{
    access::{Scope, Transition},
    compile::Barrier,
};

#[derive(Default)]
pub(super) struct Batch {
    global: Vec<vk::MemoryBarrier2<'static>>,
    buffers: Vec<vk::BufferMemoryBarrier2<'static>>,
    images: Vec<vk::ImageMemoryBarrier2<'static>>,
}

/// The three kinds of barrier share these fields but no trait.
macro_rules! between {
    ($kind:ident, $before:expr, $after:expr) => {
        vk::$kind::default()
            .src_stage_mask($before.stages)
            .src_access_mask($before.access)
            .dst_stage_mask($after.stages)
            .dst_access_mask($after.access)
    };
}

impl Batch {
    /// Orders everything after everything, for the one frame in which the heaps change hands.
    pub fn everything() -> Self {
        let access = vk::AccessFlags2::MEMORY_READ | vk::AccessFlags2::MEMORY_WRITE;
        let all = Scope { stages: vk::PipelineStageFlags2::ALL_COMMANDS, access };
        Self { global: vec![between!(MemoryBarrier2, all, all)], ..Self::default() }
    }

    pub fn new<'a>(barriers: &[Barrier], is_validated: bool, physical: impl Fn(usize) -> &'a Physical) -> Self {
        let mut batch = Self::default();
        for barrier in barriers {
            let Transition { before, mut after, old_layout, new_layout } = barrier.transition;
            // Under validation atomic stores are exchanges, which read too.
            if is_validated && after.access.contains(vk::AccessFlags2::SHADER_STORAGE_WRITE) {
                after.access |= vk::AccessFlags2::SHADER_STORAGE_READ;
            }
            if barrier.is_aliasing {
                batch.global.push(between!(MemoryBarrier2, before, after));
            }
            match physical(barrier.resource) {
                Physical::Image(image) => batch.images.push(
                    between!(ImageMemoryBarrier2, before, after)
                        .old_layout(old_layout)
                        .new_layout(new_layout)
                        .image(image.raw)
                        .subresource_range(image.desc.raw_range(&barrier.part)),
                ),
                buffer => {
                    let vk::DescriptorBufferInfo { buffer, offset, range } = buffer.span();
                    batch
                        .buffers
                        .push(between!(BufferMemoryBarrier2, before, after).buffer(buffer).offset(offset).size(range));
                }
            }
        }
        batch
    }

    /// None if the batch is empty.
    pub fn dependency(&self) -> Option<vk::DependencyInfo<'_>> {
        let info = vk::DependencyInfo::default()
            .memory_barriers(&self.global)
            .buffer_memory_barriers(&self.buffers)
            .image_memory_barriers(&self.images);
        (self.global.len() + self.buffers.len() + self.images.len() > 0).then_some(info)
    }
}
