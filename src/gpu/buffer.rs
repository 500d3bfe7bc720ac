//! A buffer on the device.

use std::sync::Arc;

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::{Context, Device, Error, Memory, Requirements, Result, owned::Owned};

pub(crate) struct Buffer {
    pub size: u64,
    handle: Owned<vk::Buffer>,
    memory: Option<Arc<Memory>>,
}

impl Buffer {
    /// Every way in which a pass can read a buffer.
    pub const READABLE: vk::BufferUsageFlags = vk::BufferUsageFlags::from_raw(
        vk::BufferUsageFlags::UNIFORM_BUFFER.as_raw()
            | vk::BufferUsageFlags::STORAGE_BUFFER.as_raw()
            | vk::BufferUsageFlags::VERTEX_BUFFER.as_raw()
            | vk::BufferUsageFlags::INDIRECT_BUFFER.as_raw()
            | vk::BufferUsageFlags::TRANSFER_SRC.as_raw(),
    );

    /// A device-local buffer in memory of its own.
    pub fn new(device: &Arc<Device>, name: &str, size: u64, usage: vk::BufferUsageFlags) -> Result<Self> {
        Self::located(device, name, size, usage, MemoryLocation::GpuOnly)
    }

    pub(super) fn located(
        device: &Arc<Device>,
        name: &str,
        size: u64,
        usage: vk::BufferUsageFlags,
        location: MemoryLocation,
    ) -> Result<Self> {
        let memory = Memory::new(device, name, Self::requirements(device, name, size, usage)?, location, true)?;
        Self::placed(device, name, size, usage, &Arc::new(memory), 0)
    }

    /// A buffer at `offset` in `memory`, which the caller sized and aligned by [`Self::requirements`].
    pub fn placed(
        device: &Arc<Device>,
        name: &str,
        size: u64,
        usage: vk::BufferUsageFlags,
        memory: &Arc<Memory>,
        offset: u64,
    ) -> Result<Self> {
        let handle = Self::unbound(device, name, size, usage)?;
        let (raw_memory, offset) = memory.at(offset);
        // SAFETY: the buffer is fresh, and the range meets its requirements.
        unsafe { device.raw.bind_buffer_memory(handle.raw, raw_memory, offset) }.during("bind a buffer's memory")?;
        Ok(Self { size, handle, memory: Some(memory.clone()) })
    }

    /// For a device that only compiles.
    pub(super) fn stand_in(device: &Arc<Device>, size: u64) -> Self {
        Self { size, handle: Owned::null(device), memory: None }
    }

    pub fn requirements(
        device: &Arc<Device>,
        name: &str,
        size: u64,
        usage: vk::BufferUsageFlags,
    ) -> Result<Requirements> {
        let probe = Self::unbound(device, name, size, usage)?;
        // SAFETY: a plain query.
        Ok(unsafe { device.raw.get_buffer_memory_requirements(probe.raw) }.into())
    }

    fn unbound(device: &Arc<Device>, name: &str, size: u64, usage: vk::BufferUsageFlags) -> Result<Owned<vk::Buffer>> {
        if size == 0 {
            return Err(Error::Resource { name: name.into(), problem: "is empty".into() });
        }
        let info = vk::BufferCreateInfo::default().size(size).usage(usage);
        // SAFETY: the size is not zero.
        Owned::new(device, name, unsafe { device.raw.create_buffer(&info, None) })
    }

    pub fn device(&self) -> &Arc<Device> {
        &self.handle.device
    }

    pub fn raw(&self) -> vk::Buffer {
        self.handle.raw
    }

    /// The bytes of a host-visible buffer in memory of its own; none for any other.
    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        self.memory.as_mut().and_then(Arc::get_mut).map(Memory::bytes_mut).unwrap_or_default()
    }
}
