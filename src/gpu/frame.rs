//! What each frame in flight has to itself: commands, descriptors, queries and host-visible memory.

use std::sync::Arc;

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::{
    AcquiredImage, Buffer, Context, Device, QueryCounts, Result, Site, commands::Commands,
    descriptor_sets::DescriptorSets, queries::QueryPools,
};

pub(crate) struct FrameSlot {
    device: Arc<Device>,
    name: String,
    commands: Commands,
    descriptor_sets: DescriptorSets,
    queries: QueryPools,
    uploads: Option<Buffer>,
    readbacks: Option<Buffer>,
    last_submission: u64,
}

/// A frame being recorded.
#[derive(Clone, Copy)]
pub(crate) struct Recording {
    pub commands: vk::CommandBuffer,
    /// Absent where the device has no timestamps.
    pub timestamps: Option<vk::QueryPool>,
    /// Absent unless pipeline statistics are wanted, and the device has them.
    pub statistics: Option<vk::QueryPool>,
    pub uploads: vk::Buffer,
    pub readbacks: vk::Buffer,
}

impl FrameSlot {
    pub fn new(device: &Arc<Device>, index: usize) -> Result<Self> {
        let name = format!("frame {index}");
        Ok(Self {
            device: device.clone(),
            commands: Commands::new(device, &name)?,
            queries: QueryPools::new(device, &name),
            descriptor_sets: DescriptorSets::new(device, &name),
            name,
            uploads: None,
            readbacks: None,
            last_submission: 0,
        })
    }

    /// Blocks until the slot's last frame has finished.
    pub fn wait(&self) -> Result<()> {
        self.device.wait_for(self.last_submission)
    }

    /// Starts a frame whose CPU data is `uploads`, with room for its readbacks and queries.
    pub fn begin(&mut self, uploads: &[u8], readback_bytes: u64, queries: QueryCounts) -> Result<Recording> {
        self.wait()?;
        let (device, name) = (&self.device, &self.name);
        let fit = |buffer: &mut Option<Buffer>, role, bytes: u64, usage, location| {
            let fitting = match buffer.take().filter(|buffer| buffer.size >= bytes) {
                Some(buffer) => buffer,
                None => Buffer::located(
                    device,
                    &format!("{name} {role}"),
                    (bytes + bytes / 2).max(1 << 16),
                    usage,
                    location,
                )?,
            };
            Ok(buffer.insert(fitting).raw())
        };
        let (read, written) = (Buffer::READABLE, vk::BufferUsageFlags::TRANSFER_DST);
        let upload_buffer = fit(&mut self.uploads, "uploads", uploads.len() as u64, read, MemoryLocation::CpuToGpu)?;
        let readbacks = fit(&mut self.readbacks, "readbacks", readback_bytes, written, MemoryLocation::GpuToCpu)?;
        if let Some(buffer) = &mut self.uploads {
            buffer.bytes_mut()[..uploads.len()].copy_from_slice(uploads);
        }

        self.descriptor_sets.release_all();
        // SAFETY: the slot's last frame has finished, so nothing uses its commands or queries.
        unsafe {
            let commands = self.commands.begin()?;
            let [timestamps, statistics] = self.queries.reset(commands, queries)?;
            Ok(Recording { commands, timestamps, statistics, uploads: upload_buffer, readbacks })
        }
    }

    /// A descriptor set that is this frame's alone. `descriptors` must have every binding of the layout.
    pub fn descriptor_set(
        &mut self,
        layout: vk::DescriptorSetLayout,
        descriptors: &[super::Descriptor],
    ) -> Result<vk::DescriptorSet> {
        self.descriptor_sets.take(layout, descriptors)
    }

    /// Submits the frame. If it draws to a swapchain image, it waits for that image.
    ///
    /// # Safety
    /// The frame was begun, its commands are valid, and nothing that they use has been dropped.
    pub unsafe fn submit(&mut self, presents: Option<&AcquiredImage>) -> Result<()> {
        self.device.faults.check(Site::Frame).during("submit work")?;
        let wait = presents.map(AcquiredImage::wait);
        // SAFETY: as the caller promises.
        self.last_submission = unsafe { self.commands.submit(wait.as_slice(), presents.map(|image| image.drawn)) }?;
        presents.into_iter().for_each(AcquiredImage::note_waited);
        Ok(())
    }

    /// Waits for the frame, and gives its queries.
    pub fn queries(&self) -> Result<&QueryPools> {
        self.wait().map(|()| &self.queries)
    }

    /// Waits for the frame, and gives what it copied to the readback buffer.
    pub fn read_back(&mut self) -> Result<&[u8]> {
        self.wait()?;
        Ok(self.readbacks.as_mut().map(Buffer::bytes_mut).unwrap_or_default())
    }
}
