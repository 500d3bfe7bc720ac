//! Recording and submitting one command buffer.

use std::sync::Arc;

use ash::vk;

use super::{Context, Device, Result, owned::Owned};

/// A command buffer in a pool of its own.
pub(super) struct Commands {
    pool: Owned<vk::CommandPool>,
    buffer: vk::CommandBuffer,
}

impl Commands {
    pub fn new(device: &Arc<Device>, name: &str) -> Result<Self> {
        let info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(device.adapter().queue_family);
        // SAFETY: the family is that of the device's queue.
        let pool = Owned::new(device, name, unsafe { device.raw.create_command_pool(&info, None) })?;
        let info = vk::CommandBufferAllocateInfo::default().command_pool(pool.raw).command_buffer_count(1);
        // SAFETY: the pool is ours alone.
        let buffer = unsafe { device.raw.allocate_command_buffers(&info) }.during("allocate a command buffer")?[0];
        device.name(buffer, name);
        Ok(Self { pool, buffer })
    }

    /// # Safety
    /// The buffer's last submission has finished.
    pub unsafe fn begin(&self) -> Result<vk::CommandBuffer> {
        let device = &self.pool.device.raw;
        let info = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: as the caller promises.
        unsafe {
            device.reset_command_pool(self.pool.raw, Default::default()).during("reset a command pool")?;
            device.begin_command_buffer(self.buffer, &info).during("begin recording")?;
        }
        Ok(self.buffer)
    }

    /// # Safety
    /// The buffer is being recorded, and nothing that it uses has been dropped.
    pub unsafe fn submit(&self, waits: &[vk::SemaphoreSubmitInfo<'_>], signal: Option<vk::Semaphore>) -> Result<u64> {
        let device = &self.pool.device;
        // SAFETY: as the caller promises.
        unsafe {
            device.raw.end_command_buffer(self.buffer).during("finish recording")?;
            device.submit(self.buffer, waits, signal)
        }
    }
}
