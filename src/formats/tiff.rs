//! The TIFF pictures that `image` refuses: with a palette, grey with alpha, YCbCr, extra channels, or other depths.

use std::io::Cursor;

use glam::{UVec2, Vec4};
use image::{DynamicImage, Rgba, Rgba32FImage};
use tiff::{
    ColorType, TiffError,
    decoder::{Decoder, DecodingResult},
    tags::Tag,
};

use super::limits;

const PALETTE: u16 = 3;

pub(super) fn decode(bytes: &[u8]) -> Result<DynamicImage, String> {
    let damaged = |error: TiffError| format!("cannot be decoded: {error}");
    let as_grey = palette_as_grey(bytes);
    let mut decoder = Decoder::new(Cursor::new(as_grey.as_deref().unwrap_or(bytes))).map_err(damaged)?;
    let (size, color) = (UVec2::from(decoder.dimensions().map_err(damaged)?), decoder.colortype().map_err(damaged)?);
    limits::check_picture(size)?;
    let palette = as_grey.as_ref().map(|_| decoder.get_tag_u16_vec(Tag::ColorMap)).transpose().map_err(damaged)?;
    let unreadable = || format!("holds {color:?}, which cannot be read");
    let (bits, channels) = (usize::from(color.bit_depth()), usize::from(color.num_samples()));
    let (width, pixels) = (size.x as usize, size.element_product() as usize);
    let (samples, is_linear): (Vec<f32>, _) = match decoder.read_image().map_err(damaged)? {
        DecodingResult::U8(packed) if matches!(bits, 1 | 2 | 4) => {
            let (most, length) = ((1_u8 << bits) - 1, width * channels);
            let sample = |row: &[u8], at: usize| f32::from(row[at / 8] >> (8 - bits - at % 8) & most) / f32::from(most);
            let rows = packed.chunks_exact((length * bits).div_ceil(8));
            (rows.flat_map(|row| (0..length).map(move |at| sample(row, at * bits))).collect(), false)
        }
        DecodingResult::U8(all) if bits == 8 => (all.iter().map(|it| f32::from(*it) / 255.0).collect(), false),
        DecodingResult::U16(all) if bits == 16 => (all.iter().map(|it| f32::from(*it) / 65_535.0).collect(), false),
        DecodingResult::U32(all) => (all.iter().map(|it| *it as f32 / u32::MAX as f32).collect(), false),
        DecodingResult::F16(all) => (all.iter().map(|it| it.to_f32()).collect(), true),
        DecodingResult::F32(all) => (all, true),
        _ => return Err(unreadable()),
    };
    let is_known = matches!(
        color,
        ColorType::Gray(_) | ColorType::RGB(_) | ColorType::RGBA(_) | ColorType::YCbCr(8) | ColorType::Multiband { .. }
    );
    if !is_known || channels == 0 || samples.len() != pixels * channels {
        return Err(unreadable());
    }
    let pixel = |x: u32, y: u32| match (&samples[(y as usize * width + x as usize) * channels..][..channels], &palette)
    {
        (&[share, ..], Some(palette)) => {
            let (entries, level) = (palette.len() / 3, |at| palette.get(at).map_or(0.0, |it: &u16| f32::from(*it)));
            let index = (share * (entries as f32 - 1.0)).round() as usize;
            Vec4::from([0, 1, 2, 3].map(|channel| level(index.min(entries) + channel * entries) / 65_535.0)).with_w(1.0)
        }
        (&[luma, blue, red], _) if color == ColorType::YCbCr(8) => {
            let [blue, red] = [blue, red].map(|it| it - 128.0 / 255.0);
            Vec4::new(luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue, 1.0)
        }
        (&[red, green, blue, alpha], _) => Vec4::new(red, green, blue, alpha),
        (&[red, green, blue, ..], _) => Vec4::new(red, green, blue, 1.0),
        (grey, _) => Vec4::splat(grey[0]).with_w(grey.get(1).copied().unwrap_or(1.0)),
    };
    let image = DynamicImage::from(Rgba32FImage::from_fn(size.x, size.y, |x, y| Rgba(pixel(x, y).into())));
    Ok(match (is_linear, bits) {
        (true, _) => image,
        (_, ..=8) => image.into_rgba8().into(),
        _ => image.into_rgba16().into(),
    })
}

/// A copy that calls its indices grey levels, if it has a palette. `tiff` unpacks those but not these.
fn palette_as_grey(bytes: &[u8]) -> Option<Vec<u8>> {
    let is_big_endian = bytes.starts_with(b"MM");
    let number = |at: usize, length: usize| {
        let (digits, push) = (bytes.get(at..at + length)?.iter(), |sum, digit: &u8| sum << 8 | usize::from(*digit));
        Some(if is_big_endian { digits.fold(0, push) } else { digits.rev().fold(0, push) })
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|index| directory + 2 + 12 * index);
    let value = entries.find(|at| number(*at, 2) == Some(Tag::PhotometricInterpretation.to_u16().into()))? + 8;
    (number(value, 2)? == usize::from(PALETTE)).then(|| {
        let mut copy = bytes.to_vec();
        copy[value + usize::from(is_big_endian)] = 1;
        copy
    })
}
