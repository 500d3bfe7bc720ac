//! An image on the device, and its views.

use std::sync::{Arc, Mutex, OnceLock};

use ash::vk;
use foldhash::HashMap;
use glam::UVec2;

use super::{
    Context, Device, Error, Format, ImageDesc, Memory, Requirements, Result, Sampler, Subresources, lock, owned::Owned,
};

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
    pub usage: vk::ImageUsageFlags,
    pub name: String,
    pub device: Arc<Device>,
    can_filter: bool,
    views: Mutex<HashMap<(Subresources, bool), Owned<vk::ImageView>>>,
    /// Most images have no other, and this one is found without a lock or a look-up.
    first_view: OnceLock<((Subresources, bool), vk::ImageView)>,
    /// Absent for a swapchain's images, which are not ours.
    _owned: Option<(Owned<vk::Image>, Arc<Memory>)>,
}

impl Device {
    pub(crate) fn can_store(&self, format: Format) -> bool {
        self.format_features(format).contains(vk::FormatFeatureFlags::STORAGE_IMAGE)
    }

    pub(crate) fn can_filter(&self, format: Format) -> bool {
        self.format_features(format).contains(vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR)
    }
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
        Ok(Self { usage, _owned: Some((image, memory.clone())), ..borrowed })
    }

    pub(super) fn borrowed(device: &Arc<Device>, name: &str, desc: ImageDesc, raw: vk::Image) -> Self {
        let can_filter = device.can_filter(desc.format);
        let (usage, views, first_view) = Default::default();
        Self {
            raw,
            desc,
            usage,
            name: name.into(),
            device: device.clone(),
            can_filter,
            views,
            first_view,
            _owned: None,
        }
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
        let key = (part.clone(), as_array);
        if let Some((_, view)) = self.first_view.get().filter(|first| first.0 == key) {
            return Ok(*view);
        }
        let mut views = lock(&self.views);
        if let Some(view) = views.get(&key) {
            return Ok(view.raw);
        }
        let is_grey = self.desc.format == Format::BC4_UNORM_BLOCK;
        let swizzle = if is_grey { vk::ComponentSwizzle::R } else { vk::ComponentSwizzle::IDENTITY };
        let info = vk::ImageViewCreateInfo::default()
            .components(vk::ComponentMapping::default().g(swizzle).b(swizzle))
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
        self.first_view.get_or_init(|| (key.clone(), view.raw));
        Ok(views.entry(key).or_insert(view).raw)
    }
}
