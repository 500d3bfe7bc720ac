//! The samplers that passes choose from.

use std::sync::Arc;

use ash::vk;
use foldhash::HashMap;

use super::{AddressMode, Device, Filter, Result, owned::Owned};

/// How a shader filters and wraps an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sampler {
    /// The nearest texel, clamped to the edge.
    Nearest,
    /// Bilinear within the nearest mip level, clamped to the edge.
    Linear,
    /// Bilinear within the nearest mip level, repeating.
    LinearRepeat,
    /// Trilinear and repeating, with up to this much anisotropy where the device has it.
    Mipmapped(u8),
    /// A bilinear depth comparison that passes where the reference is the nearer under reverse-Z.
    Shadow,
    /// Any other.
    Custom(SamplerDesc),
}

/// A sampler's filters and wrap modes. The default is trilinear and repeating.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SamplerDesc {
    /// Across the image, and down it.
    pub wrap: [AddressMode; 2],
    /// Where a texel is larger than a pixel.
    pub mag_filter: Filter,
    /// Where it is smaller.
    pub min_filter: Filter,
    /// Between mip levels. With none, only the finest level is read.
    pub mip_filter: Option<Filter>,
    /// The most anisotropy, where the device has it.
    pub anisotropy: u8,
}

builders! {
    SamplerDesc:
    wrap: [AddressMode; 2],
    mag_filter: Filter,
    min_filter: Filter,
    mip_filter: impl Into<Option<Filter>>,
    anisotropy: u8,
}

impl Default for SamplerDesc {
    fn default() -> Self {
        let (wrap, filter) = ([AddressMode::REPEAT; 2], Filter::LINEAR);
        Self { wrap, mag_filter: filter, min_filter: filter, mip_filter: Some(filter), anisotropy: 1 }
    }
}

impl Sampler {
    fn desc(self) -> SamplerDesc {
        let bilinear = SamplerDesc::default().with_mip_filter(Filter::NEAREST);
        let clamped = bilinear.with_wrap([AddressMode::CLAMP_TO_EDGE; 2]);
        match self {
            Self::Nearest => clamped.with_mag_filter(Filter::NEAREST).with_min_filter(Filter::NEAREST),
            Self::Linear | Self::Shadow => clamped,
            Self::LinearRepeat => bilinear,
            Self::Mipmapped(anisotropy) => SamplerDesc::default().with_anisotropy(anisotropy),
            Self::Custom(desc) => desc,
        }
    }
}

/// Creates each sampler on first use.
pub(crate) struct Samplers {
    device: Arc<Device>,
    made: HashMap<Sampler, Owned<vk::Sampler>>,
}

impl Samplers {
    pub fn new(device: &Arc<Device>) -> Self {
        Self { device: device.clone(), made: HashMap::default() }
    }

    pub fn get(&mut self, sampler: Sampler) -> Result<vk::Sampler> {
        if let Some(made) = self.made.get(&sampler) {
            return Ok(made.raw);
        }
        let (SamplerDesc { wrap, mag_filter, min_filter, mip_filter, anisotropy }, adapter) =
            (sampler.desc(), self.device.adapter());
        let blends_mips = mip_filter == Some(Filter::LINEAR);
        let info = vk::SamplerCreateInfo::default()
            .mag_filter(mag_filter)
            .min_filter(min_filter)
            .mipmap_mode(if blends_mips { vk::SamplerMipmapMode::LINEAR } else { vk::SamplerMipmapMode::NEAREST })
            .address_mode_u(wrap[0])
            .address_mode_v(wrap[1])
            .address_mode_w(wrap[0])
            .compare_enable(sampler == Sampler::Shadow)
            .compare_op(vk::CompareOp::GREATER_OR_EQUAL)
            .anisotropy_enable(adapter.has_anisotropy && anisotropy > 1)
            .max_anisotropy(f32::from(anisotropy).min(adapter.limits.max_sampler_anisotropy))
            // Above zero, so that the minifying filter can still be chosen.
            .max_lod(if mip_filter.is_some() { vk::LOD_CLAMP_NONE } else { 0.25 });
        // SAFETY: anisotropy is asked for only within what the device has.
        let created = unsafe { self.device.raw.create_sampler(&info, None) };
        let made = Owned::new(&self.device, &format!("{sampler:?}"), created)?;
        Ok(self.made.entry(sampler).or_insert(made).raw)
    }
}
