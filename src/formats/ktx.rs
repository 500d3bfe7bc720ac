//! KTX2 pictures. Basis Universal data is transcoded to BC blocks, and BC data is kept as it is.

use std::io::Read;

use basisu::{DecodeFlags, TargetFormat, Transcoder};
use glam::UVec2;
use ktx2::{ColorModel, Format, Level, Reader, SupercompressionScheme};

use super::limits;
use crate::scene::{BlockFormat, Picture};

pub(super) const SIGNATURE: &[u8] = b"\xabKTX 20\xbb\r\n\x1a\n";

/// No codec takes more for a block of 4 by 4 texels.
const MOST_BLOCK_BYTES: u64 = 64;

pub(super) fn decode(name: &str, bytes: &[u8]) -> Result<Picture, String> {
    let reader = Reader::new(bytes).map_err(|error| format!("cannot be decoded: {error}"))?;
    let header = reader.header();
    let size = UVec2::new(header.pixel_width, header.pixel_height).max(UVec2::ONE);
    limits::check_picture(size)?;
    if header.pixel_depth > 1 || header.layer_count > 1 || header.face_count > 1 {
        return Err("is a volume, an array or a cube map, and not one picture".into());
    }
    let levels = || (0..=size.max_element().ilog2()).map(|level| (size >> level).max(UVec2::ONE)).zip(reader.levels());
    let room = |size: UVec2| ((size + 3) / 4).as_u64vec2().element_product() * MOST_BLOCK_BYTES + 1024;
    if levels().any(|(size, level)| level.uncompressed_byte_length > room(size)) {
        return Err("has a level that is too long for its size".into());
    }
    let inflated = |level| inflate(level, header.supercompression_scheme);
    let picture = match header.format {
        None => {
            let (format, levels) = transcode(&reader, levels().count() as u32)?;
            Picture::from_blocks(name, size, format, levels)
        }
        Some(Format::R8G8B8A8_UNORM | Format::R8G8B8A8_SRGB) => {
            let finest = levels().next().map(|(_, level)| inflated(level)).transpose()?.unwrap_or_default();
            Picture::new(name, size, finest.as_chunks().0.to_vec())
        }
        Some(format) => {
            let format = block_format(format).ok_or_else(|| format!("holds {format:?}, which cannot be read"))?;
            let levels = levels().map(|(_, level)| inflated(level)).collect::<Result<_, _>>()?;
            Picture::from_blocks(name, size, format, levels)
        }
    };
    picture.ok_or_else(|| "has a level whose length does not suit its size".into())
}

fn block_format(format: Format) -> Option<BlockFormat> {
    Some(match format {
        Format::BC1_RGB_UNORM_BLOCK | Format::BC1_RGB_SRGB_BLOCK => BlockFormat::Bc1,
        Format::BC1_RGBA_UNORM_BLOCK | Format::BC1_RGBA_SRGB_BLOCK => BlockFormat::Bc1Alpha,
        Format::BC3_UNORM_BLOCK | Format::BC3_SRGB_BLOCK => BlockFormat::Bc3,
        Format::BC4_UNORM_BLOCK => BlockFormat::Bc4,
        Format::BC5_UNORM_BLOCK => BlockFormat::Bc5,
        Format::BC7_UNORM_BLOCK | Format::BC7_SRGB_BLOCK => BlockFormat::Bc7,
        _ => return None,
    })
}

fn inflate(level: Level, scheme: Option<SupercompressionScheme>) -> Result<Vec<u8>, String> {
    match scheme {
        None => Ok(level.data.to_vec()),
        Some(SupercompressionScheme::Zstandard) => {
            let (decoder, mut bytes) = (ruzstd::StreamingDecoder::new(level.data).ok(), Vec::new());
            let read = decoder.and_then(|it| it.take(level.uncompressed_byte_length).read_to_end(&mut bytes).ok());
            read.map(|_| bytes).ok_or_else(|| "its Zstandard data is damaged".into())
        }
        Some(other) => Err(format!("is supercompressed with {other:?}, which cannot be read")),
    }
}

fn transcode(reader: &Reader<&[u8]>, levels: u32) -> Result<(BlockFormat, Vec<Vec<u8>>), String> {
    let damaged = |error: basisu::Error| format!("its Basis Universal data cannot be transcoded: {error:?}");
    let transcoder = Transcoder::new(reader.data()).map_err(damaged)?;
    let samples = reader.basic_dfd().into_iter().flat_map(|it| &it.sample_information);
    let channels: Vec<_> = samples.map(|sample| sample.channel_type).collect();
    // ETC1S's RRR with GGG, and UASTC's RRRG, keep a normal's X in the colour and its Y in the alpha.
    let (target, format) = match (reader.color_model(), &channels[..]) {
        (Some(ColorModel::ETC1S), [3, 4]) | (Some(ColorModel::UASTC), [5]) => (TargetFormat::Bc5Rg, BlockFormat::Bc5),
        _ => (TargetFormat::Bc7Rgba, BlockFormat::Bc7),
    };
    let levels = (0..levels).map(|level| transcoder.transcode(level, target, DecodeFlags::NONE).map_err(damaged));
    Ok((format, levels.collect::<Result<_, _>>()?))
}
