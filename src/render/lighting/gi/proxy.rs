//! What rays see of a mesh: a BVH of its triangles, simplified if there are many, each of one colour.

use glam::{Affine3A, UVec4, Vec2, Vec3, Vec4};

use super::bvh;
use crate::{
    render::{geometry::objects::is_closed, resources::pictures},
    scene::{Bounds, Material, Mesh, Picture, Sampling},
};

pub struct Proxy {
    pub words: Vec<UVec4>,
    pub bounds: Bounds,
    pub is_closed: bool,
}

/// A smaller plant, in metres of radius, is left to GTAO.
pub const LEAST_FOLIAGE: f32 = 1.5;

/// A plant's cards only thin the light, so its coarsest LOD will do.
pub fn is_foliage(material: &Material) -> bool {
    material.is_cut_out() && material.sway > 0.0
}

impl Proxy {
    /// With about `most` triangles at most. None if the mesh cannot be drawn.
    pub fn new(mesh: &Mesh, material: &Material, most: usize) -> Option<Self> {
        let is_sound = mesh.triangles.as_flattened().iter().all(|index| (*index as usize) < mesh.vertices.len())
            && mesh.vertices.iter().all(|vertex| vertex.position.is_finite());
        let bounds = mesh.bounds().filter(|it| is_sound && it.radius().is_normal())?;
        let to_grid = bvh::to_grid(bounds);
        let triangles = simplified(mesh, if is_foliage(material) { 0 } else { most });
        let extended = material.extended.as_deref().cloned().unwrap_or_default();
        // Few triangles are likely to be large ones, each with much of a picture on it.
        let samples = if triangles.len() < 4000 { 24 } else { 3 };
        let leaf = |corners: &[u32; 3]| {
            let mean = |map: &Option<std::sync::Arc<Picture>>, sampling| {
                map.as_ref().map_or(Vec4::ONE, |map| mean_texel(map, uvs(mesh, corners, sampling), samples))
            };
            let tint: Vec3 = corners.iter().map(|index| mesh.vertices[*index as usize].color / 3.0).sum();
            let color = mean(&material.color_map, extended.color_sampling) * tint.extend(1.0);
            let color = if material.is_cut_out() { color } else { color.with_w(1.0) };
            let paint = [color, mean(&material.emission_map, extended.emission_sampling)].map(pack_roots);
            let points = corners.map(|index| on_grid(to_grid, mesh.vertices[index as usize].position));
            let [a, b, c] = points.map(Vec3::as_uvec3);
            let words = [(a | b << 16_u32).extend(paint[0]), c.extend(paint[1])];
            (Bounds::around(points).expect("there are three"), words)
        };
        let leaves: Vec<_> = triangles.iter().map(leaf).collect();
        Some(Self { words: bvh::build(&leaves), bounds, is_closed: is_closed(mesh, bounds) })
    }
}

fn on_grid(to_grid: Affine3A, point: Vec3) -> Vec3 {
    to_grid.transform_point3(point).round().clamp(Vec3::ONE, Vec3::splat(65_534.0))
}

/// Square roots, which keep dark colours apart in eight bits.
pub fn pack_roots(value: Vec4) -> u32 {
    u32::from_le_bytes(value.to_array().map(|it| (it.max(0.0).sqrt() * 255.0).round() as u8))
}

fn simplified(mesh: &Mesh, most: usize) -> Vec<[u32; 3]> {
    let levels = [&mesh.triangles].into_iter().chain(mesh.coarser.iter().map(|it| &it.1)).filter(|it| !it.is_empty());
    let level = levels.clone().find(|it| it.len() <= most).or(levels.clone().next_back()).unwrap_or(&mesh.triangles);
    let most = most.max(256);
    if level.len() <= 2 * most {
        return level.clone();
    }
    let positions: Vec<_> = mesh.vertices.iter().map(|it| it.position).collect();
    let positions = meshopt::VertexDataAdapter::new(bytemuck::cast_slice(&positions), size_of::<Vec3>(), 0);
    let positions = positions.expect("the stride is exact");
    meshopt::simplify_sloppy(level.as_flattened(), &positions, most * 3, 1.0, None).as_chunks().0.to_vec()
}

fn uvs(mesh: &Mesh, corners: &[u32; 3], sampling: Sampling) -> [Vec2; 3] {
    corners.map(|index| {
        let second = mesh.uv1.get(index as usize).filter(|_| sampling.uv_set > 0);
        sampling.transform.transform_point2(*second.unwrap_or(&mesh.vertices[index as usize].uv))
    })
}

/// The mean linear colour of what is solid on a triangle, and the share that is.
fn mean_texel(map: &Picture, [a, b, c]: [Vec2; 3], samples: u32) -> Vec4 {
    let texel = |index: u32| {
        let (root, across) = (((index as f32 + 0.5) / samples as f32).sqrt(), (0.5 + index as f32 * 0.618_034).fract());
        let texel = map.coarse().nearest(a.lerp(b.lerp(c, across), root).fract_gl());
        (pictures::linear_color(texel), texel[3] >= 128)
    };
    let (mut sum, mut solid) = (Vec4::ZERO, 0.0);
    for (color, is_solid) in (0..samples).map(texel) {
        sum += color.extend(1.0) * if is_solid { 1.0 } else { 1e-3 };
        solid += f32::from(is_solid) / samples as f32;
    }
    (sum / sum.w).with_w(solid)
}
