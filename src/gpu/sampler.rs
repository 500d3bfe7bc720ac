//! The fixed set of samplers that passes choose from.

use std::sync::Arc;

use ash::vk;
use foldhash::HashMap;

use super::{Device, Result, owned::Owned};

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
        let filter = if sampler == Sampler::Nearest { vk::Filter::NEAREST } else { vk::Filter::LINEAR };
        let wrap = match sampler {
            Sampler::LinearRepeat | Sampler::Mipmapped(_) => vk::SamplerAddressMode::REPEAT,
            _ => vk::SamplerAddressMode::CLAMP_TO_EDGE,
        };
        let mut info = vk::SamplerCreateInfo::default()
            .mag_filter(filter)
            .min_filter(filter)
            .address_mode_u(wrap)
            .address_mode_v(wrap)
            .address_mode_w(wrap)
            .compare_enable(sampler == Sampler::Shadow)
            .compare_op(vk::CompareOp::GREATER_OR_EQUAL)
            .max_lod(vk::LOD_CLAMP_NONE);
        if let Sampler::Mipmapped(anisotropy) = sampler {
            let adapter = self.device.adapter();
            info = info
                .mipmap_mode(vk::SamplerMipmapMode::LINEAR)
                .anisotropy_enable(adapter.has_anisotropy && anisotropy > 1)
                .max_anisotropy(f32::from(anisotropy).min(adapter.limits.max_sampler_anisotropy));
        }
        // SAFETY: anisotropy is asked for only within what the device has.
        let created = unsafe { self.device.raw.create_sampler(&info, None) };
        let made = Owned::new(&self.device, &format!("{sampler:?}"), created)?;
        Ok(self.made.entry(sampler).or_insert(made).raw)
    }
}
