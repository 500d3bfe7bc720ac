//! What each frame in flight has to itself: commands, descriptors, queries and host-visible memory.

use std::sync::Arc;

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::{
    AcquiredImage, BindingKind, Buffer, Context, Device, QueryCounts, Result, Site, commands::Commands, owned::Owned,
    queries::QueryPools,
};

/// Sets in each descriptor pool. A frame that needs more gets another pool.
const SETS_PER_POOL: u32 = 256;

pub(crate) struct FrameSlot {
    device: Arc<Device>,
    name: String,
    commands: Commands,
    descriptor_pools: Vec<Owned<vk::DescriptorPool>>,
    open_pool: usize,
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
            name,
            descriptor_pools: Vec::new(),
            open_pool: 0,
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

        self.open_pool = 0;
        // SAFETY: the slot's last frame has finished, so nothing uses its commands, descriptors or queries.
        unsafe {
            for pool in &self.descriptor_pools {
                self.device.raw.reset_descriptor_pool(pool.raw, Default::default()).during("reset descriptors")?;
            }
            let commands = self.commands.begin()?;
            let [timestamps, statistics] = self.queries.reset(commands, queries)?;
            Ok(Recording { commands, timestamps, statistics, uploads: upload_buffer, readbacks })
        }
    }

    /// A descriptor set that lasts until the slot's next frame begins.
    pub fn allocate_set(&mut self, layout: vk::DescriptorSetLayout) -> Result<vk::DescriptorSet> {
        loop {
            let is_fresh = self.open_pool == self.descriptor_pools.len();
            if is_fresh {
                self.add_descriptor_pool()?;
            }
            let info = vk::DescriptorSetAllocateInfo::default()
                .descriptor_pool(self.descriptor_pools[self.open_pool].raw)
                .set_layouts(std::slice::from_ref(&layout));
            // SAFETY: the pool is ours alone.
            match unsafe { self.device.raw.allocate_descriptor_sets(&info) } {
                Err(vk::Result::ERROR_OUT_OF_POOL_MEMORY | vk::Result::ERROR_FRAGMENTED_POOL) if !is_fresh => {
                    self.open_pool += 1;
                }
                sets => return Ok(sets.during("allocate descriptors")?[0]),
            }
        }
    }

    fn add_descriptor_pool(&mut self) -> Result<()> {
        let sizes = [
            BindingKind::SampledImage,
            BindingKind::FetchedImage,
            BindingKind::StorageImage,
            BindingKind::UniformBuffer,
            BindingKind::StorageBuffer,
        ]
        .map(|kind| vk::DescriptorPoolSize { ty: kind.raw(), descriptor_count: SETS_PER_POOL * 4 });
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(SETS_PER_POOL).pool_sizes(&sizes);
        // SAFETY: a plain creation.
        let created = unsafe { self.device.raw.create_descriptor_pool(&info, None) };
        self.descriptor_pools.push(Owned::new(&self.device, &self.name, created)?);
        Ok(())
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
