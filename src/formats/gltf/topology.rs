//! Turns a primitive's indices into lists of triangles, lines or points.

use gltf_json::mesh::Mode;

use crate::scene::Mesh;

/// The vertices that `indices` use, in order, unless that is all `count` of them. The indices are renumbered to suit.
/// Many primitives may share one long accessor, and each must cost only its own part of it.
pub(super) fn compact(indices: &mut [u32], count: usize) -> Option<Vec<u32>> {
    if indices.len() < count / 8 {
        let mut used = indices.to_vec();
        used.sort_unstable();
        used.dedup();
        indices.iter_mut().for_each(|index| *index = used.partition_point(|it| it < index) as u32);
        return Some(used);
    }
    let mut is_used = vec![false; count];
    indices.iter().for_each(|index| is_used[*index as usize] = true);
    if !is_used.contains(&false) {
        return None;
    }
    let (used, mut numbers): (Vec<u32>, _) =
        ((0..count as u32).filter(|it| is_used[*it as usize]).collect(), vec![0; count]);
    used.iter().zip(0..).for_each(|(old, new)| numbers[*old as usize] = new);
    indices.iter_mut().for_each(|index| *index = numbers[*index as usize]);
    Some(used)
}

/// How many triangles `indices` indices make at most.
pub(super) fn triangle_count(mode: Mode, indices: usize) -> usize {
    match mode {
        Mode::Triangles => indices / 3,
        Mode::TriangleStrip | Mode::TriangleFan => indices.saturating_sub(2),
        _ => 0,
    }
}

/// A mesh with no vertices yet.
pub(super) fn assemble(mode: Mode, mut indices: Vec<u32>) -> Mesh {
    let mut mesh = Mesh::default();
    match mode {
        Mode::Points => mesh.points = indices,
        Mode::Lines => mesh.lines = indices.as_chunks().0.to_vec(),
        Mode::LineStrip | Mode::LineLoop => {
            indices.extend(indices.first().copied().filter(|_| mode == Mode::LineLoop));
            mesh.lines = indices.windows(2).map(|it| [it[0], it[1]]).collect();
        }
        Mode::Triangles => {
            indices.truncate(indices.len() / 3 * 3);
            // In place, where the capacity allows.
            mesh.triangles = bytemuck::try_cast_vec(indices).unwrap_or_else(|(_, it)| it.as_chunks().0.to_vec());
        }
        Mode::TriangleStrip => {
            let triangles = indices.windows(3).enumerate().map(|(at, it)| [it[0], it[1 + at % 2], it[2 - at % 2]]);
            // Those with no area only stitch strips together.
            mesh.triangles = triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect();
        }
        Mode::TriangleFan => mesh.triangles = indices.windows(2).skip(1).map(|it| [it[0], it[1], indices[0]]).collect(),
    }
    mesh
}
