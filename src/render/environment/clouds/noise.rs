//! The Perlin-Worley volumes that give clouds their billows and wisps.

use std::sync::Arc;

use fastrand::Rng;
use glam::UVec2;

use crate::{
    gpu::{self, Device, Format, ImageDesc, Texture},
    render::resources::tiling_noise::{Grid, to_bytes},
};

/// Billows, then wisps.
pub(super) fn bake(device: &Arc<Device>) -> gpu::Result<[Texture; 2]> {
    let volume = |name, side: u32, cells| {
        let desc = ImageDesc::new(UVec2::splat(side), Format::R8_UNORM).with_depth(side);
        Texture::new(device, name, desc, &perlin_worley(Grid { side: side as i32, is_flat: false }, cells))
    };
    Ok([volume("clouds.billows", 64, 4)?, volume("clouds.wisps", 32, 3)?])
}

/// Three octaves of inverted Worley noise, which is round bumps between creases, joined into masses by Perlin noise.
fn perlin_worley(grid: Grid, cells: i32) -> Vec<u8> {
    let rng = &mut Rng::with_seed(cells as u64);
    let mut sum: Vec<_> = grid.perlin(cells, rng).into_iter().map(|value| 0.22 * value).collect();
    for (octave, weight) in [(1, 0.6), (2, 0.36), (4, 0.17)] {
        sum.iter_mut()
            .zip(grid.worley(cells * octave, rng))
            .for_each(|(sum, distance)| *sum -= weight * distance * distance);
    }
    to_bytes(&sum, 0.17)
}
