//! DDS pictures. BC data that comes with its mip levels is kept as it is.

use ddsfile::{Caps2, Dds, DxgiFormat as Dxgi, MiscFlag};
use glam::{UVec2, Vec3};
use half::f16;

use super::limits;
use crate::scene::{BlockFormat, Picture};

pub(super) const SIGNATURE: &[u8] = b"DDS ";

const RGBA: [u32; 4] = [0xff, 0xff00, 0xff_0000, 0xff00_0000];

enum Layout {
    Blocks(BlockFormat),
    Bc2,
    Bc6 {
        is_signed: bool,
    },
    /// The bytes of a pixel, and the bits of red, green, blue and alpha in them.
    Packed(usize, [u32; 4]),
    /// Four channels of 16 bits.
    Wide,
    /// The bytes of each of four floats.
    Float(usize),
}

pub(super) fn decode(name: &str, bytes: &[u8]) -> Result<Picture, String> {
    let dds = Dds::read(bytes).map_err(|error| format!("cannot be decoded: {error}"))?;
    let size = UVec2::new(dds.header.width, dds.header.height);
    limits::check_picture(size)?;
    let is_cube = dds.header10.as_ref().is_some_and(|it| it.misc_flag.contains(MiscFlag::TEXTURECUBE));
    if is_cube || dds.header.caps2.intersects(Caps2::CUBEMAP | Caps2::VOLUME) {
        return Err("is a volume or a cube map, and not one picture".into());
    }
    let short = || String::from("is too short for its size");
    let pixels = |bytes: usize| {
        let data = dds.data.get(..size.element_product() as usize * bytes).ok_or_else(short)?;
        Ok::<_, String>(data.chunks_exact(bytes))
    };
    let picture = match layout(&dds)? {
        Layout::Blocks(format) => {
            let (mut rest, mips) = (dds.data.as_slice(), 0..=size.max_element().ilog2());
            let lengths = mips.map(|mip| format.bytes_for((size >> mip).max(UVec2::ONE)));
            let lengths = lengths.take(dds.header.mip_map_count.unwrap_or(1).max(1) as usize);
            let levels: Vec<_> = lengths.map_while(|length| Some(rest.split_off(..length)?.to_vec())).collect();
            let has_mips = levels.len() > 1;
            let compressed = Picture::from_blocks(name, size, format, levels);
            // Mip levels can be made only of pixels.
            compressed.and_then(|it| if has_mips { Some(it) } else { Picture::new(name, size, it.pixels().to_vec()) })
        }
        Layout::Bc2 => {
            let texels = unpack(&dds.data, size, |block, texels| bcdec_rs::bc2(block, texels, 16));
            texels.and_then(|texels| Picture::new(name, size, texels))
        }
        Layout::Bc6 { is_signed } => {
            let texels = unpack(&dds.data, size, |block, texels| bcdec_rs::bc6h_float(block, texels, 12, is_signed));
            texels.and_then(|texels| Picture::from_radiance(name, size, texels.into_iter().map(Vec3::from_array)))
        }
        Layout::Packed(bytes, masks) => Picture::new(name, size, pixels(bytes)?.map(|it| masked(it, masks)).collect()),
        Layout::Wide => Picture::new(name, size, pixels(8)?.map(|it| [it[1], it[3], it[5], it[7]]).collect()),
        Layout::Float(bytes) => {
            let float = |bytes: &[u8]| match *bytes {
                [low, high] => f16::from_le_bytes([low, high]).into(),
                _ => f32::from_le_bytes(bytes.try_into().unwrap_or_default()),
            };
            let light = pixels(4 * bytes)?.map(|it| [0, 1, 2].map(|at| float(&it[at * bytes..][..bytes])).into());
            Picture::from_radiance(name, size, light)
        }
    };
    picture.ok_or_else(short)
}

fn layout(dds: &Dds) -> Result<Layout, String> {
    let given = &dds.header.spf;
    if let Some(format) = dds.header10.as_ref().map(|it| it.dxgi_format) {
        return of_dxgi(format).ok_or_else(|| format!("holds {format:?}, which cannot be read"));
    }
    let Some(code) = given.fourcc.as_ref().map(|it| it.0.to_le_bytes()) else {
        let (bits, alpha) = (given.rgb_bit_count.unwrap_or(8), given.a_bit_mask.unwrap_or(0));
        if !matches!(bits, 8 | 16 | 24 | 32) {
            return Err(format!("has {bits} bits a pixel, which cannot be read"));
        }
        // Luminance has all the bits that alpha leaves.
        let all = u32::MAX >> (32 - bits);
        // Pillow gives the alpha of a 16-bit pixel the mask that it would have in 32.
        let alpha = if alpha & all == 0 && bits == 16 { alpha >> 16 } else { alpha };
        let grey = Some(all & !alpha).filter(|it| *it != 0).unwrap_or(all);
        let [red, green, blue] = [given.r_bit_mask, given.g_bit_mask, given.b_bit_mask].map(|it| it.unwrap_or(grey));
        return Ok(Layout::Packed(bits as usize / 8, [red, green, blue, alpha & all]));
    };
    Ok(match &code {
        b"DXT1" => Layout::Blocks(BlockFormat::Bc1Alpha),
        b"DXT2" | b"DXT3" => Layout::Bc2,
        b"DXT4" | b"DXT5" => Layout::Blocks(BlockFormat::Bc3),
        b"ATI1" | b"BC4U" => Layout::Blocks(BlockFormat::Bc4),
        b"ATI2" | b"BC5U" => Layout::Blocks(BlockFormat::Bc5),
        // Direct3D 9's own numbers.
        [36, 0, 0, 0] => Layout::Wide,
        [113, 0, 0, 0] => Layout::Float(2),
        [116, 0, 0, 0] => Layout::Float(4),
        _ => return Err(format!("holds `{}`, which cannot be read", code.escape_ascii())),
    })
}

fn of_dxgi(format: Dxgi) -> Option<Layout> {
    let [first, second, third, alpha] = RGBA;
    Some(match format {
        Dxgi::BC1_Typeless | Dxgi::BC1_UNorm | Dxgi::BC1_UNorm_sRGB => Layout::Blocks(BlockFormat::Bc1Alpha),
        Dxgi::BC2_Typeless | Dxgi::BC2_UNorm | Dxgi::BC2_UNorm_sRGB => Layout::Bc2,
        Dxgi::BC3_Typeless | Dxgi::BC3_UNorm | Dxgi::BC3_UNorm_sRGB => Layout::Blocks(BlockFormat::Bc3),
        Dxgi::BC4_Typeless | Dxgi::BC4_UNorm => Layout::Blocks(BlockFormat::Bc4),
        Dxgi::BC5_Typeless | Dxgi::BC5_UNorm => Layout::Blocks(BlockFormat::Bc5),
        Dxgi::BC6H_Typeless | Dxgi::BC6H_UF16 => Layout::Bc6 { is_signed: false },
        Dxgi::BC6H_SF16 => Layout::Bc6 { is_signed: true },
        Dxgi::BC7_Typeless | Dxgi::BC7_UNorm | Dxgi::BC7_UNorm_sRGB => Layout::Blocks(BlockFormat::Bc7),
        Dxgi::R8G8B8A8_Typeless | Dxgi::R8G8B8A8_UNorm | Dxgi::R8G8B8A8_UNorm_sRGB => Layout::Packed(4, RGBA),
        Dxgi::B8G8R8A8_UNorm | Dxgi::B8G8R8A8_UNorm_sRGB => Layout::Packed(4, [third, second, first, alpha]),
        Dxgi::B8G8R8X8_UNorm | Dxgi::B8G8R8X8_UNorm_sRGB => Layout::Packed(4, [third, second, first, 0]),
        Dxgi::R8_UNorm => Layout::Packed(1, [0xff, 0xff, 0xff, 0]),
        Dxgi::R16_UNorm => Layout::Packed(2, [0xffff, 0xffff, 0xffff, 0]),
        Dxgi::R16G16B16A16_UNorm => Layout::Wide,
        Dxgi::R16G16B16A16_Float => Layout::Float(2),
        Dxgi::R32G32B32A32_Float => Layout::Float(4),
        _ => return None,
    })
}

fn masked(pixel: &[u8], masks: [u32; 4]) -> [u8; 4] {
    let bits = pixel.iter().rev().fold(0, |bits, byte| bits << 8 | u32::from(*byte));
    let share = |mask: u32| (u64::from(bits & mask) * 255 + u64::from(mask) / 2).checked_div(mask.into());
    [0, 1, 2, 3].map(|at| share(masks[at]).unwrap_or(if at == 3 { 255 } else { 0 }) as u8)
}

/// The pixels of 16-byte blocks, if there are enough.
fn unpack<T: Copy + Default, const N: usize>(
    data: &[u8],
    size: UVec2,
    decode: impl Fn(&[u8], &mut [T]),
) -> Option<Vec<[T; N]>> {
    let blocks = data.get(..BlockFormat::Bc7.bytes_for(size))?.chunks_exact(16).map(|block| {
        let mut texels = [[T::default(); N]; 16];
        decode(block, texels.as_flattened_mut());
        texels
    });
    let (blocks, across) = (Vec::from_iter(blocks), size.x.div_ceil(4));
    let pixel = |x: u32, y: u32| blocks[(y / 4 * across + x / 4) as usize][(y % 4 * 4 + x % 4) as usize];
    Some((0..size.element_product()).map(|index| pixel(index % size.x, index / size.x)).collect())
}
