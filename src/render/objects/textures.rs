//! A material's pictures on the device, with their mipmaps.

use std::sync::Arc;

use glam::{UVec2, Vec4};

use crate::{
    gpu::{self, Device, Format, ImageDesc, Sampler, Texture},
    graph::TextureSet,
    render::cache::SharedCache,
    scene::{Material, Picture},
};

/// Each map's name in `objects/material.glsl`, and whether it holds sRGB colour.
const MAPS: [(&str, bool); 4] =
    [("color_map", true), ("normal_map", false), ("roughness_map", false), ("emission_map", true)];

/// A material's maps in the order of [`MAPS`].
pub(super) fn maps_of(material: &Material) -> [Option<&Arc<Picture>>; 4] {
    [&material.color_map, &material.normal_map, &material.roughness_map, &material.emission_map].map(Option::as_ref)
}

pub(super) struct Textures {
    device: Arc<Device>,
    /// Linear, then sRGB.
    uploaded: [SharedCache<Picture, Texture>; 2],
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

    pub fn set_for(&mut self, material: &Material, sampler: Sampler) -> gpu::Result<TextureSet> {
        let mut textures = Vec::new();
        for ((name, is_srgb), map) in MAPS.into_iter().zip(maps_of(material)) {
            let texture = match map {
                Some(picture) => self.uploaded[usize::from(is_srgb)]
                    .get_or_make(picture, || upload(&self.device, picture, is_srgb))?,
                None => &self.placeholder,
            };
            textures.push((name, texture.clone(), sampler));
        }
        Ok(TextureSet::new(textures))
    }
}

fn upload(device: &Arc<Device>, picture: &Picture, is_srgb: bool) -> gpu::Result<Texture> {
    let desc = ImageDesc::new(picture.size(), if is_srgb { Format::R8G8B8A8_SRGB } else { Format::R8G8B8A8_UNORM });
    let desc = desc.with_mips(desc.most_mips());
    Texture::new(device, picture.name(), desc, mip_chain(picture.pixels(), desc, is_srgb).as_flattened())
}

/// Every level end to end. Colour is averaged in linear light, or distant textures would darken.
fn mip_chain(pixels: &[[u8; 4]], desc: ImageDesc, is_srgb: bool) -> Vec<[u8; 4]> {
    let decode = |byte: usize| match byte as f32 / 255.0 {
        value if !is_srgb => value,
        value if value <= 0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    };
    let linear: [f32; 256] = std::array::from_fn(decode);
    let midpoints: Vec<f32> = linear.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let encode = |value: f32| midpoints.partition_point(|midpoint| *midpoint < value) as u8;

    let (mut chain, mut start) = (pixels.to_vec(), 0);
    for mip in 1..desc.mips {
        let (large, small, end) = (desc.mip_size(mip - 1), desc.mip_size(mip), chain.len());
        // An odd side's last texel takes in three, so that none is dropped.
        let span =
            |index: u32, small: u32, large: u32| index * 2..if index + 1 == small { large } else { index * 2 + 2 };
        for (y, x) in (0..small.y).flat_map(|y| (0..small.x).map(move |x| (y, x))) {
            let (rows, columns) = (span(y, small.y, large.y), span(x, small.x, large.x));
            let count = (rows.len() * columns.len()) as f32;
            let texels =
                rows.flat_map(|row| columns.clone().map(move |column| start + (row * large.x + column) as usize));
            let decoded =
                |[r, g, b, a]: [u8; 4]| Vec4::new(linear[r as usize], linear[g as usize], linear[b as usize], a.into());
            let mean = texels.map(|index| decoded(chain[index])).sum::<Vec4>() / count;
            chain.push([encode(mean.x), encode(mean.y), encode(mean.z), mean.w.round() as u8]);
        }
        start = end;
    }
    chain
}

#[test]
fn mipmaps_average_light_rather_than_bytes_and_take_in_odd_edges() {
    let (black, white) = ([0, 0, 0, 255], [255; 4]);
    let last = |pixels: &[[u8; 4]], is_srgb| {
        let desc = ImageDesc::new(UVec2::new(pixels.len() as u32, 1), Format::R8G8B8A8_SRGB).with_mips(2);
        *mip_chain(pixels, desc, is_srgb).last().unwrap()
    };
    // Half of white is 188 in sRGB.
    assert_eq!(last(&[black, white], true), [188, 188, 188, 255]);
    assert_eq!(last(&[black, black, white], false), [85, 85, 85, 255]);
}
