//! What each frame in flight has to itself: commands, descriptors, timestamps and host-visible memory.

use std::{sync::Arc, time::Duration};

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::{AcquiredImage, BindingKind, Buffer, Context, Device, Result, Site, commands::Commands, owned::Owned};

/// Sets in each descriptor pool. A frame that needs more gets another pool.
const SETS_PER_POOL: u32 = 256;

pub(crate) struct FrameSlot {
    device: Arc<Device>,
    name: String,
    commands: Commands,
    descriptor_pools: Vec<Owned<vk::DescriptorPool>>,
    open_pool: usize,
    timestamps: Option<(Owned<vk::QueryPool>, u32)>,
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
    pub uploads: vk::Buffer,
    pub readbacks: vk::Buffer,
}

impl FrameSlot {
    pub fn new(device: &Arc<Device>, index: usize) -> Result<Self> {
        let name = format!("frame {index}");
        Ok(Self {
            device: device.clone(),
            commands: Commands::new(device, &name)?,
            name,
            descriptor_pools: Vec::new(),
            open_pool: 0,
            timestamps: None,
            uploads: None,
            readbacks: None,
            last_submission: 0,
        })
    }

    /// Blocks until the slot's last frame has finished.
    pub fn wait(&self) -> Result<()> {
        self.device.wait_for(self.last_submission)
    }

    /// Starts a frame whose CPU data is `uploads`, with room for its readbacks and timestamps.
    pub fn begin(&mut self, uploads: &[u8], readback_bytes: u64, timestamp_count: u32) -> Result<Recording> {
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

        let timestamps = self.fit_timestamps(timestamp_count)?;
        self.open_pool = 0;
        // SAFETY: the slot's last frame has finished, so nothing uses its commands, descriptors or queries.
        unsafe {
            for pool in &self.descriptor_pools {
                self.device.raw.reset_descriptor_pool(pool.raw, Default::default()).during("reset descriptors")?;
            }
            let commands = self.commands.begin()?;
            if let Some(pool) = timestamps {
                self.device.raw.cmd_reset_query_pool(commands, pool, 0, timestamp_count);
            }
            Ok(Recording { commands, timestamps, uploads: upload_buffer, readbacks })
        }
    }

    fn fit_timestamps(&mut self, count: u32) -> Result<Option<vk::QueryPool>> {
        if self.device.adapter().timestamp_bits == 0 || count == 0 {
            return Ok(None);
        }
        if self.timestamps.as_ref().is_none_or(|(_, capacity)| *capacity < count) {
            let capacity = count.next_power_of_two().max(128);
            let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP).query_count(capacity);
            // SAFETY: the queue supports timestamps.
            let pool = Owned::new(&self.device, &self.name, unsafe { self.device.raw.create_query_pool(&info, None) })?;
            self.timestamps = Some((pool, capacity));
        }
        Ok(self.timestamps.as_ref().map(|(pool, _)| pool.raw))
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

    /// Waits for the frame, and gives the start and the length of each of its first `count` pairs of timestamps.
    pub fn intervals(&self, count: usize) -> Result<Vec<(Duration, Duration)>> {
        self.wait()?;
        let Some((pool, _)) = self.timestamps.as_ref().filter(|_| count > 0) else { return Ok(Vec::new()) };
        let mut ticks = vec![0_u64; count * 2];
        let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
        // SAFETY: the finished frame wrote these queries.
        unsafe { self.device.raw.get_query_pool_results(pool.raw, 0, &mut ticks, flags) }.during("read timestamps")?;
        let adapter = self.device.adapter();
        let between = |start, end| elapsed(start, end, adapter.timestamp_bits, adapter.limits.timestamp_period);
        // From the frame's first, so that a counter which wraps in mid-frame keeps the passes in order.
        let began = Duration::from_secs_f64(ticks[0] as f64 * f64::from(adapter.limits.timestamp_period) / 1e9);
        Ok(ticks
            .as_chunks()
            .0
            .iter()
            .map(|&[start, end]| (began + between(ticks[0], start), between(start, end)))
            .collect())
    }

    /// Waits for the frame, and gives what it copied to the readback buffer.
    pub fn read_back(&mut self) -> Result<&[u8]> {
        self.wait()?;
        Ok(self.readbacks.as_mut().map(Buffer::bytes_mut).unwrap_or_default())
    }
}

/// The time between two readings of a counter that has `bits` bits and ticks every `period` nanoseconds.
fn elapsed(start: u64, end: u64, bits: u32, period: f32) -> Duration {
    let mask = u64::MAX >> (64 - bits);
    // Drivers that sample only between render passes can give a pair in the wrong order.
    let ticks = Some(end.wrapping_sub(start) & mask).filter(|ticks| *ticks <= mask / 2).unwrap_or(0);
    Duration::from_nanos((ticks as f64 * f64::from(period)) as u64)
}

#[test]
fn timestamps_are_masked_and_scaled_across_a_wrap() {
    assert_eq!(elapsed((1 << 36) - 10, 30, 36, 52.0), Duration::from_nanos(40 * 52));
    assert_eq!(elapsed(5, 1005, 64, 1.0), Duration::from_micros(1));
    assert_eq!(elapsed(1005, 5, 64, 1.0), Duration::ZERO);
}
