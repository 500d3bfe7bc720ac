//! Gets pictures onto the device.

use std::sync::{Arc, LazyLock};

use glam::{UVec2, Vec2, Vec3, Vec4};

use super::cache::SharedCache;
use crate::{
    gpu::{self, Device, Format, ImageDesc, Texture},
    graph::{Graph, Image, KeptImage},
    scene::{BlockFormat, Picture},
};

/// What a picture holds, which says how its mipmaps are made.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Linear,
    /// Linear, where a blue of zero stands for the Z of a unit vector.
    Normal,
    Color,
    /// Colour, with an alpha that is tested against a half.
    Cutout,
}

impl Content {
    fn is_srgb(self) -> bool {
        matches!(self, Self::Color | Self::Cutout)
    }
}

/// Linear pictures without mipmaps, such as those spread over a terrain.
pub struct Maps {
    device: Arc<Device>,
    uploaded: SharedCache<Picture, Texture>,
    placeholders: [Texture; 2],
    depth_placeholder: KeptImage,
}

/// One texel each, to bind in place of an image that the frame does not have.
pub struct Placeholders {
    pub black: Image,
    pub white: Image,
    pub depth: Image,
}

impl Maps {
    pub fn new(device: &Arc<Device>) -> gpu::Result<Self> {
        let blank =
            |name, byte| Texture::new(device, name, ImageDesc::new(UVec2::ONE, Format::R8G8B8A8_UNORM), &[byte; 4]);
        Ok(Self {
            device: device.clone(),
            uploaded: SharedCache::default(),
            placeholders: [blank("black", 0)?, blank("white", 255)?],
            depth_placeholder: KeptImage::new("shadow.none", ImageDesc::new(UVec2::ONE, Format::D16_UNORM)),
        })
    }

    pub fn begin_frame(&mut self, graph: &mut Graph) -> Placeholders {
        self.uploaded.sweep();
        Placeholders {
            black: graph.texture(&self.placeholders[0]),
            white: graph.texture(&self.placeholders[1]),
            depth: graph.kept_image(&self.depth_placeholder),
        }
    }

    pub fn get(&mut self, graph: &mut Graph, map: Option<&Arc<Picture>>, otherwise: &Image) -> gpu::Result<Image> {
        let Some(map) = map else { return Ok(otherwise.clone()) };
        let desc = ImageDesc::new(map.size(), Format::R8G8B8A8_UNORM);
        let upload = || Texture::new(&self.device, map.name(), desc, map.pixels().as_flattened());
        Ok(graph.texture(self.uploaded.get_or_make(map, upload)?))
    }
}

/// A block-compressed picture stays so, with the mip levels that it has, wherever the device can sample it.
pub fn upload_picture(
    device: &Arc<Device>,
    picture: &Picture,
    content: Content,
    decodes_late: bool,
) -> gpu::Result<Texture> {
    let blocks = picture.blocks().filter(|_| device.adapter().has_block_compression);
    let is_srgb = content.is_srgb() && !decodes_late;
    let either = |linear, srgb| Some(if is_srgb { srgb } else { linear });
    let format = blocks.and_then(|blocks| match blocks.format {
        BlockFormat::Bc1 => either(Format::BC1_RGB_UNORM_BLOCK, Format::BC1_RGB_SRGB_BLOCK),
        BlockFormat::Bc1Alpha => either(Format::BC1_RGBA_UNORM_BLOCK, Format::BC1_RGBA_SRGB_BLOCK),
        BlockFormat::Bc3 => either(Format::BC3_UNORM_BLOCK, Format::BC3_SRGB_BLOCK),
        BlockFormat::Bc4 => (!is_srgb).then_some(Format::BC4_UNORM_BLOCK),
        BlockFormat::Bc5 => (content == Content::Normal).then_some(Format::BC5_UNORM_BLOCK),
        BlockFormat::Bc7 => either(Format::BC7_UNORM_BLOCK, Format::BC7_SRGB_BLOCK),
    });
    let Some((blocks, format)) = blocks.zip(format.filter(|it| device.can_filter(*it))) else {
        return upload(device, picture.name(), picture.size(), &[picture.pixels()], content, decodes_late);
    };
    let desc = ImageDesc::new(picture.size(), format).with_mips(blocks.levels.len() as u32);
    Texture::new(device, picture.name(), desc, &blocks.levels.concat())
}

/// Uploads layers of one size, with their mipmaps.
pub fn upload(
    device: &Arc<Device>,
    name: &str,
    size: UVec2,
    layers: &[impl AsRef<[[u8; 4]]>],
    content: Content,
    decodes_late: bool,
) -> gpu::Result<Texture> {
    let is_srgb = content.is_srgb();
    let desc =
        ImageDesc::new(size, if is_srgb && !decodes_late { Format::R8G8B8A8_SRGB } else { Format::R8G8B8A8_UNORM });
    let desc = desc.with_mips(desc.most_mips()).with_layers(layers.len() as u32);
    let chains: Vec<_> = layers.iter().map(|layer| mip_chain(layer.as_ref(), desc, is_srgb)).collect();
    let (mut texels, mut start) = (Vec::new(), 0);
    for mip in 0..desc.mips {
        let end = start + desc.mip_size(mip).element_product() as usize;
        for (chain, layer) in chains.iter().zip(layers) {
            let first = texels.len();
            texels.extend_from_slice(&chain[start..end]);
            if content == Content::Cutout && mip > 0 {
                preserve_alpha_coverage(&mut texels[first..], layer.as_ref());
            }
        }
        start = end;
    }
    Texture::new(device, name, desc, texels.as_flattened())
}

/// Scales a level's alpha so that as much of it passes the test as of the whole picture. Averaged plainly, thin
/// leaves would fall below a half and a distant tree would be bare (Castaño 2010, "Computing Alpha Mipmaps").
fn preserve_alpha_coverage(level: &mut [[u8; 4]], whole: &[[u8; 4]]) {
    let covered = whole.iter().filter(|texel| texel[3] >= 128).count() as f64 / whole.len() as f64;
    let mut alphas: Vec<_> = level.iter().map(|texel| texel[3]).collect();
    let rank = (((1.0 - covered) * alphas.len() as f64) as usize).min(alphas.len() - 1);
    // Never down, or what is solid would thin out beside what is not.
    let scale = 128.0 / f32::from(*alphas.select_nth_unstable(rank).1).clamp(16.0, 128.0);
    level.iter_mut().for_each(|texel| texel[3] = (f32::from(texel[3]) * scale) as u8);
}

/// The picture's pixels at another size, bilinearly.
pub fn resampled(picture: &Picture, size: UVec2) -> Vec<[u8; 4]> {
    if picture.size() == size {
        return picture.pixels().to_vec();
    }
    let texel = |at: UVec2| {
        let at = at.min(picture.size() - 1);
        Vec4::from(picture.pixels()[(at.y * picture.size().x + at.x) as usize].map(f32::from))
    };
    let pixel = |index: u32| {
        let center = (UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5) / size.as_vec2();
        let place = (center * picture.size().as_vec2() - 0.5).max(Vec2::ZERO);
        let row = |first: UVec2| texel(first).lerp(texel(first + UVec2::X), place.x.fract());
        row(place.as_uvec2())
            .lerp(row(place.as_uvec2() + UVec2::Y), place.y.fract())
            .round()
            .to_array()
            .map(|it| it as u8)
    };
    (0..size.element_product()).map(pixel).collect()
}

/// The linear colour of an sRGB texel.
pub fn linear_color(texel: [u8; 4]) -> Vec3 {
    static LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| decoding(true));
    Vec3::from_slice(&texel.map(|byte| LINEAR[usize::from(byte)]))
}

/// The linear value of each byte.
fn decoding(is_srgb: bool) -> [f32; 256] {
    std::array::from_fn(|byte| match byte as f32 / 255.0 {
        value if !is_srgb => value,
        value if value <= 0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    })
}

/// Every level end to end. Colour is averaged in linear light, or distant textures would darken.
fn mip_chain(pixels: &[[u8; 4]], desc: ImageDesc, is_srgb: bool) -> Vec<[u8; 4]> {
    let linear = decoding(is_srgb);
    let midpoints: Vec<f32> = linear.windows(2).map(|pair| pair[0].midpoint(pair[1])).chain([f32::MAX]).collect();
    // These steps are finer than the bytes are, so at most one midpoint lies within each.
    let below: Vec<_> =
        (0..=4096_u16).map(|step| midpoints.partition_point(|it| *it < f32::from(step) / 4096.0) as u8).collect();
    let encode = |value: f32| {
        let byte = below[(value * 4096.0) as usize];
        byte + u8::from(midpoints[usize::from(byte)] < value)
    };

    let (mut chain, mut start) = (pixels.to_vec(), 0);
    for mip in 1..desc.mips {
        let (large, small, end) = (desc.mip_size(mip - 1), desc.mip_size(mip), chain.len());
        // An odd side's last texel takes in three, so that none is dropped.
        let span =
            |index: u32, small: u32, large: u32| index * 2..if index + 1 == small { large } else { index * 2 + 2 };
        for (y, x) in (0..small.y).flat_map(|y| (0..small.x).map(move |x| (y, x))) {
            let (rows, columns) = (span(y, small.y, large.y), span(x, small.x, large.x));
            let count = (rows.len() * columns.len()) as f32;
            let mut sum = Vec4::ZERO;
            for first in rows.map(|row| start + (row * large.x + columns.start) as usize) {
                for &[r, g, b, a] in &chain[first..first + columns.len()] {
                    sum += Vec4::new(linear[r as usize], linear[g as usize], linear[b as usize], a.into());
                }
            }
            let mean = sum / count;
            chain.push([encode(mean.x), encode(mean.y), encode(mean.z), (mean.w + 0.5) as u8]);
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

#[test]
fn a_block_compressed_picture_is_not_decoded() {
    let device = Device::open(&Default::default()).unwrap();
    let picture =
        Picture::from_blocks("", UVec2::splat(8), BlockFormat::Bc7, vec![vec![64; 64], vec![64; 16]]).unwrap();
    let desc = upload_picture(&device, &picture, Content::Color, false).unwrap().0.desc;
    let expected =
        if device.adapter().has_block_compression { (Format::BC7_SRGB_BLOCK, 2) } else { (Format::R8G8B8A8_SRGB, 4) };
    assert_eq!((desc.format, desc.mips), expected);
}
