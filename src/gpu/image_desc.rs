//! The size and format of an image, and the parts that it has. No device is involved.

use std::ops::Range;

use ash::vk;
use glam::UVec2;

use super::Format;

/// The size and format of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ImageDesc {
    /// Width and height of the first mip level.
    pub size: UVec2,
    /// The texel format.
    pub format: Format,
    /// The number of mip levels.
    pub mips: u32,
    /// The number of array layers.
    pub layers: u32,
    /// Above 1 it is a volume of this many slices, which can only be a [`Texture`](super::Texture) of one level.
    pub depth: u32,
}

impl ImageDesc {
    /// An image with one mip level and one layer.
    pub fn new(size: UVec2, format: Format) -> Self {
        Self { size, format, mips: 1, layers: 1, depth: 1 }
    }

    /// The same with `mips` mip levels, or as many as its size allows.
    pub fn with_mips(self, mips: u32) -> Self {
        Self { mips: mips.min(self.most_mips()), ..self }
    }

    /// The same with `layers` array layers.
    pub fn with_layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    /// The same as a volume of `depth` slices.
    pub fn with_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    pub(crate) fn is_volume(&self) -> bool {
        self.depth != 1
    }

    /// Width and height of one mip level.
    pub fn mip_size(&self, mip: u32) -> UVec2 {
        self.size.map(|side| side.checked_shr(mip).unwrap_or(0).max(1))
    }

    /// The length of a mip chain that ends at 1x1.
    pub(crate) fn most_mips(&self) -> u32 {
        self.size.max_element().max(1).ilog2() + 1
    }

    pub(crate) fn is_depth(&self) -> bool {
        matches!(self.format, Format::D16_UNORM | Format::D32_SFLOAT)
    }

    /// Bytes in a texel, for the formats that can be uploaded and read back.
    pub(crate) fn texel_bytes(&self) -> Option<u64> {
        Some(match self.format {
            Format::R8_UNORM => 1,
            Format::R8G8_UNORM | Format::R16_SFLOAT | Format::D16_UNORM => 2,
            Format::R8G8B8A8_UNORM | Format::R8G8B8A8_SRGB | Format::B8G8R8A8_UNORM | Format::B8G8R8A8_SRGB => 4,
            Format::R16G16_SFLOAT | Format::R32_SFLOAT | Format::R32_UINT | Format::D32_SFLOAT => 4,
            Format::B10G11R11_UFLOAT_PACK32 | Format::A2B10G10R10_UNORM_PACK32 => 4,
            Format::R16G16B16A16_SFLOAT | Format::R32G32_SFLOAT | Format::R32G32_UINT => 8,
            Format::R32G32B32A32_SFLOAT | Format::R32G32B32A32_UINT => 16,
            _ => return None,
        })
    }

    /// Bytes in one layer of a mip level, for the formats that can be uploaded.
    pub(crate) fn level_bytes(&self, mip: u32) -> Option<u64> {
        let (side, bytes) = match self.format {
            Format::BC1_RGB_UNORM_BLOCK | Format::BC1_RGB_SRGB_BLOCK | Format::BC4_UNORM_BLOCK => (4, 8),
            Format::BC1_RGBA_UNORM_BLOCK | Format::BC1_RGBA_SRGB_BLOCK => (4, 8),
            Format::BC3_UNORM_BLOCK | Format::BC3_SRGB_BLOCK | Format::BC5_UNORM_BLOCK => (4, 16),
            Format::BC7_UNORM_BLOCK | Format::BC7_SRGB_BLOCK => (4, 16),
            _ => (1, self.texel_bytes().filter(|_| !self.is_depth())?),
        };
        Some(
            self.mip_size(mip).map(|it| it.div_ceil(side)).as_u64vec2().element_product()
                * u64::from(self.depth)
                * bytes,
        )
    }

    /// Bytes in `rows` rows of one layer of a mip level; zero for a format that cannot be uploaded.
    pub(crate) fn rows_bytes(&self, mip: u32, rows: u32) -> u64 {
        Self { size: self.mip_size(mip).with_y(rows), ..*self }.level_bytes(0).unwrap_or(0)
    }

    pub(crate) fn whole(&self) -> Subresources {
        Subresources { mips: 0..self.mips, layers: 0..self.layers }
    }

    pub(crate) fn raw_range(&self, part: &Subresources) -> vk::ImageSubresourceRange {
        vk::ImageSubresourceRange {
            aspect_mask: if self.is_depth() { vk::ImageAspectFlags::DEPTH } else { vk::ImageAspectFlags::COLOR },
            base_mip_level: part.mips.start,
            level_count: part.mips.len() as u32,
            base_array_layer: part.layers.start,
            layer_count: part.layers.len() as u32,
        }
    }

    /// A copy between some layers of one mip level and tightly packed bytes at `offset` in a buffer.
    pub(crate) fn copy_region(&self, mip: u32, layers: Range<u32>, offset: u64) -> vk::BufferImageCopy {
        let size = self.mip_size(mip);
        vk::BufferImageCopy::default()
            .buffer_offset(offset)
            .image_subresource(vk::ImageSubresourceLayers {
                aspect_mask: self.raw_range(&self.whole()).aspect_mask,
                mip_level: mip,
                base_array_layer: layers.start,
                layer_count: layers.len() as u32,
            })
            .image_extent(vk::Extent3D { width: size.x, height: size.y, depth: self.depth })
    }
}

/// A rectangle of an image's mip levels and layers. A buffer counts as one level of one layer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subresources {
    pub mips: Range<u32>,
    pub layers: Range<u32>,
}

impl Subresources {
    pub const SINGLE: Self = Self { mips: 0..1, layers: 0..1 };
}
