//! Block-compressed mip levels.

use glam::{UVec2, Vec2};

/// A way to compress squares of 4 by 4 texels. Whether colours are sRGB depends on what the picture is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlockFormat {
    /// RGB, in 8 bytes a block.
    Bc1,
    /// RGB with one bit of alpha, in 8 bytes.
    Bc1Alpha,
    /// RGBA, in 16 bytes.
    Bc3,
    /// Grey, in 8 bytes: the one channel stands for red, green and blue.
    Bc4,
    /// The X and Y of unit normals, in 16 bytes. Blue stands for the Z that goes with them.
    Bc5,
    /// RGBA, in 16 bytes.
    Bc7,
}

impl BlockFormat {
    /// The length of a level of `size` texels.
    pub fn bytes_for(self, size: UVec2) -> usize {
        (size.x.div_ceil(4) as usize * size.y.div_ceil(4) as usize).saturating_mul(self.block_bytes())
    }

    fn block_bytes(self) -> usize {
        match self {
            Self::Bc1 | Self::Bc1Alpha | Self::Bc4 => 8,
            Self::Bc3 | Self::Bc5 | Self::Bc7 => 16,
        }
    }

    fn decode_block(self, block: &[u8]) -> [[u8; 4]; 16] {
        let (mut texels, mut grey, mut pairs) = ([[0; 4]; 16], [0; 16], [[0; 2]; 16]);
        match self {
            Self::Bc1 | Self::Bc1Alpha => bcdec_rs::bc1(block, texels.as_flattened_mut(), 16),
            Self::Bc3 => bcdec_rs::bc3(block, texels.as_flattened_mut(), 16),
            Self::Bc4 => bcdec_rs::bc4(block, &mut grey, 4, false),
            Self::Bc5 => bcdec_rs::bc5(block, pairs.as_flattened_mut(), 8, false),
            Self::Bc7 => bcdec_rs::bc7(block, texels.as_flattened_mut(), 16),
        }
        match self {
            Self::Bc1 => texels.map(|[r, g, b, _]| [r, g, b, 255]),
            Self::Bc4 => grey.map(|it| [it, it, it, 255]),
            Self::Bc5 => pairs.map(|[r, g]| {
                let z = (1.0 - (Vec2::new(r.into(), g.into()) / 127.5 - 1.0).length_squared()).max(0.0).sqrt();
                [r, g, (z * 127.5 + 128.0) as u8, 255]
            }),
            _ => texels,
        }
    }
}

/// A picture as a device can sample it without unpacking.
#[derive(Clone)]
#[non_exhaustive]
pub struct Blocks {
    /// How they are compressed.
    pub format: BlockFormat,
    /// Finest first, each half the size of the one before. There is at least one, but the chain may stop short.
    pub levels: Vec<Vec<u8>>,
}

impl Blocks {
    pub(super) fn fits(&self, size: UVec2) -> bool {
        let is_whole =
            |(level, bytes): (u32, &Vec<u8>)| bytes.len() == self.format.bytes_for((size >> level).max(UVec2::ONE));
        size.min_element() > 0
            && (1..=size.max_element().ilog2() as usize + 1).contains(&self.levels.len())
            && (0..).zip(&self.levels).all(is_whole)
    }

    /// The pixels of the finest level.
    pub(super) fn decode(&self, size: UVec2) -> Vec<[u8; 4]> {
        let (width, height) = (size.x as usize, size.y as usize);
        let mut pixels = vec![[0; 4]; width * height];
        for (index, block) in self.levels[0].chunks_exact(self.format.block_bytes()).enumerate() {
            let (left, top) = (index % width.div_ceil(4) * 4, index / width.div_ceil(4) * 4);
            let (texels, columns) = (self.format.decode_block(block), (width - left).min(4));
            for (y, row) in (top..height).zip(texels.chunks(4)) {
                pixels[y * width + left..][..columns].copy_from_slice(&row[..columns]);
            }
        }
        pixels
    }
}
