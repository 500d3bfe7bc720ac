//! Pictures, for surfaces and for the sky.

use std::{
    fmt,
    panic::RefUnwindSafe,
    sync::{Arc, OnceLock},
};

use glam::{UVec2, Vec2, Vec3};
use half::bf16;

use super::{BlockFormat, Blocks};

/// Eight-bit RGBA pixels, row by row from the top, or compressed blocks that decode to them.
#[derive(Clone)]
#[doc(alias("image", "texture"))]
pub struct Picture {
    name: String,
    size: UVec2,
    pixels: OnceLock<Vec<[u8; 4]>>,
    blocks: Option<Blocks>,
    deferred: Option<Arc<Deferred>>,
    /// The same in linear light that may exceed white, if its file had that; else empty. A sun would overflow `f16`.
    radiance: Vec<[bf16; 3]>,
}

/// A picture too large to hold decoded.
pub(crate) struct Deferred {
    pub decode: Box<dyn Fn() -> Samples + Send + Sync + RefUnwindSafe>,
    /// Every so many of its pixels.
    pub thumbnail: Picture,
    pub has_alpha: bool,
}

/// Rows of pixels as a decoder gives them.
pub(crate) enum Samples {
    Rgb(Vec<[u8; 3]>),
    Rgba(Vec<[u8; 4]>),
}

impl Samples {
    pub fn into_rgba(self) -> Vec<[u8; 4]> {
        let mut rgb = match self {
            Self::Rgba(pixels) => return pixels,
            Self::Rgb(pixels) => pixels,
        };
        // From the end, so that the one shrinks as the other is filled.
        let mut rgba = vec![[0; 4]; rgb.len()];
        for part in rgba.rchunks_mut(1 << 22) {
            let start = rgb.len() - part.len();
            part.iter_mut().zip(rgb.drain(start..)).for_each(|(pixel, [r, g, b])| *pixel = [r, g, b, 255]);
            rgb.shrink_to_fit();
        }
        rgba
    }
}

impl Picture {
    /// None unless there are as many pixels as `size` says, and at least one.
    pub fn new(name: impl Into<String>, size: UVec2, pixels: Vec<[u8; 4]>) -> Option<Self> {
        let is_whole = !pixels.is_empty() && size.as_u64vec2().element_product() == pixels.len() as u64;
        is_whole.then(|| Self {
            name: name.into(),
            size,
            pixels: pixels.into(),
            blocks: None,
            deferred: None,
            radiance: Vec::new(),
        })
    }

    /// One that stays compressed. None unless `levels` are mip levels of `size`, finest first, and at least one.
    pub fn from_blocks(
        name: impl Into<String>,
        size: UVec2,
        format: BlockFormat,
        levels: Vec<Vec<u8>>,
    ) -> Option<Self> {
        let blocks = Some(Blocks { format, levels }).filter(|blocks| blocks.fits(size))?;
        Some(Self {
            name: name.into(),
            size,
            pixels: OnceLock::new(),
            blocks: Some(blocks),
            deferred: None,
            radiance: Vec::new(),
        })
    }

    pub(crate) fn from_deferred(name: String, size: UVec2, deferred: Deferred) -> Self {
        Self {
            name,
            size,
            pixels: OnceLock::new(),
            blocks: None,
            deferred: Some(deferred.into()),
            radiance: Vec::new(),
        }
    }

    /// Decodes it afresh, if it is too large to be held decoded.
    pub(crate) fn samples(&self) -> Option<Samples> {
        self.deferred.as_ref().filter(|_| self.pixels.get().is_none()).map(|it| (it.decode)())
    }

    /// Itself, or a smaller likeness that spares decoding it.
    pub(crate) fn coarse(&self) -> &Self {
        self.deferred.as_ref().map_or(self, |it| &it.thumbnail)
    }

    pub(crate) fn has_alpha(&self) -> bool {
        self.deferred.as_ref().map_or_else(|| self.pixels().iter().any(|pixel| pixel[3] < 255), |it| it.has_alpha)
    }

    /// Its mip levels, if it is block-compressed.
    pub fn blocks(&self) -> Option<&Blocks> {
        self.blocks.as_ref()
    }

    /// An HDR picture, from linear light. A surface shows it clipped at white; a skybox shows all of its range.
    #[doc(alias = "HDR")]
    pub fn from_radiance(name: impl Into<String>, size: UVec2, light: impl Iterator<Item = Vec3>) -> Option<Self> {
        let radiance: Vec<_> =
            light.map(|it| it.max(Vec3::ZERO).min(Vec3::splat(1e20)).to_array().map(bf16::from_f32)).collect();
        let encode = |value: bf16| match f32::from(value) {
            dark @ ..=0.003_130_8 => dark * 12.92,
            value => 1.055 * value.powf(1.0 / 2.4) - 0.055,
        };
        let pixels =
            radiance.iter().map(|&[r, g, b]| [r, g, b, bf16::ONE].map(|it| (encode(it) * 255.0).round() as u8));
        Some(Self { radiance: radiance.clone(), ..Self::new(name, size, pixels.collect())? })
    }

    pub(crate) fn with_alphas(mut self, alphas: impl Iterator<Item = u8>) -> Self {
        self.pixels.get_mut().into_iter().flatten().zip(alphas).for_each(|(pixel, alpha)| pixel[3] = alpha);
        self
    }

    pub(crate) fn radiance(&self) -> &[[bf16; 3]] {
        &self.radiance
    }

    pub(crate) fn pixel(&self, at: UVec2) -> [u8; 4] {
        self.pixels()[at.y as usize * self.size.x as usize + at.x as usize]
    }

    /// What messages and RenderDoc call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Width and height.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// The pixel at this share of the width and height; beyond an edge, the one at the edge.
    pub fn nearest(&self, uv: Vec2) -> [u8; 4] {
        self.pixel((uv * self.size.as_vec2()).as_uvec2().min(self.size - 1))
    }

    /// Row by row from the top. A compressed or very large picture is decoded when this is first called.
    pub fn pixels(&self) -> &[[u8; 4]] {
        self.pixels.get_or_init(|| match (&self.blocks, &self.deferred) {
            (Some(blocks), _) => blocks.decode(self.size),
            (_, Some(deferred)) => (deferred.decode)().into_rgba(),
            _ => Vec::new(),
        })
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({:?}, {})", self.name, self.size)
    }
}
