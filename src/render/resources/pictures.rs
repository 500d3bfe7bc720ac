//! Gets pictures onto the device.

use std::sync::{Arc, LazyLock};

use glam::{UVec2, UVec4, Vec3};

use super::{
    cache::SharedCache,
    mipmaps::{decoding, mip_level, mips_below, preserve_alpha_coverage},
};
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

/// A block-compressed picture stays so, with the mip levels that it has, wherever the device can sample it. One
/// that does not fit the memory budget loses its finest levels.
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
    let blocks = blocks.zip(format.filter(|it| device.can_filter(*it)));
    let desc = match blocks {
        Some((blocks, format)) => ImageDesc::new(picture.size(), format).with_mips(blocks.levels.len() as u32),
        None => plain_desc(picture.size(), is_srgb),
    };
    let upload_from = |first: u32| match blocks {
        Some((blocks, _)) => {
            let levels: Vec<_> = blocks.levels[first as usize..].iter().map(Vec::as_slice).collect();
            Texture::from_parts(device, picture.name(), from_mip(desc, first), &levels)
        }
        None => upload_levels(
            device,
            picture.name(),
            from_mip(desc, first),
            &[mip_level(picture, first, content.is_srgb())],
            content,
        ),
    };
    let most_side = device.adapter().limits.max_image_dimension2_d;
    let mut first = first_mip_within(desc, device.budget().room_for_a_texture(), most_side);
    let texture = loop {
        match upload_from(first) {
            // A budget is only an estimate.
            Err(gpu::Error::Memory { .. }) if desc.mip_size(first).max_element() > 1024 && first + 1 < desc.mips => {
                first += 1
            }
            outcome => break outcome?,
        }
    };
    if first > 0 {
        let (name, [was, is]) = (picture.name(), [0, first].map(|mip| desc.mip_size(mip)));
        tracing::warn!(
            "`{name}` is {}x{}, which is more than the device has room for; it is drawn at {}x{}",
            was.x,
            was.y,
            is.x,
            is.y
        );
    }
    Ok(texture)
}

/// The finest level from which on a texture fits. None smaller than `LEAST_SIDE` is worth the loss.
fn first_mip_within(desc: ImageDesc, room: u64, most_side: u32) -> u32 {
    const LEAST_SIDE: u32 = 256;
    let bytes_from = |first| (first..desc.mips).filter_map(|mip| desc.level_bytes(mip)).sum::<u64>();
    let fits = |first: &u32| {
        let side = desc.mip_size(*first).max_element();
        side <= most_side && (side < 2 * LEAST_SIDE || bytes_from(*first) <= room)
    };
    (0..desc.mips).find(fits).unwrap_or(desc.mips - 1)
}

fn from_mip(desc: ImageDesc, first: u32) -> ImageDesc {
    ImageDesc { size: desc.mip_size(first), mips: desc.mips - first, ..desc }
}

fn plain_desc(size: UVec2, is_srgb: bool) -> ImageDesc {
    ImageDesc::new(size, if is_srgb { Format::R8G8B8A8_SRGB } else { Format::R8G8B8A8_UNORM }).with_mips(u32::MAX)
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
    let desc = plain_desc(size, content.is_srgb() && !decodes_late).with_layers(layers.len() as u32);
    upload_levels(device, name, desc, layers, content)
}

fn upload_levels(
    device: &Arc<Device>,
    name: &str,
    desc: ImageDesc,
    layers: &[impl AsRef<[[u8; 4]]>],
    content: Content,
) -> gpu::Result<Texture> {
    let chain = |layer: &[[u8; 4]]| {
        let mut levels = mips_below(layer, desc.size, content.is_srgb());
        if content == Content::Cutout {
            preserve_alpha_coverage(&mut levels, layer);
        }
        levels
    };
    let chains: Vec<_> = layers.iter().map(|layer| chain(layer.as_ref())).collect();
    let coarser = (0..desc.mips as usize - 1).flat_map(|mip| chains.iter().map(move |chain| chain[mip].as_slice()));
    let parts: Vec<_> = layers.iter().map(AsRef::as_ref).chain(coarser).map(<[_]>::as_flattened).collect();
    Texture::from_parts(device, name, desc, &parts)
}

/// The picture's pixels at another size, bilinearly.
pub fn resampled(picture: &Picture, size: UVec2) -> Vec<[u8; 4]> {
    if picture.size() == size {
        return picture.pixels().to_vec();
    }
    let from = picture.size();
    // The two texels that a pixel lies between, and the second's weight in 256ths.
    let between = |index: u32, from: u32, to: u32| {
        let place = ((index as f32 + 0.5) * from as f32 / to as f32 - 0.5).max(0.0);
        let first = place as u32;
        ([first, first + 1].map(|it| it.min(from - 1) as usize), ((place - first as f32) * 256.0 + 0.5) as u32)
    };
    let columns: Vec<_> = (0..size.x).map(|x| between(x, from.x, size.x)).collect();
    let (source, mut pixels) = (picture.pixels(), Vec::with_capacity(size.element_product() as usize));
    for y in 0..size.y {
        let (rows, down) = between(y, from.y, size.y);
        let [upper, lower] = rows.map(|row| &source[row * from.x as usize..][..from.x as usize]);
        let widened = |texel: &[u8; 4]| UVec4::from(texel.map(u32::from));
        let row: Vec<_> =
            upper.iter().zip(lower).map(|(one, other)| widened(one) * (256 - down) + widened(other) * down).collect();
        pixels.extend(columns.iter().map(|&([left, right], across)| {
            ((row[left] * (256 - across) + row[right] * across + (1 << 15)) >> 16_u32).to_array().map(|it| it as u8)
        }));
    }
    pixels
}

/// The linear colour of an sRGB texel.
pub fn linear_color(texel: [u8; 4]) -> Vec3 {
    static LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| decoding(true));
    Vec3::from_slice(&texel.map(|byte| LINEAR[usize::from(byte)]))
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

#[test]
fn resampling_is_bilinear_between_the_middles_of_texels() {
    let picture = Picture::new("", UVec2::splat(2), [0, 80, 160, 240].map(|it| [it; 4]).to_vec()).unwrap();
    let reds = |size| Vec::from_iter(resampled(&picture, size).into_iter().map(|texel| texel[0]));
    assert_eq!(reds(UVec2::splat(4)), [0, 20, 60, 80, 40, 60, 100, 120, 120, 140, 180, 200, 160, 180, 220, 240]);
    assert_eq!(reds(UVec2::ONE), [120]);
}
