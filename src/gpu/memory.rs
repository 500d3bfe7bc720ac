//! Ranges of device memory, sub-allocated by gpu-allocator.

use std::sync::{Arc, atomic::Ordering};

use ash::vk;
use gpu_allocator::{
    MemoryLocation,
    vulkan::{Allocation, AllocationCreateDesc, AllocationScheme},
};

use super::{Device, Error, Result, Site, lock};

/// What a resource asks of the memory it is bound to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Requirements {
    pub size: u64,
    pub alignment: u64,
    /// One bit for each memory type that will do.
    pub memory_types: u32,
}

impl Requirements {
    /// What memory must be like to serve both.
    pub fn with(self, other: Self) -> Self {
        Self {
            size: self.size.max(other.size),
            alignment: self.alignment.max(other.alignment),
            memory_types: self.memory_types & other.memory_types,
        }
    }
}

impl From<vk::MemoryRequirements> for Requirements {
    fn from(raw: vk::MemoryRequirements) -> Self {
        Self { size: raw.size, alignment: raw.alignment, memory_types: raw.memory_type_bits }
    }
}

pub(crate) struct Memory {
    device: Arc<Device>,
    allocation: Allocation,
}

impl Memory {
    /// Device-local memory for several resources to be placed in. The caller keeps buffers and images
    /// `bufferImageGranularity` apart, from each other and from both ends.
    pub fn heap(device: &Arc<Device>, name: &str, needs: Requirements) -> Result<Arc<Self>> {
        Self::new(device, name, needs, MemoryLocation::GpuOnly, false).map(Arc::new)
    }

    pub(super) fn new(
        device: &Arc<Device>,
        name: &str,
        needs: Requirements,
        location: MemoryLocation,
        linear: bool,
    ) -> Result<Self> {
        let Requirements { size, alignment, memory_types } = needs;
        let desc = AllocationCreateDesc {
            name,
            requirements: vk::MemoryRequirements { size, alignment, memory_type_bits: memory_types },
            location,
            linear,
            allocation_scheme: AllocationScheme::GpuAllocatorManaged,
        };
        let refused = |reason| Error::Memory { name: name.into(), bytes: size, reason };
        device.faults.check(Site::Allocate).map_err(|result| refused(result.to_string()))?;
        let allocate =
            || lock(&device.allocator).as_mut().expect("the allocator lives as long as the device").allocate(&desc);
        let mut allocation = allocate();
        if allocation.is_err() {
            // What this is to replace may have been dropped, and not yet freed.
            device.wait_for(device.last_submission())?;
            allocation = allocate();
        }
        let mut allocation = allocation.map_err(|error| refused(error.to_string()))?;
        if device.faults.garbage {
            allocation.mapped_slice_mut().unwrap_or_default().fill(0xff);
        }
        device.allocations.fetch_add(1, Ordering::Relaxed);
        Ok(Self { device: device.clone(), allocation })
    }

    /// The memory object and the offset in it of our own byte `offset`.
    pub(super) fn at(&self, offset: u64) -> (vk::DeviceMemory, u64) {
        // SAFETY: the handle is only bound to, never freed or mapped.
        (unsafe { self.allocation.memory() }, self.allocation.offset() + offset)
    }

    /// The mapped bytes; none for memory that the CPU cannot see.
    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        self.allocation.mapped_slice_mut().unwrap_or_default()
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        let allocation = std::mem::take(&mut self.allocation);
        self.device.retire(move |device| {
            if let Some(Err(error)) = lock(&device.allocator).as_mut().map(|allocator| allocator.free(allocation)) {
                tracing::error!("could not free GPU memory: {error}");
            }
        });
    }
}

impl Device {
    /// How many ranges of memory have ever been asked for.
    pub fn allocation_count(&self) -> u64 {
        self.allocations.load(Ordering::Relaxed)
    }

    /// How many are still held once all that has been dropped is gone.
    #[cfg(test)]
    pub(crate) fn live_allocations(&self) -> usize {
        self.wait_idle().unwrap();
        self.destroy_retired(u64::MAX);
        lock(&self.allocator).as_ref().unwrap().generate_report().allocations.len()
    }

    /// The memory taken from the driver, in bytes, including what is not yet filled.
    pub fn memory_bytes(&self) -> u64 {
        lock(&self.allocator).as_ref().map_or(0, |allocator| allocator.capacity())
    }
}
