//! Normals for the vertices that come without.

use glam::Vec3;

use crate::scene::{Mesh, Vertex};

/// Faces that meet at more than this many degrees keep a sharp edge.
const CREASE_DEGREES: f32 = 40.0;
/// Bounds the work at the hub of a huge fan, where a sample of the faces gives the same direction.
const MAX_NEIGHBOURS: usize = 64;

/// Which neighbours a face is smooth with.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Smoothing {
    /// The file has not said: those across gentle edges.
    #[default]
    Gentle,
    Flat,
    Group(u32),
}

impl Smoothing {
    pub fn parse(argument: &str) -> Self {
        match argument.parse() {
            Ok(0) => Self::Flat,
            Ok(group) => Self::Group(group),
            Err(_) if argument.eq_ignore_ascii_case("on") => Self::Group(1),
            Err(_) => Self::Flat,
        }
    }
}

/// What a triangle has from the face that it was cut from.
#[derive(Clone, Copy)]
pub(super) struct Facet {
    pub normal: Vec3,
    pub smoothing: Smoothing,
}

/// One triangle's corner at a place where several meet.
struct Corner {
    index: usize,
    facet: Facet,
    /// Weighing by the angle makes the result the same however the faces were cut up.
    angle: f32,
    vertex: u32,
    normal: Vec3,
}

/// Gives a normal to each vertex whose normal is zero, and splits it where its faces need different ones.
pub(super) fn generate(mesh: &mut Mesh, facets: &[Facet]) {
    if mesh.vertices.iter().all(|vertex| vertex.normal != Vec3::ZERO) {
        return;
    }
    let (order, ends) = corners_by_place(mesh);
    let (mut meeting, mut start) = (Vec::new(), 0);
    for end in ends {
        meeting.clear();
        meeting.extend(order[start..end as usize].iter().map(|&index| corner(mesh, facets, index as usize)));
        start = end as usize;
        meeting.sort_by_key(|corner| corner.facet.smoothing);
        meeting.chunk_by_mut(|one, other| one.facet.smoothing == other.facet.smoothing).for_each(smooth);

        meeting.retain(|corner| mesh.vertices[corner.vertex as usize].normal == Vec3::ZERO);
        meeting.sort_by_key(|corner| (corner.vertex, corner.normal.to_array().map(f32::to_bits)));
        for alike in meeting.chunk_by(|one, other| (one.vertex, one.normal) == (other.vertex, other.normal)) {
            let Corner { vertex, normal, .. } = alike[0];
            let shared = &mut mesh.vertices[vertex as usize];
            if shared.normal == Vec3::ZERO {
                shared.normal = normal;
                continue;
            }
            let (copy, index) = (Vertex { normal, ..*shared }, mesh.vertices.len() as u32);
            mesh.vertices.push(copy);
            alike.iter().for_each(|corner| mesh.triangles.as_flattened_mut()[corner.index] = index);
        }
    }
}

/// The corners sorted by where they lie, and where each place's end. Places, not vertices, since a seam in the
/// texture is no edge of the shape.
fn corners_by_place(mesh: &Mesh) -> (Vec<u32>, Vec<u32>) {
    // Adding zero makes -0 the same bits as 0.
    let bits: Vec<_> = mesh.vertices.iter().map(|it| (it.position + 0.0).to_array().map(f32::to_bits)).collect();
    let (count, places) = meshopt::generate_vertex_remap(&bits, None);
    let places = mesh.triangles.as_flattened().iter().map(|&vertex| places[vertex as usize] as usize);
    let (mut next, mut order) = (vec![0; count], vec![0; places.len()]);
    places.clone().for_each(|place| next[place] += 1);
    next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    for (corner, place) in (0..).zip(places) {
        order[next[place] as usize] = corner;
        next[place] += 1;
    }
    (order, next)
}

fn corner(mesh: &Mesh, facets: &[Facet], index: usize) -> Corner {
    let triangle = mesh.triangles[index / 3];
    let [here, next, last] = [0, 1, 2].map(|step| mesh.vertices[triangle[(index + step) % 3] as usize].position);
    let [one, other] = [next, last].map(|end| (end - here).as_dvec3());
    let cosine = one.dot(other) / (one.length_squared() * other.length_squared()).sqrt();
    let angle = if cosine.is_finite() { (cosine as f32).clamp(-1.0, 1.0).acos() } else { 0.0 };
    Corner { index, facet: facets[index / 3], angle, vertex: triangle[index % 3], normal: Vec3::ZERO }
}

/// Sets the normals of corners that meet and have the same smoothing.
fn smooth(corners: &mut [Corner]) {
    let weighted = |corner: &Corner| corner.facet.normal * corner.angle;
    let (all, stride) = (corners.iter().map(weighted).sum::<Vec3>(), corners.len().div_ceil(MAX_NEIGHBOURS));
    let least_cosine = CREASE_DEGREES.to_radians().cos();
    // Faces that are each within half the crease angle of their mean are all gentle to each other. Most are.
    let (mean, half_cosine) = (all.normalize_or_zero(), (CREASE_DEGREES / 2.0).to_radians().cos());
    if corners[0].facet.smoothing != Smoothing::Flat && corners.iter().all(|it| it.facet.normal.dot(mean) > half_cosine)
    {
        return corners.iter_mut().for_each(|corner| corner.normal = mean);
    }
    for index in 0..corners.len() {
        let Facet { normal: own, smoothing } = corners[index].facet;
        let gentle = corners.iter().step_by(stride).filter(|it| it.facet.normal.dot(own) >= least_cosine);
        let sum = match smoothing {
            Smoothing::Flat => own,
            // The two sides of a sheet cancel each other.
            Smoothing::Group(_) if all.dot(own) > 1e-3 => all,
            _ => gentle.map(weighted).sum(),
        };
        corners[index].normal = sum.try_normalize().or(own.try_normalize()).unwrap_or(Vec3::Y);
    }
}
