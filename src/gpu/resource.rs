//! Images and buffers.

use std::{
    ops::Range,
    sync::{Arc, Mutex},
};

use ash::vk;
use foldhash::HashMap;
use glam::UVec2;
use gpu_allocator::MemoryLocation;

use super::{Context, Device, Error, Format, Memory, Requirements, Result, Sampler, device::lock, owned::Owned};

/// The size and format of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ImageDesc {
    /// Width and height of the first mip level.
    pub size: UVec2,
    /// The texel format.
    pub format: Format,
    /// The number of mip levels.
    pub mips: u32,
    /// The number of array layers.
    pub layers: u32,
    /// Above 1 it is a volume of this many slices, which can only be a [`Texture`](super::Texture) of one level.
    pub depth: u32,
}

impl ImageDesc {
    /// An image with one mip level and one layer.
    pub fn new(size: UVec2, format: Format) -> Self {
        Self { size, format, mips: 1, layers: 1, depth: 1 }
    }

    /// The same with `mips` mip levels, or as many as its size allows.
    pub fn with_mips(self, mips: u32) -> Self {
        Self { mips: mips.min(self.most_mips()), ..self }
    }

    /// The same with `layers` array layers.
    pub fn with_layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    /// The same as a volume of `depth` slices.
    pub fn with_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    pub(crate) fn is_volume(&self) -> bool {
        self.depth != 1
    }

    /// Width and height of one mip level.
    pub fn mip_size(&self, mip: u32) -> UVec2 {
        self.size.map(|side| side.checked_shr(mip).unwrap_or(0).max(1))
    }

    /// The length of a mip chain that ends at 1x1.
    pub fn most_mips(&self) -> u32 {
        self.size.max_element().max(1).ilog2() + 1
    }

    pub(crate) fn is_depth(&self) -> bool {
        matches!(self.format, Format::D16_UNORM | Format::D32_SFLOAT)
    }

    /// Bytes in a texel, for the formats that can be uploaded and read back.
    pub(crate) fn texel_bytes(&self) -> Option<u64> {
        Some(match self.format {
            Format::R8_UNORM => 1,
            Format::R8G8_UNORM | Format::R16_SFLOAT | Format::D16_UNORM => 2,
            Format::R8G8B8A8_UNORM | Format::R8G8B8A8_SRGB | Format::B8G8R8A8_UNORM | Format::B8G8R8A8_SRGB => 4,
            Format::R16G16_SFLOAT | Format::R32_SFLOAT | Format::R32_UINT | Format::D32_SFLOAT => 4,
            Format::B10G11R11_UFLOAT_PACK32 | Format::A2B10G10R10_UNORM_PACK32 => 4,
            Format::R16G16B16A16_SFLOAT | Format::R32G32_SFLOAT | Format::R32G32_UINT => 8,
            Format::R32G32B32A32_SFLOAT | Format::R32G32B32A32_UINT => 16,
            _ => return None,
        })
    }

    pub(crate) fn whole(&self) -> Subresources {
        Subresources { mips: 0..self.mips, layers: 0..self.layers }
    }

    pub(crate) fn raw_range(&self, part: &Subresources) -> vk::ImageSubresourceRange {
        vk::ImageSubresourceRange {
            aspect_mask: if self.is_depth() { vk::ImageAspectFlags::DEPTH } else { vk::ImageAspectFlags::COLOR },
            base_mip_level: part.mips.start,
            level_count: part.mips.len() as u32,
            base_array_layer: part.layers.start,
            layer_count: part.layers.len() as u32,
        }
    }

    /// A copy between some layers of one mip level and tightly packed bytes at `offset` in a buffer.
    pub(crate) fn copy_region(&self, mip: u32, layers: Range<u32>, offset: u64) -> vk::BufferImageCopy {
        let size = self.mip_size(mip);
        vk::BufferImageCopy::default()
            .buffer_offset(offset)
            .image_subresource(vk::ImageSubresourceLayers {
                aspect_mask: self.raw_range(&self.whole()).aspect_mask,
                mip_level: mip,
                base_array_layer: layers.start,
                layer_count: layers.len() as u32,
            })
            .image_extent(vk::Extent3D { width: size.x, height: size.y, depth: self.depth })
    }
}

/// A rectangle of an image's mip levels and layers. A buffer counts as one level of one layer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subresources {
    pub mips: Range<u32>,
    pub layers: Range<u32>,
}

impl Subresources {
    pub const SINGLE: Self = Self { mips: 0..1, layers: 0..1 };
}

/// Each use of an image, and the format features of which it needs one.
const USES: [(vk::ImageUsageFlags, vk::FormatFeatureFlags); 6] = [
    (vk::ImageUsageFlags::SAMPLED, vk::FormatFeatureFlags::SAMPLED_IMAGE),
    (vk::ImageUsageFlags::STORAGE, vk::FormatFeatureFlags::STORAGE_IMAGE),
    (vk::ImageUsageFlags::COLOR_ATTACHMENT, vk::FormatFeatureFlags::COLOR_ATTACHMENT),
    (vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT, vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT),
    (vk::ImageUsageFlags::TRANSFER_SRC, vk::FormatFeatureFlags::TRANSFER_SRC),
    (vk::ImageUsageFlags::TRANSFER_DST, vk::FormatFeatureFlags::TRANSFER_DST),
];

pub(crate) struct Image {
    pub raw: vk::Image,
    pub desc: ImageDesc,
    pub name: String,
    pub device: Arc<Device>,
    can_filter: bool,
    views: Mutex<HashMap<(Subresources, bool), Owned<vk::ImageView>>>,
    /// Absent for a swapchain's images, which are not ours.
    _owned: Option<(Owned<vk::Image>, Arc<Memory>)>,
}

impl Image {
    /// An image in memory of its own.
    pub fn new(device: &Arc<Device>, name: &str, desc: ImageDesc, usage: vk::ImageUsageFlags) -> Result<Self> {
        let memory = Memory::heap(device, name, Self::requirements(device, name, desc, usage)?)?;
        Self::placed(device, name, desc, usage, &memory, 0)
    }

    /// An image at `offset` in `memory`, which the caller sized and aligned by [`Self::requirements`].
    pub fn placed(
        device: &Arc<Device>,
        name: &str,
        desc: ImageDesc,
        usage: vk::ImageUsageFlags,
        memory: &Arc<Memory>,
        offset: u64,
    ) -> Result<Self> {
        let image = Self::unbound(device, name, desc, usage)?;
        let (raw_memory, offset) = memory.at(offset);
        // SAFETY: the image is fresh, and the range meets its requirements.
        unsafe { device.raw.bind_image_memory(image.raw, raw_memory, offset) }.during("bind an image's memory")?;
        let borrowed = Self::borrowed(device, name, desc, image.raw);
        Ok(Self { _owned: Some((image, memory.clone())), ..borrowed })
    }

    pub(super) fn borrowed(device: &Arc<Device>, name: &str, desc: ImageDesc, raw: vk::Image) -> Self {
        let can_filter =
            device.format_features(desc.format).contains(vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR);
        Self { raw, desc, name: name.into(), device: device.clone(), can_filter, views: Mutex::default(), _owned: None }
    }

    pub fn requirements(
        device: &Arc<Device>,
        name: &str,
        desc: ImageDesc,
        usage: vk::ImageUsageFlags,
    ) -> Result<Requirements> {
        let probe = Self::unbound(device, name, desc, usage)?;
        // SAFETY: a plain query.
        Ok(unsafe { device.raw.get_image_memory_requirements(probe.raw) }.into())
    }

    /// Everything that the device can do with images of `format`.
    pub fn possible_usage(device: &Device, format: Format) -> vk::ImageUsageFlags {
        let features = device.format_features(format);
        USES.iter()
            .filter(|(_, feature)| features.contains(*feature))
            .fold(Default::default(), |all, (usage, _)| all | *usage)
    }

    fn unbound(
        device: &Arc<Device>,
        name: &str,
        desc: ImageDesc,
        usage: vk::ImageUsageFlags,
    ) -> Result<Owned<vk::Image>> {
        let refuse = |problem| Err(Error::Resource { name: name.into(), problem });
        let limits = &device.adapter().limits;
        let (UVec2 { x: width, y: height }, most) = (desc.size, limits.max_image_dimension2_d);
        if desc.size.min_element() == 0 || desc.size.max_element() > most {
            return refuse(format!("is {width}x{height}, but this device takes sides from 1 to {most}"));
        }
        if !(1..=desc.most_mips()).contains(&desc.mips) || !(1..=limits.max_image_array_layers).contains(&desc.layers) {
            return refuse(format!("cannot have {} mip levels and {} layers", desc.mips, desc.layers));
        }
        if desc.is_volume() {
            let (most, as_texture) =
                (limits.max_image_dimension3_d, vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST);
            if usage != as_texture || desc.mips * desc.layers != 1 {
                return refuse("is a volume, which can only be a texture of one level and one layer".into());
            }
            if desc.depth == 0 || desc.size.max_element().max(desc.depth) > most {
                return refuse(format!("is a volume, and this device takes their sides from 1 to {most}"));
            }
        }
        let unsupported = usage & !Self::possible_usage(device, desc.format);
        if !unsupported.is_empty() {
            return refuse(format!("is {:?}, which this device cannot use as {unsupported:?}", desc.format));
        }
        let info = vk::ImageCreateInfo::default()
            .image_type(if desc.is_volume() { vk::ImageType::TYPE_3D } else { vk::ImageType::TYPE_2D })
            .format(desc.format)
            .extent(vk::Extent3D { width, height, depth: desc.depth })
            .mip_levels(desc.mips)
            .array_layers(desc.layers)
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(usage);
        // SAFETY: size, format and usage were checked above.
        Owned::new(device, name, unsafe { device.raw.create_image(&info, None) })
    }

    /// Fails if `sampler` would filter a format that the device cannot. Depth comparisons always can be.
    pub fn check_sampler(&self, sampler: Sampler) -> Result<()> {
        match sampler {
            Sampler::Nearest => Ok(()),
            Sampler::Shadow if self.desc.is_depth() => Ok(()),
            _ if self.can_filter && sampler != Sampler::Shadow => Ok(()),
            _ => {
                let problem = format!("is {:?}, which this device cannot sample as {sampler:?}", self.desc.format);
                Err(Error::Resource { name: self.name.clone(), problem })
            }
        }
    }

    /// A view of `part`, made on first use and kept as long as the image.
    pub fn view(&self, part: &Subresources, as_array: bool) -> Result<vk::ImageView> {
        let mut views = lock(&self.views);
        let key = (part.clone(), as_array);
        if let Some(view) = views.get(&key) {
            return Ok(view.raw);
        }
        let info = vk::ImageViewCreateInfo::default()
            .image(self.raw)
            .view_type(match (self.desc.is_volume(), as_array) {
                (true, _) => vk::ImageViewType::TYPE_3D,
                (false, true) => vk::ImageViewType::TYPE_2D_ARRAY,
                (false, false) => vk::ImageViewType::TYPE_2D,
            })
            .format(self.desc.format)
            .subresource_range(self.desc.raw_range(part));
        let name = format!("{} (mips {:?}, layers {:?})", self.name, part.mips, part.layers);
        // SAFETY: the image is bound to memory, and the graph has checked that `part` lies within it.
        let view = Owned::new(&self.device, &name, unsafe { self.device.raw.create_image_view(&info, None) })?;
        Ok(views.entry(key).or_insert(view).raw)
    }
}

pub(crate) struct Buffer {
    pub size: u64,
    handle: Owned<vk::Buffer>,
    memory: Arc<Memory>,
}

impl Buffer {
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
        Ok(Self { size, handle, memory: memory.clone() })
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
        Arc::get_mut(&mut self.memory).map(Memory::bytes_mut).unwrap_or_default()
    }
}
