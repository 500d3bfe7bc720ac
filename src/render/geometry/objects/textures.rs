//! A material's pictures on the device, with their mipmaps.

use std::sync::Arc;

use glam::{UVec2, Vec4};

use crate::{
    gpu::{self, Device, Format, ImageDesc, Sampler, Texture},
    graph::TextureSet,
    render::{
        resources::{
            cache::SharedCache,
            pictures::{self, Content},
        },
        settings::Settings,
    },
    scene::{Material, Picture},
    shader_struct,
};

/// Each map's name in `objects/material.glsl`, and what it holds.
const MAPS: [(&str, Content); 5] = [
    ("color_map", Content::Color),
    ("normal_map", Content::Linear),
    ("roughness_map", Content::Linear),
    ("emission_map", Content::Color),
    ("metallic_map", Content::Linear),
];

shader_struct! {
    struct Parameters { parameters: [Vec4; 4] }
}

/// A material's maps in the order of [`MAPS`].
pub(super) fn maps_of(material: &Material) -> [Option<&Arc<Picture>>; 5] {
    let Material { color_map, normal_map, roughness_map, emission_map, metallic_map, .. } = material;
    [color_map, normal_map, roughness_map, emission_map, metallic_map].map(Option::as_ref)
}

pub(super) struct Textures {
    device: Arc<Device>,
    /// For each kind of content.
    uploaded: [SharedCache<Picture, Texture>; 3],
    /// Fills the bindings of maps that a material does not have.
    placeholder: Texture,
}

impl Textures {
    pub fn new(device: &Arc<Device>) -> gpu::Result<Self> {
        let placeholder =
            Texture::new(device, "no map", ImageDesc::new(UVec2::ONE, Format::R8G8B8A8_UNORM), &[255; 4])?;
        Ok(Self { device: device.clone(), uploaded: Default::default(), placeholder })
    }

    pub fn sweep(&mut self) {
        self.uploaded.iter_mut().for_each(SharedCache::sweep);
    }

    pub fn set_for(&mut self, material: &Material, settings: &Settings) -> gpu::Result<TextureSet> {
        let mut textures = Vec::new();
        for ((name, content), map) in MAPS.into_iter().zip(maps_of(material)) {
            let content = if name == MAPS[0].0 && material.is_cut_out() { Content::Cutout } else { content };
            let texture = match map {
                Some(picture) => self.uploaded[content as usize].get_or_make(picture, || {
                    pictures::upload(
                        &self.device,
                        picture.name(),
                        picture.size(),
                        &[picture.pixels()],
                        content,
                        settings.decodes_late(),
                    )
                })?,
                None => &self.placeholder,
            };
            textures.push((name, texture.clone(), settings.texture_sampler(settings.anisotropy)));
        }
        // One level is enough for a shadow, and half the work.
        textures.push(("cutout_map", textures[0].1.clone(), Sampler::LinearRepeat));
        let set = TextureSet::new(textures);
        Ok(match &material.surface_shader {
            Some(shader) => set.with_uniforms("parameters", &Parameters { parameters: shader.parameters }),
            None => set,
        })
    }
}
