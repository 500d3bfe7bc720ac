//! A real image or buffer.

use std::{ops::Range, sync::Arc};

use ash::vk;

use crate::gpu;

#[derive(Clone)]
pub(super) enum Physical {
    Image(Arc<gpu::Image>),
    Buffer(Arc<gpu::Buffer>),
    /// Part of one of the frame slot's host-visible buffers.
    Mapped(vk::Buffer, Range<u64>),
}

impl Physical {
    /// Panics for a buffer; declaring a pass has checked which is which.
    pub fn image(&self) -> &gpu::Image {
        let Self::Image(image) = self else { unreachable!("a buffer was declared as an image") };
        image
    }

    /// Panics for an image; declaring a pass has checked which is which.
    pub fn span(&self) -> vk::DescriptorBufferInfo {
        match self {
            Self::Buffer(buffer) => vk::DescriptorBufferInfo { buffer: buffer.raw(), offset: 0, range: buffer.size },
            Self::Mapped(buffer, bytes) => {
                vk::DescriptorBufferInfo { buffer: *buffer, offset: bytes.start, range: bytes.end - bytes.start }
            }
            Self::Image(_) => unreachable!("an image was declared as a buffer"),
        }
    }
}
