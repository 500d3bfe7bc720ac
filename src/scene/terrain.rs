//! The ground, and what covers it.

use std::sync::Arc;

use glam::{Vec3, Vec4};

use super::{HeightField, Picture, Sand};

/// Ground from a height field. Each of its maps, and those of its sand and grass, is spread over the field's
/// square with -Z at the top, and is read as linear.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Terrain {
    /// Its shape.
    pub ground: Arc<HeightField>,
    /// What it is made of.
    pub materials: Arc<[GroundMaterial; 4]>,
    /// Red, green and blue are the shares of the last three materials, and the first has what is left.
    pub blend_map: Option<Arc<Picture>>,
    /// Sand that lies over the materials.
    pub sand: Option<Sand>,
    /// Blades that grow from it.
    pub grass: Option<Grass>,
    /// As [`Material::micro_occlusion`](super::Material::micro_occlusion), for the materials and the sand. Grass always has it.
    pub micro_occlusion: bool,
}

builders! {
    Terrain:
    ground: impl Into<Arc<HeightField>>,
    materials: impl Into<Arc<[GroundMaterial; 4]>>,
    blend_map: impl Into<Option<Arc<Picture>>>,
    sand: impl Into<Option<Sand>>,
    grass: impl Into<Option<Grass>>,
    micro_occlusion: bool,
}

impl Terrain {
    /// Bare ground.
    pub fn new(ground: Arc<HeightField>) -> Self {
        Self { ground, materials: Arc::default(), blend_map: None, sand: None, grass: None, micro_occlusion: false }
    }
}

/// One kind of ground. Each map multiplies the value that it belongs to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GroundMaterial {
    /// Base colour.
    pub color: Vec3,
    /// Perceptual roughness, from 0 to 1.
    pub roughness: f32,
    /// The metres that its maps span. They are turned and shifted from place to place, so no tiling shows.
    pub tile: f32,
    /// sRGB colour.
    pub color_map: Option<Arc<Picture>>,
    /// Tangent-space normals, green pointing up the picture.
    pub normal_map: Option<Arc<Picture>>,
    /// Linear roughness, in the green channel.
    pub roughness_map: Option<Arc<Picture>>,
}

builders! {
    GroundMaterial:
    color: Vec3,
    roughness: f32,
    tile: f32,
    color_map: impl Into<Option<Arc<Picture>>>,
    normal_map: impl Into<Option<Arc<Picture>>>,
    roughness_map: impl Into<Option<Arc<Picture>>>,
}

impl Default for GroundMaterial {
    fn default() -> Self {
        let color = Vec3::new(0.3, 0.25, 0.17);
        Self { color, roughness: 0.9, tile: 3.0, color_map: None, normal_map: None, roughness_map: None }
    }
}

/// Blades of grass that sway in the wind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grass {
    /// Red is how tall it grows, as a share of `height`. Without it, it grows everywhere.
    pub map: Option<Arc<Picture>>,
    /// Of the tallest blades.
    pub height: f32,
    /// Where it is lush.
    pub color: Vec3,
    /// Where it is dry.
    pub dry_color: Vec3,
    /// From 0 to 1: how thickly flowers grow in it.
    pub flowers: f32,
    /// Of the two kinds of flower.
    pub flower_colors: [Vec3; 2],
    /// Spheres, as centre and radius, that the blades lean away from. The first [`Self::MAX_PARTINGS`] count.
    pub parted_by: Vec<Vec4>,
}

builders! {
    Grass:
    map: impl Into<Option<Arc<Picture>>>,
    height: f32,
    color: Vec3,
    dry_color: Vec3,
    flowers: f32,
    flower_colors: [Vec3; 2],
    parted_by: impl Into<Vec<Vec4>>,
}

impl Grass {
    /// The most things that can part it at once.
    pub const MAX_PARTINGS: usize = 4;
}

impl Default for Grass {
    fn default() -> Self {
        Self {
            map: None,
            height: 0.55,
            color: Vec3::new(0.045, 0.16, 0.025),
            dry_color: Vec3::new(0.25, 0.28, 0.05),
            flowers: 0.0,
            flower_colors: [Vec3::new(0.75, 0.72, 0.62), Vec3::new(0.75, 0.48, 0.02)],
            parted_by: Vec::new(),
        }
    }
}
