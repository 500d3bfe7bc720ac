//! Surfaces, and the pictures on them.

use std::{fmt, sync::Arc};

use glam::{UVec2, Vec2, Vec3, Vec4};

/// A metallic-roughness surface. Each map multiplies the value that it belongs to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Material {
    /// Base colour and opacity. An alpha below 1 is translucent, blended "over" in linear light.
    pub color: Vec4,
    /// Perceptual roughness, from 0 to 1.
    pub roughness: f32,
    /// From 0 to 1.
    pub metallic: f32,
    /// Light given off, in cd/m².
    pub emission: Vec3,
    /// Shows the colour as given, neither lit nor exposed.
    pub unlit: bool,
    /// Draws back faces too.
    pub double_sided: bool,
    /// From 0 to 1: turns a translucent surface into a force field, whose emission and opacity gather at
    /// its rim, where it meets solid things, and along drifting veins.
    pub shimmer: f32,
    /// Leaves holes in an opaque surface, and in its shadow, where the colour map's alpha is below a half.
    pub cutout: bool,
    /// From 0 to 1: how much an opaque object bends in the wind, as a plant rooted at its origin.
    pub sway: f32,
    /// sRGB colour. Its alpha counts only on a translucent surface or a cut-out.
    pub color_map: Option<Arc<Picture>>,
    /// Tangent-space normals, green pointing up the picture.
    pub normal_map: Option<Arc<Picture>>,
    /// Linear roughness, in the green channel.
    pub roughness_map: Option<Arc<Picture>>,
    /// sRGB emission.
    pub emission_map: Option<Arc<Picture>>,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            color: Vec4::ONE,
            roughness: 0.5,
            metallic: 0.0,
            emission: Vec3::ZERO,
            unlit: false,
            double_sided: false,
            shimmer: 0.0,
            cutout: false,
            sway: 0.0,
            color_map: None,
            normal_map: None,
            roughness_map: None,
            emission_map: None,
        }
    }
}

impl Material {
    pub(crate) fn is_translucent(&self) -> bool {
        self.color.w < 1.0
    }

    pub(crate) fn is_cut_out(&self) -> bool {
        self.cutout && self.color_map.is_some() && !self.is_translucent()
    }
}

/// Eight-bit RGBA pixels, row by row from the top.
#[derive(Clone)]
pub struct Picture {
    name: String,
    size: UVec2,
    pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// None unless there are as many pixels as `size` says, and at least one.
    pub fn new(name: impl Into<String>, size: UVec2, pixels: Vec<[u8; 4]>) -> Option<Self> {
        let is_whole = !pixels.is_empty() && size.as_u64vec2().element_product() == pixels.len() as u64;
        is_whole.then(|| Self { name: name.into(), size, pixels })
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
    pub(crate) fn nearest(&self, uv: Vec2) -> [u8; 4] {
        let texel = (uv * self.size.as_vec2()).as_uvec2().min(self.size - 1);
        self.pixels[texel.y as usize * self.size.x as usize + texel.x as usize]
    }

    /// Row by row from the top.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({:?}, {})", self.name, self.size)
    }
}
