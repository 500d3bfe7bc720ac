//! A height field on the device, and the shadow that it casts.
//!
//! The ground is not drawn into the cascades. Under a low sun its own depth there would be all acne, and
//! its shadows reach farther than they do. A compute pass marches the heights toward the sun instead.

use std::sync::Arc;

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};
use half::f16;

use super::patches::Quadtree;
use crate::{
    gpu::{self, Device, Format, ImageDesc, Texture, shaders},
    graph::{Graph, Image, KeptImage},
    render::shadows::GroundShadow,
    scene::HeightField,
    shader_struct,
};

const SHADOW_SIZE: u32 = 768;
const BANDS: u32 = 12;
/// A sun that moves more than this many radians in a frame has jumped.
const MAX_DRIFT: f32 = 0.03;

shader_struct! {
    struct Sunlight { toward: Vec2, rise: f32, ground_width: f32, highest_ground: f32, first_row: u32 }
}

pub(super) struct Ground {
    pub heights: Texture,
    pub slopes: Texture,
    pub quadtree: Quadtree,
    width: f32,
    shadow: KeptImage,
    /// The direction to the last frame's sun.
    shadowed_by: Option<Vec3>,
    band: u32,
    stale_bands: u32,
}

impl Ground {
    pub fn new(device: &Arc<Device>, field: &HeightField) -> gpu::Result<Self> {
        let desc = |format| ImageDesc::new(UVec2::splat(field.side() as u32), format);
        Ok(Self {
            heights: Texture::new(
                device,
                "sand.heights",
                desc(Format::R32_SFLOAT),
                bytemuck::cast_slice(field.heights()),
            )?,
            slopes: Texture::new(
                device,
                "sand.slopes",
                desc(Format::R16G16_SFLOAT),
                bytemuck::cast_slice(&slopes(field)),
            )?,
            quadtree: Quadtree::new(field),
            width: field.width(),
            shadow: KeptImage::new(
                "sand.shadow",
                ImageDesc::new(UVec2::splat(SHADOW_SIZE), Format::R16G16B16A16_SFLOAT),
            ),
            shadowed_by: None,
            band: 0,
            stale_bands: 0,
        })
    }

    /// The pass is always there, so the frame keeps its shape, but it has work only when the sun has moved.
    /// While the sun only drifts, each frame redoes one band.
    pub fn cast_shadow(&mut self, graph: &mut Graph, heights: &Image, to_sun: Vec3) -> GroundShadow {
        let to_sun = to_sun.normalize_or(Vec3::Y);
        let rows = match self.shadowed_by.replace(to_sun).map(|before| before.distance(to_sun)) {
            Some(moved) if moved < MAX_DRIFT => {
                self.stale_bands = if moved > 0.0 { BANDS } else { self.stale_bands.saturating_sub(1) };
                self.band = (self.band + 1) % BANDS;
                let first = self.band * SHADOW_SIZE / BANDS;
                first..first + if self.stale_bands > 0 { SHADOW_SIZE / BANDS } else { 0 }
            }
            _ => 0..SHADOW_SIZE,
        };
        let sunlight = Sunlight {
            toward: to_sun.xz().normalize_or(Vec2::X),
            rise: (to_sun.y / to_sun.xz().length()).clamp(-100.0, 100.0),
            ground_width: self.width,
            highest_ground: self.quadtree.highest(),
            first_row: rows.start,
        };
        let mut image = graph.kept_image(&self.shadow);
        graph
            .compute("sand.shadow", &shaders::SAND_SHADOW_COMP)
            .read("ground_heights", heights)
            .write("ground_shadow", &mut image)
            .constants(&sunlight)
            .dispatch([SHADOW_SIZE, rows.len() as u32, 1]);
        GroundShadow { image, width: self.width }
    }
}

/// Central differences, which interpolate into smooth normals.
fn slopes(field: &HeightField) -> Vec<[f16; 2]> {
    let (side, heights) = (field.side(), field.heights());
    let slope = |index: usize, along: usize, stride: usize| {
        let (back, ahead) = (usize::from(along > 0), usize::from(along + 1 < side));
        f16::from_f32(
            (heights[index + ahead * stride] - heights[index - back * stride])
                / ((back + ahead) as f32 * field.spacing()),
        )
    };
    (0..side * side).map(|index| [slope(index, index % side, 1), slope(index, index / side, side)]).collect()
}
