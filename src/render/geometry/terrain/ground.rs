//! A height field on the device, and the shadow that it casts.
//!
//! The ground is not drawn into the cascades. Under a low sun its own depth there would be all acne, and
//! its shadows reach farther than they do. A compute pass marches the heights toward the sun instead.

use std::sync::Arc;

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};
use half::{f16, vec::HalfFloatVecExt};

use super::{
    ceilings::{TILES, ceilings},
    patches::Quadtree,
};
use crate::{
    gpu::{self, Device, Format, ImageDesc, Texture, shaders},
    graph::{Graph, Image, KeptImage},
    render::{resources::time_slicing::TimeSlices, shadows::sun::GroundShadow},
    scene::{HeightField, parallel::join},
    shader_struct,
};

/// The shadow has a texel for every other sample of the field, within these bounds.
const SHADOW_SIZES: [u32; 2] = [256, 1024];

shader_struct! {
    struct Sunlight { square: Vec3, first_tile_row: u32, toward: Vec2, rise: f32, first_row: u32, datum: f32 }
}

pub(super) struct Ground {
    pub heights: Texture,
    pub slopes: Texture,
    pub quadtree: Quadtree,
    /// The least X and Z, and the width.
    pub square: Vec3,
    shadow: KeptImage,
    bands: TimeSlices,
}

impl Ground {
    pub fn new(device: &Arc<Device>, field: &HeightField) -> gpu::Result<Self> {
        let desc = |format| ImageDesc::new(UVec2::splat(field.side() as u32), format);
        let shadow_size = (field.side() as u32 / 2).clamp(SHADOW_SIZES[0], SHADOW_SIZES[1]).next_multiple_of(128);
        let upload = |name, format, texels: &[u8]| Texture::new(device, name, desc(format), texels);
        let (slopes, (heights, quadtree)) = join(
            || upload("terrain.slopes", Format::R16G16_SFLOAT, bytemuck::cast_slice(&slopes(field))),
            || {
                (
                    upload("terrain.heights", Format::R32_SFLOAT, bytemuck::cast_slice(field.heights())),
                    Quadtree::new(field),
                )
            },
        );
        Ok(Self {
            heights: heights?,
            slopes: slopes?,
            quadtree,
            square: field.corner().extend(field.width()),
            shadow: KeptImage::new(
                "shadow.terrain",
                ImageDesc::new(UVec2::splat(shadow_size), Format::R16G16B16A16_SFLOAT),
            ),
            bands: TimeSlices::default(),
        })
    }

    pub fn forget(&mut self) {
        self.bands = TimeSlices::default();
    }

    /// The pass is always there, so the frame keeps its shape, but it has work only when the sun has moved.
    pub fn cast_shadow(&mut self, graph: &mut Graph, heights: &Image, to_sun: Vec3, is_cut: bool) -> GroundShadow {
        let size = self.shadow.desc().size.x;
        let rows = self.bands.rows(size, to_sun, is_cut);
        let [lowest, highest] = self.quadtree.height_range();
        // Shores need the finest steps, and mostly lie at zero.
        let datum = 0_f32.clamp(lowest, highest.max(lowest));
        let tile_rows = rows.start / (size / TILES)..rows.end.div_ceil(size / TILES);
        let sunlight = Sunlight {
            toward: to_sun.xz().normalize_or(Vec2::X),
            rise: (to_sun.y / to_sun.xz().length()).clamp(-100.0, 100.0),
            square: self.square,
            first_tile_row: tile_rows.start,
            first_row: rows.start,
            datum,
        };
        let ceilings = ceilings(&self.quadtree.heights, self.square.z, sunlight.toward, sunlight.rise, tile_rows);
        let ceilings = graph.upload("shadow.terrain.ceilings", &ceilings);
        let mut image = graph.kept_image(&self.shadow);
        graph
            .compute("shadow.terrain", &shaders::TERRAIN_SHADOW_COMP)
            .read("ground_heights", heights)
            .read("ceilings", &ceilings)
            .write("ground_shadow", &mut image)
            .constants(&sunlight)
            .dispatch([size, rows.len() as u32, 1]);
        GroundShadow { image, square: self.square, datum }
    }
}

/// Central differences, which interpolate into smooth normals.
fn slopes(field: &HeightField) -> Vec<f16> {
    let (side, heights) = (field.side(), field.heights());
    let slope =
        |back: f32, ahead: f32, samples: usize| ((ahead - back) / (samples as f32 * field.spacing())).clamp(-1e3, 1e3);
    let (mut slopes, mut row) = (Vec::with_capacity(2 * side * side), vec![[0.0; 2]; side]);
    for z in 0..side {
        let (first, last) = (z.saturating_sub(1), (z + 1).min(side - 1));
        let [behind, here, ahead] = [first, z, last].map(|z| &heights[z * side..][..side]);
        row.iter_mut()
            .zip(behind.iter().zip(ahead))
            .for_each(|(it, (back, ahead))| it[1] = slope(*back, *ahead, last - first));
        row[1..]
            .iter_mut()
            .zip(here.iter().zip(&here[2..]))
            .for_each(|(it, (back, ahead))| it[0] = slope(*back, *ahead, 2));
        (row[0][0], row[side - 1][0]) = (slope(here[0], here[1], 1), slope(here[side - 2], here[side - 1], 1));
        slopes.extend(Vec::<f16>::from_f32_slice(row.as_flattened()));
    }
    slopes
}
