//! Makes a picture's mip levels. Colour is averaged in linear light, or distant textures would darken.

use std::borrow::Cow;

use glam::{UVec2, Vec4};

use crate::scene::{Picture, Samples, parallel::join};

/// Of the smaller level: the rows that are made at a time where memory counts, and the texels that are worth a thread.
const BAND_ROWS: usize = 256;
const FEWEST_TO_SHARE: usize = 1 << 18;

type Texels = Vec<[u8; 4]>;

/// One level. A picture that is not held decoded is never in memory beside the level after it.
pub fn mip_level(picture: &Picture, mip: u32, is_srgb: bool) -> Cow<'_, [[u8; 4]]> {
    let (filter, size) = (Filter::new(is_srgb), picture.size());
    let (level, texels) = match picture.samples() {
        None => (0, picture.pixels().into()),
        Some(samples) if mip == 0 => (0, samples.into_rgba().into()),
        Some(Samples::Rgb(pixels)) => (1, filter.halve_and_free(pixels, size).into()),
        Some(Samples::Rgba(pixels)) => (1, filter.halve_and_free(pixels, size).into()),
    };
    (level..mip).fold(texels, |texels: Cow<'_, _>, level| filter.halved(&texels, size_at(size, level)).into())
}

/// Every level after the first, down to one texel.
pub fn mips_below(pixels: &[[u8; 4]], size: UVec2, is_srgb: bool) -> Vec<Texels> {
    let (filter, mut levels) = (Filter::new(is_srgb), Vec::<Texels>::new());
    for mip in 0..size.max_element().ilog2() {
        levels.push(filter.halved(levels.last().map_or(pixels, Vec::as_slice), size_at(size, mip)));
    }
    levels
}

/// Scales each level's alpha so that as much of it passes the test as of the whole picture. Averaged plainly, thin
/// leaves would fall below a half and a distant tree would be bare (Castaño 2010, "Computing Alpha Mipmaps").
pub fn preserve_alpha_coverage(levels: &mut [Texels], whole: &[[u8; 4]]) {
    let covered = whole.iter().filter(|texel| texel[3] >= 128).count() as f64 / whole.len() as f64;
    for level in levels {
        let mut alphas: Vec<_> = level.iter().map(|texel| texel[3]).collect();
        let rank = (((1.0 - covered) * alphas.len() as f64) as usize).min(alphas.len() - 1);
        // Never down, or what is solid would thin out beside what is not.
        let scale = 128.0 / f32::from(*alphas.select_nth_unstable(rank).1).clamp(16.0, 128.0);
        level.iter_mut().for_each(|texel| texel[3] = (f32::from(texel[3]) * scale) as u8);
    }
}

/// The linear value of each byte.
pub fn decoding(is_srgb: bool) -> [f32; 256] {
    std::array::from_fn(|byte| match byte as f32 / 255.0 {
        value if !is_srgb => value,
        value if value <= 0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    })
}

fn size_at(size: UVec2, mip: u32) -> UVec2 {
    (size >> mip).max(UVec2::ONE)
}

/// A box filter, with its tables from bytes to light and back.
struct Filter {
    linear: [f32; 256],
    midpoints: Vec<f32>,
    /// These steps are finer than the bytes are, so at most one midpoint lies within each.
    below: Vec<u8>,
}

impl Filter {
    fn new(is_srgb: bool) -> Self {
        let linear = decoding(is_srgb);
        let midpoints: Vec<f32> = linear.windows(2).map(|pair| pair[0].midpoint(pair[1])).chain([f32::MAX]).collect();
        let below = (0..=4096_u16).map(|step| midpoints.partition_point(|it| *it < f32::from(step) / 4096.0) as u8);
        Self { linear, below: below.collect(), midpoints }
    }

    fn halved(&self, large: &[[u8; 4]], size: UVec2) -> Texels {
        let mut small = vec![[0; 4]; size_at(size, 1).element_product() as usize];
        self.halve(large, size.x as usize, &mut small);
        small
    }

    fn halve_and_free<const N: usize>(&self, mut large: Vec<[u8; N]>, size: UVec2) -> Texels {
        let (width, half) = (size.x as usize, size_at(size, 1));
        let mut small = vec![[0; 4]; half.element_product() as usize];
        for (index, band) in small.chunks_mut(BAND_ROWS * half.x as usize).enumerate().rev() {
            let start = index * BAND_ROWS * 2 * width;
            self.halve(&large[start..], width, band);
            large.truncate(start);
            large.shrink_to_fit();
        }
        small
    }

    fn halve<const N: usize>(&self, large: &[[u8; N]], width: usize, small: &mut [[u8; 4]]) {
        if small.len() < FEWEST_TO_SHARE {
            return self.halve_rows(large, width, small);
        }
        let rows = small.len() / (width / 2).max(1) / 2;
        let ((upper, lower), (above, below)) =
            (large.split_at(rows * 2 * width), small.split_at_mut(rows * (width / 2).max(1)));
        join(|| self.halve_rows(upper, width, above), || self.halve_rows(lower, width, below));
    }

    fn halve_rows<const N: usize>(&self, large: &[[u8; N]], width: usize, small: &mut [[u8; 4]]) {
        let (height, half_width) = (large.len() / width, (width / 2).max(1));
        let half_height = small.len() / half_width;
        // An odd side's last texel takes in three, so that none is dropped.
        let span = |index: usize, small: usize, large: usize| {
            index * 2..if index + 1 == small { large } else { index * 2 + 2 }
        };
        let encode = |value: f32| {
            let byte = self.below[(value * 4096.0) as usize];
            byte + u8::from(self.midpoints[usize::from(byte)] < value)
        };
        let light = |it: &[u8; N]| {
            let [r, g, b] = [0, 1, 2].map(|channel| self.linear[usize::from(it[channel])]);
            Vec4::new(r, g, b, it.get(3).copied().unwrap_or(255).into())
        };
        let bytes = |mean: Vec4| [encode(mean.x), encode(mean.y), encode(mean.z), (mean.w + 0.5) as u8];
        for (y, row) in small.chunks_mut(half_width).enumerate() {
            let rows = span(y, half_height, height);
            let block = &large[rows.start * width..rows.end * width];
            // Nearly every texel takes in two by two, which needs no inner loops.
            let plain = if rows.len() == 2 { half_width - width % 2 } else { 0 };
            let pairs = block.as_chunks().0.iter().zip(block[width..].as_chunks().0);
            for (texel, ([a, b], [c, d])) in row[..plain].iter_mut().zip(pairs) {
                *texel = bytes((light(a) + light(b) + light(c) + light(d)) / 4.0);
            }
            for (x, texel) in row.iter_mut().enumerate().skip(plain) {
                let columns = span(x, half_width, width);
                let sum: Vec4 = block.chunks(width).flat_map(|row| &row[columns.clone()]).map(light).sum();
                *texel = bytes(sum / (rows.len() * columns.len()) as f32);
            }
        }
    }
}

#[test]
fn mipmaps_average_light_rather_than_bytes_and_take_in_odd_edges() {
    let (black, white) = ([0, 0, 0, 255], [255; 4]);
    let last = |pixels: &[[u8; 4]], is_srgb| mips_below(pixels, UVec2::new(pixels.len() as u32, 1), is_srgb)[0][0];
    // Half of white is 188 in sRGB.
    assert_eq!(last(&[black, white], true), [188, 188, 188, 255]);
    assert_eq!(last(&[black, black, white], false), [85, 85, 85, 255]);
}

#[test]
fn a_level_is_the_same_in_bands_and_on_two_threads() {
    let (size, mut random, filter) = (UVec2::new(2101, 1031), fastrand::Rng::with_seed(1), Filter::new(true));
    let rgb: Vec<[u8; 3]> =
        (0..size.element_product()).map(|_| [random.u8(..), random.u8(..), random.u8(..)]).collect();
    let mut expected = vec![[0; 4]; 1050 * 515];
    filter.halve_rows(&rgb, 2101, &mut expected);
    assert!(filter.halved(&Samples::Rgb(rgb.clone()).into_rgba(), size) == expected);
    assert!(filter.halve_and_free(rgb, size) == expected);
}
