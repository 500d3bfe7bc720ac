//! Pictures, for surfaces and for the sky.

use std::{fmt, sync::OnceLock};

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
    /// The same in linear light that may exceed white, if its file had that; else empty. A sun would overflow `f16`.
    radiance: Vec<[bf16; 3]>,
}

impl Picture {
    /// None unless there are as many pixels as `size` says, and at least one.
    pub fn new(name: impl Into<String>, size: UVec2, pixels: Vec<[u8; 4]>) -> Option<Self> {
        let is_whole = !pixels.is_empty() && size.as_u64vec2().element_product() == pixels.len() as u64;
        is_whole.then(|| Self { name: name.into(), size, pixels: pixels.into(), blocks: None, radiance: Vec::new() })
    }

    /// One that stays compressed. None unless `levels` are mip levels of `size`, finest first, and at least one.
    pub fn from_blocks(
        name: impl Into<String>,
        size: UVec2,
        format: BlockFormat,
        levels: Vec<Vec<u8>>,
    ) -> Option<Self> {
        let blocks = Some(Blocks { format, levels }).filter(|blocks| blocks.fits(size))?;
        Some(Self { name: name.into(), size, pixels: OnceLock::new(), blocks: Some(blocks), radiance: Vec::new() })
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

    /// Row by row from the top. A compressed picture is decoded when this is first called.
    pub fn pixels(&self) -> &[[u8; 4]] {
        self.pixels.get_or_init(|| self.blocks.as_ref().map(|blocks| blocks.decode(self.size)).unwrap_or_default())
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({:?}, {})", self.name, self.size)
    }
}
