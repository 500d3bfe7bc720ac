//! Records the passes that need no shader.

use ash::vk;
use glam::UVec2;

use super::{Batch, Physical, Prepared, Recorder, Use, rectangle};
use crate::gpu;

impl Recorder<'_> {
    pub(super) fn clear(&self, target: &Use) {
        let (device, commands, layout) = (&self.device.raw, self.recording.commands, self.layout(target));
        // SAFETY: see the parent module's header.
        unsafe {
            match self.physical(target.resource) {
                Physical::Image(image) if image.desc.is_depth() => {
                    let ranges = [image.desc.raw_range(&target.part)];
                    device.cmd_clear_depth_stencil_image(commands, image.raw, layout, &Default::default(), &ranges);
                }
                Physical::Image(image) => {
                    let ranges = [image.desc.raw_range(&target.part)];
                    device.cmd_clear_color_image(commands, image.raw, layout, &Default::default(), &ranges);
                }
                buffer => device.cmd_fill_buffer(commands, buffer.span().buffer, 0, vk::WHOLE_SIZE, 0),
            }
        }
    }

    pub(super) fn copy(&self, source: &Use, target: &Use, area: Option<[UVec2; 2]>) {
        let (device, commands, layout) = (&self.device.raw, self.recording.commands, self.layout(source));
        let region = |image: &gpu::Image, offset| {
            image.desc.copy_region(source.part.mips.start, source.part.layers.clone(), offset)
        };
        // SAFETY: the target was sized for the source; for the rest, see the parent module's header.
        unsafe {
            match (self.physical(source.resource), self.physical(target.resource)) {
                (Physical::Image(from), Physical::Image(to)) => {
                    let vk::BufferImageCopy { image_subresource: part, image_extent: extent, .. } = region(from, 0);
                    let mut region =
                        vk::ImageCopy::default().src_subresource(part).dst_subresource(part).extent(extent);
                    if let Some(vk::Rect2D { offset: vk::Offset2D { x, y }, extent }) = area.map(rectangle) {
                        let offset = vk::Offset3D { x, y, z: 0 };
                        region = region.src_offset(offset).dst_offset(offset).extent(extent.into());
                    }
                    device.cmd_copy_image(commands, from.raw, layout, to.raw, self.layout(target), &[region]);
                }
                (Physical::Image(from), to) => {
                    device.cmd_copy_image_to_buffer(
                        commands,
                        from.raw,
                        layout,
                        to.span().buffer,
                        &[region(from, to.span().offset)],
                    );
                }
                (from, to) => {
                    let (from, to) = (from.span(), to.span());
                    let region = vk::BufferCopy { src_offset: from.offset, dst_offset: to.offset, size: to.range };
                    device.cmd_copy_buffer(commands, from.buffer, to.buffer, &[region]);
                }
            }
        }
    }

    /// Under the `garbage` fault, spoils the memory of the transients that this step is the first to use.
    pub(super) fn fill_with_garbage(&self, prepared: &Prepared<'_>, step: usize) {
        for placement in &prepared.plan.memory.placements {
            let Some(heap) = prepared.heap_buffers.get(placement.heap) else { return };
            if placement.life.start == step {
                let (start, end) = (placement.bytes.start.next_multiple_of(4), placement.bytes.end & !3);
                self.batch(&Batch::everything());
                // SAFETY: the buffer spans the heap; for the rest, see the parent module's header.
                unsafe { self.device.raw.cmd_fill_buffer(self.recording.commands, heap.raw(), start, end - start, !0) };
                self.batch(&Batch::everything());
            }
        }
    }
}
