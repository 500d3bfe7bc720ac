//! Eroded crags: headlands and skerries in the ground itself, and whole islands on the horizon.

use std::sync::Arc;

use fastnoise_lite::{FastNoiseLite, FractalType};
use glam::{Affine3A, Quat, UVec2, Vec2, Vec3, Vec3Swizzles};

use super::{SEA_LEVEL, ease, layout::SEABED, models::HeightMaps};
use crate::scene::{HeightField, Material, Mesh, Object, Picture, Vertex};

/// One of the crags' height maps, somewhere.
pub struct Crag {
    map: usize,
    pub center: Vec2,
    pub width: f32,
    height: f32,
    /// The way that the map's X points, as a unit vector.
    facing: Vec2,
}

const fn crag(map: usize, [x, z]: [f32; 2], width: f32, height: f32, [facing_x, facing_z]: [f32; 2]) -> Crag {
    Crag { map, center: Vec2::new(x, z), width, height, facing: Vec2::new(facing_x, facing_z) }
}

/// They are clear of the flight's rings.
pub const CRAGS: [Crag; 11] = [
    crag(0, [70.0, 182.0], 120.0, 16.0, [0.6, 0.8]),
    crag(1, [-128.0, 232.0], 110.0, 19.0, [0.6, 0.8]),
    crag(0, [205.0, 235.0], 160.0, 27.0, [-0.8, 0.6]),
    crag(1, [-120.0, -275.0], 130.0, 22.0, [0.0, 1.0]),
    crag(0, [125.0, -270.0], 120.0, 21.0, [-0.6, -0.8]),
    crag(1, [-150.0, 62.0], 62.0, 12.5, [-1.0, 0.0]),
    crag(1, [-36.0, 82.0], 84.0, 8.5, [-0.8, -0.6]),
    crag(0, [152.0, 116.0], 112.0, 13.0, [0.6, -0.8]),
    crag(1, [385.0, 88.0], 170.0, 27.0, [0.6, 0.8]),
    crag(0, [285.0, -186.0], 150.0, 22.0, [-0.6, -0.8]),
    crag(1, [428.0, -138.0], 170.0, 30.0, [0.8, -0.6]),
];

/// Beyond where the aircraft turns back.
const FAR_ISLANDS: [Crag; 6] = [
    crag(0, [-2900.0, 1500.0], 2300.0, 290.0, [0.6, 0.8]),
    crag(1, [-2600.0, -2500.0], 2200.0, 250.0, [0.8, -0.6]),
    crag(0, [300.0, -3600.0], 3000.0, 380.0, [1.0, 0.0]),
    crag(1, [3800.0, 900.0], 2800.0, 340.0, [0.0, 1.0]),
    crag(1, [-500.0, 2300.0], 1100.0, 150.0, [1.0, 0.0]),
    crag(0, [1900.0, 3900.0], 2400.0, 260.0, [-0.8, 0.6]),
];
const FAR_CELLS: u32 = 80;
const FAR_TEXELS: u32 = 384;
/// A far island's height over its width, roughly.
const FAR_STEEPNESS: f32 = 0.125;

impl Crag {
    pub fn height_at(&self, maps: &HeightMaps, point: Vec2) -> f32 {
        let local = (self.facing * Vec2::new(1.0, -1.0)).rotate(point - self.center) / self.width;
        if local.length_squared() > 0.25 {
            SEABED
        } else {
            SEA_LEVEL + maps.crags[self.map].height_at(local) * self.height
        }
    }

    /// From 1 on its land to 0 at the edge of its map.
    pub fn presence(&self, point: Vec2) -> f32 {
        ease(0.46, 0.38, point.distance(self.center) / self.width)
    }
}

pub fn far_islands(maps: &HeightMaps) -> impl Iterator<Item = Object> {
    let islands = maps.crags.each_ref().map(far_island);
    FAR_ISLANDS.iter().map(move |crag| {
        let transform = Affine3A::from_scale_rotation_translation(
            Vec3::new(crag.width, crag.height / FAR_STEEPNESS, crag.width),
            Quat::from_rotation_y(-crag.facing.to_angle()),
            crag.center.extend(SEA_LEVEL).xzy(),
        );
        let (mesh, material) = islands[crag.map].clone();
        Object::new(mesh, material, transform)
    })
}

/// The mesh is coarse and its normals all point up, since its maps carry the relief.
fn far_island(map: &HeightField) -> (Arc<Mesh>, Material) {
    let point_at = |uv: Vec2| (uv - 0.5) * 0.84;
    let mut mesh = Mesh::new("far island", Vec::new(), Vec::new());
    mesh.add_sheet(FAR_CELLS, FAR_CELLS, |u, v| {
        let (uv, point) = (Vec2::new(u, 1.0 - v), point_at(Vec2::new(u, 1.0 - v)));
        Vertex::new(point.extend(map.height_at(point) * FAR_STEEPNESS).xzy(), Vec3::Y, uv)
    });
    let is_above_water = |corner: &u32| mesh.vertices[*corner as usize].position.y > -0.005;
    mesh.triangles.retain(|triangle| triangle.iter().any(is_above_water));

    let mut grain = FastNoiseLite::with_seed(2);
    grain.set_frequency(Some(48.0));
    grain.set_fractal_type(Some(FractalType::FBm));
    grain.set_fractal_octaves(Some(2));
    grain.set_fractal_lacunarity(Some(3.7));
    grain.set_fractal_gain(Some(1.0));
    let picture = |name: &str, texel: &dyn Fn(Vec2, Vec2) -> Vec3| {
        let pixel = |index: u32| {
            let point =
                point_at((UVec2::new(index % FAR_TEXELS, index / FAR_TEXELS).as_vec2() + 0.5) / FAR_TEXELS as f32);
            (texel(point, map.slope_at(point) * FAR_STEEPNESS) * 255.0).extend(255.0).to_array().map(|it| it as u8)
        };
        Picture::new(name, UVec2::splat(FAR_TEXELS), (0..FAR_TEXELS * FAR_TEXELS).map(pixel).collect()).map(Arc::new)
    };
    let color_map = picture("far island colour", &|point, slope| {
        let (height, grain) = (map.height_at(point), grain.get_noise_2d(point.x, point.y));
        let bare = ease(0.85, 1.05, slope.length() + 0.3 * grain).max(ease(0.04, 0.0, height));
        let green =
            Vec3::new(0.17, 0.31, 0.16).lerp(Vec3::new(0.42, 0.5, 0.2), ease(0.38, 0.52, height + 0.35 * grain));
        green.lerp(Vec3::new(0.5, 0.46, 0.39), bare) * (1.0 + 0.35 * grain)
    });
    let normal_map =
        picture("far island normals", &|_, slope| Vec3::new(-slope.x, slope.y, 1.0).normalize() * 0.5 + 0.5);
    (
        Arc::new(mesh),
        Material::default()
            .with_roughness(1.0)
            .with_micro_occlusion(true)
            .with_color_map(color_map)
            .with_normal_map(normal_map),
    )
}
