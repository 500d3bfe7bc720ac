//! Grey pictures of 8 or 16 bits as heights.

use std::path::Path;

use glam::{UVec2, Vec2};

use super::{Error, Files, limits, picture};
use crate::scene::HeightField;

const MAX_SIDE: u32 = 8193;
/// Rounds of smoothing for the terraces that 256 levels leave.
const SMOOTHING_ROUNDS: usize = 12;

impl Files {
    /// Reads a grey picture as a field `width` metres square round `center`, with -Z at the top of the picture. Its outermost pixels
    /// lie on the edges, and black and white stand for `heights`.
    pub fn height_map(
        &self,
        path: &Path,
        center: Vec2,
        width: f32,
        [black, white]: [f32; 2],
    ) -> Result<HeightField, Error> {
        let image = picture::decode_image(path, &self.bytes(path, limits::PICTURE_BYTES)?)?;
        let size = UVec2::new(image.width(), image.height());
        if size.max_element() > MAX_SIDE {
            return Err(Error::new(
                path,
                format!("is {}x{}; a height map's sides can be at most {MAX_SIDE}", size.x, size.y),
            ));
        }
        let is_coarse = image.color().bytes_per_pixel() == image.color().channel_count();
        let mut shares: Vec<_> = image.into_luma16().iter().map(|&level| f32::from(level) / 65_535.0).collect();
        if is_coarse {
            smooth_terraces(&mut shares, size);
        }
        let share = |at: UVec2| shares[at.min(size - 1).dot(UVec2::new(1, size.x)) as usize];
        Ok(HeightField::from_fn(center, width, size.max_element() as usize - 1, |point| {
            let place = ((point - center) / width + 0.5).max(Vec2::ZERO) * (size - 1).as_vec2();
            let row = |first: UVec2| share(first) + (share(first + UVec2::X) - share(first)) * place.x.fract();
            let (near, far) = (row(place.as_uvec2()), row(place.as_uvec2() + UVec2::Y));
            black + (white - black) * (near + (far - near) * place.y.fract())
        }))
    }
}

/// Blurs, and then adds back the blur of what that took, so that hills keep their curves. No height moves so
/// far that it would round to another of the 256 levels.
fn smooth_terraces(shares: &mut [f32], size: UVec2) {
    let once = blurred(shares, size.x as usize);
    let twice = blurred(&once, size.x as usize);
    for (share, (once, twice)) in shares.iter_mut().zip(once.into_iter().zip(twice)) {
        *share = (2.0 * once - twice).clamp(*share - 0.5 / 255.0, *share + 0.5 / 255.0);
    }
}

fn blurred(values: &[f32], width: usize) -> Vec<f32> {
    (0..SMOOTHING_ROUNDS).fold(values.to_vec(), |values, _| {
        let mean = |index: usize| {
            let along = |is_inside: bool, stride: usize| {
                if is_inside { values[index - stride] + values[index + stride] } else { 2.0 * values[index] }
            };
            let across = along((1..width - 1).contains(&(index % width)), 1);
            (across + along((width..values.len() - width).contains(&index), width) + values[index]) / 5.0
        };
        (0..values.len()).map(mean).collect()
    })
}
