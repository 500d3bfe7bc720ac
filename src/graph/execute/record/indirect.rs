//! Records indirect draws and dispatches, in whichever way the device can.

use ash::vk;

use super::{Recorder, Shading, Use};
use crate::{
    gpu,
    graph::{DrawCommand, Indirect},
};

const STRIDE: u32 = size_of::<DrawCommand>() as u32;

impl Recorder<'_> {
    pub(super) fn dispatch_indirect(&mut self, uses: &[Use], shading: &Shading, used: usize) -> gpu::Result<()> {
        let (point, pipeline) = (vk::PipelineBindPoint::COMPUTE, self.pipelines.get(&shading.pipeline)?);
        self.bind_inputs(point, pipeline, uses, shading)?;
        let span = self.physical(uses[used].resource).span();
        // SAFETY: no buffer is empty, so it holds a command; for the rest, see the parent module's header.
        unsafe {
            self.device.raw.cmd_bind_pipeline(self.recording.commands, point, pipeline.raw);
            self.device.raw.cmd_dispatch_indirect(self.recording.commands, span.buffer, span.offset);
        }
        Ok(())
    }

    pub(super) fn draw_indirect(&self, indirect: &Indirect, [list, counts]: [vk::DescriptorBufferInfo; 2]) {
        let (device, commands, adapter) = (&self.device.raw, self.recording.commands, self.device.adapter());
        let (all, offset_of) = (indirect.commands.clone(), |at: u32| list.offset + u64::from(at) * u64::from(STRIDE));
        let most = if adapter.has_multi_draw { adapter.limits.max_draw_indirect_count } else { 1 };
        // SAFETY: the commands and the count were checked against their buffers, and the features are enabled.
        unsafe {
            match indirect.count.filter(|_| adapter.has_indirect_count) {
                Some(count) => device.cmd_draw_indexed_indirect_count(
                    commands,
                    list.buffer,
                    offset_of(all.start),
                    counts.buffer,
                    counts.offset + u64::from(count) * 4,
                    most.min(all.len() as u32),
                    STRIDE,
                ),
                None => all.clone().step_by(most as usize).for_each(|first| {
                    let count = most.min(all.end - first);
                    device.cmd_draw_indexed_indirect(commands, list.buffer, offset_of(first), count, STRIDE);
                }),
            }
        }
    }
}
