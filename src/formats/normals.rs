//! Normals for models that come without.

use glam::Vec3;

/// Faces that meet at more than this many degrees keep a sharp edge.
const CREASE_DEGREES: f32 = 40.0;
/// Bounds the work at the hub of a huge fan, where a sample of the faces gives the same direction.
const MAX_NEIGHBOURS: usize = 64;

/// A normal for each corner of each triangle: smooth across gentle edges and sharp across creases.
pub(super) fn generate(positions: &[Vec3], corners: &[u32]) -> Vec<Vec3> {
    let area_vector = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| positions[index as usize].as_dvec3());
        ((b - a).cross(c - a), (b - a).cross(c - a).normalize_or(Vec3::Y.into()))
    };
    let faces: Vec<_> = corners.as_chunks().0.iter().map(area_vector).collect();
    let mut by_position: Vec<usize> = (0..corners.len()).collect();
    by_position.sort_by_key(|&corner| corners[corner]);

    let least_cosine = f64::from(CREASE_DEGREES.to_radians().cos());
    let mut normals = vec![Vec3::Y; corners.len()];
    for meeting in by_position.chunk_by(|&one, &other| corners[one] == corners[other]) {
        let neighbours = meeting.iter().step_by(meeting.len().div_ceil(MAX_NEIGHBOURS)).map(|corner| faces[corner / 3]);
        for &corner in meeting {
            let own = faces[corner / 3].1;
            let gentle = neighbours.clone().filter(|(_, normal)| normal.dot(own) >= least_cosine);
            normals[corner] = gentle.map(|(area, _)| area).sum::<glam::DVec3>().normalize_or(own).as_vec3();
        }
    }
    normals
}
