//! PNG, JPEG, WebP, TIFF, KTX2, DDS, TGA, BMP, OpenEXR and Radiance HDR in; PNG out.

use std::{io::Cursor, panic, path::Path};

use glam::{UVec2, Vec3};
use image::{
    DynamicImage, ExtendedColorType, GenericImageView, ImageDecoder, ImageEncoder, ImageError, ImageFormat,
    ImageReader, codecs::png::PngEncoder,
};

use super::{Error, dds, exr, ktx, limits, tiff, write_atomically};
use crate::scene::{Deferred, Picture, Samples};

/// A picture of more pixels is kept as its file is, and decoded when it is needed.
const MOST_HELD_PIXELS: u64 = 8192 * 8192;
const THUMBNAIL_SIDE: u32 = 1024;

/// The extensions of the pictures that can be read.
pub const PICTURE_EXTENSIONS: &[&str] =
    &["png", "jpg", "jpeg", "tga", "bmp", "hdr", "webp", "ktx2", "tif", "tiff", "dds", "exr"];

/// Goes by the contents, since extensions lie. TGA alone has no signature.
pub(super) fn decode_image(path: &Path, bytes: &[u8]) -> Result<DynamicImage, Error> {
    if bytes.starts_with(ktx::SIGNATURE) || bytes.starts_with(dds::SIGNATURE) {
        return Err(Error::new(path, "is a KTX2 or DDS picture, which can only be a texture"));
    }
    let is_tga = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tga"));
    let is_big_tiff = bytes.starts_with(b"II+\0") || bytes.starts_with(b"MM\0+");
    let format = image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled);
    let format = format.or(is_tga.then_some(ImageFormat::Tga)).or(is_big_tiff.then_some(ImageFormat::Tiff));
    let unknown = || Error::new(path, "is not a PNG, JPEG, WebP, TIFF, KTX2, DDS, TGA, BMP, EXR or HDR picture");
    let format = format.ok_or_else(unknown)?;
    guarded(path, || match (ImageReader::with_format(Cursor::new(bytes), format).into_decoder(), format) {
        (Err(_), ImageFormat::Tiff) => tiff::decode(bytes),
        (Err(_), ImageFormat::OpenExr) => exr::decode(bytes),
        (decoder, _) => {
            let damaged = |error: ImageError| format!("cannot be decoded: {error}");
            let decoder = decoder.map_err(damaged)?;
            limits::check_picture(decoder.dimensions().into())?;
            DynamicImage::from_decoder(decoder).map_err(damaged)
        }
    })
}

/// Decoders trust parts of their input.
fn guarded<T>(path: &Path, decode: impl FnOnce() -> Result<T, String> + panic::UnwindSafe) -> Result<T, Error> {
    panic::catch_unwind(decode)
        .unwrap_or_else(|_| Err("is damaged".into()))
        .map_err(|problem| Error::new(path, problem))
}

/// The numbers that a floating-point picture holds, without the sRGB encoding that its pixels have as colours.
pub(super) fn as_data(picture: &Picture) -> Option<Picture> {
    let level = |value: f32| (value * 255.0).round() as u8;
    let texels = picture.radiance().iter().enumerate();
    let pixels = texels
        .map(|(at, [r, g, b])| [level(r.to_f32()), level(g.to_f32()), level(b.to_f32()), picture.pixels()[at][3]]);
    Picture::new(picture.name(), picture.size(), pixels.collect())
}

impl Picture {
    /// Decodes a picture file that is in memory, as [`load_picture`](super::load_picture) does one on the disk.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        decode(Path::new(name), bytes)
    }
}

pub(super) fn decode(path: &Path, bytes: &[u8]) -> Result<Picture, Error> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if bytes.starts_with(ktx::SIGNATURE) {
        return guarded(path, || ktx::decode(&name, bytes));
    }
    if bytes.starts_with(dds::SIGNATURE) {
        return guarded(path, || dds::decode(&name, bytes));
    }
    let image = decode_image(path, bytes)?;
    let size = UVec2::new(image.width(), image.height());
    let picture = match image {
        DynamicImage::ImageRgb32F(linear) => {
            Picture::from_radiance(name, size, linear.pixels().map(|pixel| Vec3::from(pixel.0)))
        }
        DynamicImage::ImageRgba32F(linear) => {
            let light = linear.pixels().map(|pixel| Vec3::from_slice(&pixel.0));
            let alphas = linear.pixels().map(|pixel| (pixel[3] * 255.0).round() as u8);
            Picture::from_radiance(name, size, light).map(|picture| picture.with_alphas(alphas))
        }
        _ if size.as_u64vec2().element_product() > MOST_HELD_PIXELS => Some(deferred(path, bytes, image)),
        // The commonest kinds, in one pass and with no copy.
        DynamicImage::ImageRgb8(rgb) => {
            Picture::new(name, size, rgb.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, 255]).collect())
        }
        DynamicImage::ImageLuma8(grey) => Picture::new(name, size, grey.iter().map(|&it| [it, it, it, 255]).collect()),
        _ => Picture::new(name, size, image.into_rgba8().as_chunks().0.to_vec()),
    };
    picture.ok_or_else(|| Error::new(path, "has no pixels"))
}

fn deferred(path: &Path, bytes: &[u8], image: DynamicImage) -> Picture {
    let (name, size) = (path.file_name().unwrap_or_default().to_string_lossy(), UVec2::from(image.dimensions()));
    let step = size.max_element().div_ceil(THUMBNAIL_SIDE);
    let places = |side: u32| (0..side).step_by(step as usize);
    let pixels = places(size.y).flat_map(|y| places(size.x).map(move |x| (x, y))).map(|(x, y)| image.get_pixel(x, y).0);
    let thumbnail = Picture::new(name.clone(), size.map(|side| side.div_ceil(step)), pixels.collect());
    let has_alpha = image.has_alpha() && image.pixels().any(|(_, _, pixel)| pixel[3] < 255);
    let (path, bytes) = (path.to_owned(), bytes.to_vec());
    let decode = Box::new(move || match decode_image(&path, &bytes).expect("these bytes have been decoded before") {
        image if image.has_alpha() => {
            Samples::Rgba(bytemuck::cast_vec(image.into_rgba8().into_raw().into_boxed_slice().into_vec()))
        }
        image => Samples::Rgb(bytemuck::cast_vec(image.into_rgb8().into_raw().into_boxed_slice().into_vec())),
    });
    let thumbnail = thumbnail.expect("a picture has a first pixel");
    Picture::from_deferred(name.into(), size, Deferred { decode, thumbnail, has_alpha })
}

/// Writes a picture as PNG, replacing the file whole or not at all. An opaque one is stored without alpha.
pub fn save_png(picture: &Picture, path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    write_atomically(path, &encode_png(picture).map_err(|error| Error::new(path, error))?)
}

pub(super) fn encode_png(picture: &Picture) -> Result<Vec<u8>, ImageError> {
    let (pixels, size) = (picture.pixels(), picture.size());
    let (channels, color) = if pixels.iter().all(|pixel| pixel[3] == 255) {
        (3, ExtendedColorType::Rgb8)
    } else {
        (4, ExtendedColorType::Rgba8)
    };
    let samples: Vec<u8> = pixels.iter().flat_map(|pixel| &pixel[..channels]).copied().collect();
    let mut png = Vec::new();
    PngEncoder::new(&mut png).write_image(&samples, size.x, size.y, color).map(|()| png)
}
