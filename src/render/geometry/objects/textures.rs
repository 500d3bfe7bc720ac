//! A material's pictures on the device, with their mipmaps and samplers.

use std::sync::Arc;

use glam::{UVec2, Vec4};

use super::maps::{self, BASE_MAPS, ExtendedData, LAYER_MAPS, LayerMaps, MapRef};
use crate::{
    gpu::{self, AddressMode, Device, Format, ImageDesc, Sampler, SamplerDesc, Texture},
    graph::TextureSet,
    render::{
        resources::{
            cache::SharedCache,
            pictures::{self, Content},
        },
        settings::Settings,
    },
    scene::{self, Extended, Filter, Material, Picture, Wrap},
    shader_struct,
};

shader_struct! {
    struct Parameters { parameters: [Vec4; 4] }
}

pub(super) struct Textures {
    device: Arc<Device>,
    /// For each kind of content.
    uploaded: [SharedCache<Picture, Texture>; 4],
    /// Fills the bindings of maps that a material does not have.
    placeholder: Texture,
    /// The materials that have been warned of.
    overfull: SharedCache<Extended, ()>,
}

impl Textures {
    pub fn new(device: &Arc<Device>) -> gpu::Result<Self> {
        let placeholder =
            Texture::new(device, "no map", ImageDesc::new(UVec2::ONE, Format::R8G8B8A8_UNORM), &[255; 4])?;
        Ok(Self { device: device.clone(), uploaded: Default::default(), placeholder, overfull: Default::default() })
    }

    pub fn sweep(&mut self) {
        self.uploaded.iter_mut().for_each(SharedCache::sweep);
        self.overfull.sweep();
    }

    pub fn set_for(&mut self, material: &Material, is_extended: bool, settings: &Settings) -> gpu::Result<TextureSet> {
        let mut textures = Vec::new();
        for ((name, content), map) in BASE_MAPS.into_iter().zip(maps::base_maps(material)) {
            let keeps_coverage = textures.is_empty() && material.is_cut_out() && material.alpha_cutoff == 0.5;
            textures.push(self.bind(name, map, if keeps_coverage { Content::Cutout } else { content }, settings)?);
        }
        // One level is enough for a shadow, and half the work.
        textures.push(("cutout_map", textures[0].1.clone(), Sampler::LinearRepeat));
        let detail = material.detail_map.as_ref().map(|picture| MapRef { picture, sampling: Default::default() });
        textures.push(self.bind("detail_map", detail, Content::Linear, settings)?);
        if !is_extended {
            return Ok(TextureSet::new(textures));
        }

        let plain = Extended::default();
        let extended = material.extended.as_deref().unwrap_or(&plain);
        let layers = LayerMaps::of(extended);
        for (index, name) in LAYER_MAPS.into_iter().enumerate() {
            let (map, content) = layers.slots.get(index).copied().unzip();
            textures.push(self.bind(name, map, content.unwrap_or(Content::Linear), settings)?);
        }
        if let Some(extended) = material.extended.as_ref().filter(|_| layers.overflows) {
            self.overfull.get_or_make(extended, || {
                let (name, most) = (material.name.as_deref().unwrap_or_default(), LAYER_MAPS.len());
                tracing::warn!("the layers of material `{name}` have more than {most} maps; the rest are left out");
                Ok::<_, gpu::Error>(())
            })?;
        }
        let set = TextureSet::new(textures).with_uniforms("extended", &ExtendedData::new(material, extended, &layers));
        Ok(match &material.surface_shader {
            Some(shader) => set.with_uniforms("parameters", &Parameters { parameters: shader.parameters }),
            None => set,
        })
    }

    fn bind(
        &mut self,
        name: &'static str,
        map: Option<MapRef<'_>>,
        content: Content,
        settings: &Settings,
    ) -> gpu::Result<(&'static str, Texture, Sampler)> {
        let usual = settings.texture_sampler(settings.anisotropy);
        let Some(MapRef { picture, sampling }) = map else { return Ok((name, self.placeholder.clone(), usual)) };
        let upload = || pictures::upload_picture(&self.device, picture, content, settings.decodes_late());
        let texture = self.uploaded[content as usize].get_or_make(picture, upload)?.clone();
        let is_usual = sampling.sampler == scene::Sampler::default();
        Ok((name, texture, if is_usual { usual } else { sampler_for(sampling.sampler, settings) }))
    }
}

fn sampler_for(wanted: scene::Sampler, settings: &Settings) -> Sampler {
    let filter = |filter| if filter == Filter::Nearest { gpu::Filter::NEAREST } else { gpu::Filter::LINEAR };
    let wrap = [wanted.wrap_s, wanted.wrap_t].map(|wrap| match wrap {
        Wrap::Repeat => AddressMode::REPEAT,
        Wrap::MirroredRepeat => AddressMode::MIRRORED_REPEAT,
        Wrap::ClampToEdge => AddressMode::CLAMP_TO_EDGE,
    });
    // Some drivers would smooth what is meant to be blocky.
    let is_smooth = [wanted.mag_filter, wanted.min_filter] == [Filter::Linear; 2] && wanted.mip_filter.is_some();
    Sampler::Custom(SamplerDesc {
        wrap,
        mag_filter: filter(wanted.mag_filter),
        min_filter: filter(wanted.min_filter),
        mip_filter: wanted.mip_filter.map(|it| filter(if settings.is_detailed { it } else { Filter::Nearest })),
        anisotropy: if is_smooth { settings.anisotropy } else { 1 },
    })
}
