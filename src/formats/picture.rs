//! PNG and JPEG in, PNG out.

use std::path::Path;

use glam::UVec2;
use image::{DynamicImage, ExtendedColorType, ImageEncoder, codecs::png::PngEncoder};

use super::{Error, write_atomically};
use crate::scene::Picture;

/// Goes by the contents, since extensions lie.
pub(super) fn decode_image(path: &Path, bytes: &[u8]) -> Result<DynamicImage, Error> {
    let image = image::load_from_memory(bytes);
    image.map_err(|error| Error::new(path, format!("cannot be read as a PNG or JPEG picture: {error}")))
}

pub(super) fn decode(path: &Path, bytes: &[u8]) -> Result<Picture, Error> {
    let image = decode_image(path, bytes)?;
    let (name, size) =
        (path.file_name().unwrap_or_default().to_string_lossy(), UVec2::new(image.width(), image.height()));
    let pixels = image.into_rgba8().as_chunks().0.to_vec();
    Picture::new(name, size, pixels).ok_or_else(|| Error::new(path, "has no pixels"))
}

/// Writes a picture as PNG, replacing the file whole or not at all. An opaque one is stored without alpha.
pub fn save_png(picture: &Picture, path: impl AsRef<Path>) -> Result<(), Error> {
    let (path, pixels, size) = (path.as_ref(), picture.pixels(), picture.size());
    let (channels, color) = if pixels.iter().all(|pixel| pixel[3] == 255) {
        (3, ExtendedColorType::Rgb8)
    } else {
        (4, ExtendedColorType::Rgba8)
    };
    let samples: Vec<u8> = pixels.iter().flat_map(|pixel| &pixel[..channels]).copied().collect();
    let mut png = Vec::new();
    PngEncoder::new(&mut png).write_image(&samples, size.x, size.y, color).map_err(|error| Error::new(path, error))?;
    write_atomically(path, &png)
}
