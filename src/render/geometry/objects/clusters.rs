//! Cuts large meshes into clusters (meshlets) that are culled one by one.

use std::ops::Range;

use glam::{Vec2, Vec3};
use meshopt::VertexDataAdapter;

use crate::{
    scene::{Bounds, Mesh},
    shader_struct,
};

/// A smaller mesh takes longer to draw in pieces than whole.
pub(super) const FEWEST_CLUSTERED: usize = 4096;
const CLUSTER_TRIANGLES: usize = 128;
/// Nothing here needs a limit, but meshoptimizer does.
const CLUSTER_VERTICES: usize = 255;
const CONE_WEIGHT: f32 = 0.5;
/// Snapping its vertices can turn a triangle round that is nearly edge on.
const CONE_MARGIN: f32 = 0.05;

shader_struct! {
    /// A LOD or a cluster, as `culling/members.comp` reads it.
    pub struct Part {
        pub center: Vec3,
        pub first_index: u32,
        pub extent: Vec3,
        pub index_count: u32,
        pub cone_axis: Vec3,
        /// It faces away from any ray whose cosine with the axis is above this.
        pub cone_cutoff: f32,
        pub error: f32,
        pub _pad0: f32,
        pub _pad1: Vec2,
    }
}

impl Part {
    pub fn of_level(indices: &Range<u32>, error: f32) -> Self {
        let (first_index, index_count) = (indices.start, indices.len() as u32);
        Self { first_index, index_count, error, ..bytemuck::Zeroable::zeroed() }
    }

    pub fn corners(&self) -> [Vec3; 2] {
        [self.center - self.extent, self.center + self.extent]
    }
}

/// Puts the triangles of each cluster together, and returns how many each has.
pub(super) fn gather(triangles: &mut Vec<[u32; 3]>, positions: &VertexDataAdapter<'_>) -> Vec<u8> {
    let all =
        meshopt::build_meshlets(triangles.as_flattened(), positions, CLUSTER_VERTICES, CLUSTER_TRIANGLES, CONE_WEIGHT);
    triangles.clear();
    let add = |cluster: meshopt::Meshlet<'_>| {
        let own = cluster.triangles.as_chunks::<3>().0;
        triangles.extend(own.iter().map(|corners| corners.map(|corner| cluster.vertices[usize::from(corner)])));
        own.len() as u8
    };
    all.iter().map(add).collect()
}

/// The bounds of each run of `sizes` triangles, the first of which starts at the index `start`.
pub(super) fn bound(mesh: &Mesh, mut triangles: &[[u32; 3]], sizes: &[u8], mut start: u32) -> Vec<Part> {
    let part = |size: &u8| {
        let own = triangles.split_off(..usize::from(*size)).expect("the sizes add up");
        let corners = || own.iter().map(|triangle| triangle.map(|index| mesh.vertices[index as usize].position));
        let normals = || corners().filter_map(|[a, b, c]| (b - a).cross(c - a).try_normalize());
        let bounds = Bounds::around(corners().flatten()).expect("no cluster is empty");
        let cone_axis = normals().sum::<Vec3>().normalize_or_zero();
        let least_cosine = normals().fold(1.0, |least, normal| normal.dot(cone_axis).min(least));
        start += 3 * own.len() as u32;
        Part {
            center: bounds.center(),
            extent: (bounds.max - bounds.min) / 2.0,
            first_index: start - 3 * own.len() as u32,
            index_count: 3 * own.len() as u32,
            cone_axis,
            cone_cutoff: (1.0 - least_cosine.max(0.0).powi(2)).max(0.0).sqrt() + CONE_MARGIN,
            ..bytemuck::Zeroable::zeroed()
        }
    };
    sizes.iter().map(part).collect()
}
