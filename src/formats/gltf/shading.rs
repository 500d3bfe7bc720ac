//! Normals and tangents for meshes that come without them.

use glam::{Vec2, Vec3, Vec4};

use crate::scene::{Mesh, Vertex};

/// The bytes that one vertex takes in all of a mesh's streams.
pub(super) fn vertex_bytes(mesh: &Mesh) -> usize {
    let streams = [size_of_val(&*mesh.uv1), size_of_val(&*mesh.alphas), 3 * size_of_val(&*mesh.joints)];
    let targets = mesh.morph_targets.len() * 3 * size_of::<Vec3>();
    size_of::<Vertex>() + size_of::<Vec4>() + streams.iter().sum::<usize>() / mesh.vertices.len().max(1) + targets
}

fn face_normal([a, b, c]: [Vec3; 3]) -> Vec3 {
    // In 64 bits, since the square of an area leaves the range of 32 for small and large models alike.
    (b - a).as_dvec3().cross((c - a).as_dvec3()).normalize_or(glam::DVec3::Y).as_vec3()
}

/// Gives each vertex whose normal is zero the mean of its faces'.
pub(super) fn mend_normals(mesh: &mut Mesh) {
    if mesh.vertices.iter().all(|vertex| vertex.normal != Vec3::ZERO) {
        return;
    }
    let mut sums = vec![Vec3::ZERO; mesh.vertices.len()];
    for triangle in &mesh.triangles {
        let normal = face_normal(triangle.map(|index| mesh.vertices[index as usize].position));
        triangle.iter().for_each(|index| sums[*index as usize] += normal);
    }
    let missing = mesh.vertices.iter_mut().zip(sums).filter(|(vertex, _)| vertex.normal == Vec3::ZERO);
    missing.for_each(|(vertex, sum)| vertex.normal = sum.normalize_or(Vec3::Y));
}

/// Gives each triangle its own normal, at rest and in each morph target.
pub(super) fn flat_normals(mesh: &mut Mesh) {
    let (old, is_rigid) = (std::mem::take(&mut mesh.vertices), mesh.morph_targets.is_empty() && mesh.joints.is_empty());
    let (mut sources, mut latest) = (Vec::new(), vec![u32::MAX; old.len()]);
    let has_streams = !is_rigid || !mesh.uv1.is_empty() || !mesh.alphas.is_empty();
    mesh.vertices.reserve_exact(mesh.triangles.len() * 3);
    for triangle in &mut mesh.triangles {
        let normal = face_normal(triangle.map(|index| old[index as usize].position));
        for index in triangle {
            let copy = &mut latest[*index as usize];
            // Neighbours in one plane go on sharing a vertex.
            if !is_rigid || mesh.vertices.get(*copy as usize).is_none_or(|it| it.normal != normal) {
                *copy = mesh.vertices.len() as u32;
                mesh.vertices.push(Vertex { normal, ..old[*index as usize] });
                sources.extend(has_streams.then_some(*index));
            }
            *index = *copy;
        }
    }
    mesh.vertices.shrink_to_fit();
    gather_streams(mesh, &sources);
    for target in mesh.morph_targets.iter_mut().filter(|target| !target.positions.is_empty()) {
        let faces = mesh.vertices.as_chunks::<3>().0.iter().zip(target.positions.as_chunks::<3>().0);
        let change = |(rest, deltas): (&[Vertex; 3], &[Vec3; 3])| {
            [face_normal([0, 1, 2].map(|at| rest[at].position + deltas[at])) - rest[0].normal; 3]
        };
        target.normals = faces.flat_map(change).collect();
    }
}

/// Makes each further stream's entries those of the old vertices `sources`.
fn gather_streams(mesh: &mut Mesh, sources: &[u32]) {
    gather(&mut mesh.uv1, sources);
    gather(&mut mesh.alphas, sources);
    gather(&mut mesh.joints, sources);
    gather(&mut mesh.weights, sources);
    for target in &mut mesh.morph_targets {
        [&mut target.positions, &mut target.normals].into_iter().for_each(|stream| gather(stream, sources));
    }
}

fn gather<T: Copy>(stream: &mut Vec<T>, sources: &[u32]) {
    if !stream.is_empty() {
        *stream = sources.iter().map(|index| stream[*index as usize]).collect();
    }
}

/// MikkTSpace tangents (Mikkelsen 2008) along one of the UV sets. Vertices are split where their corners disagree.
pub(super) fn generate_tangents(mesh: &mut Mesh, uv_set: u8) {
    let mut corners = Corners { tangents: vec![Vec4::ZERO; mesh.triangles.len() * 3], mesh, uv_set };
    // It leaves zero where it fails, which is mended below.
    let _ = bevy_mikktspace::generate_tangents(&mut corners);
    let (found, mut known) = (corners.tangents, foldhash::HashMap::default());
    let (mut sources, mut tangents) = (Vec::new(), Vec::new());
    for (index, tangent) in mesh.triangles.as_flattened_mut().iter_mut().zip(found) {
        *index = *known.entry((*index, tangent.to_array().map(f32::to_bits))).or_insert_with(|| {
            sources.push(*index);
            tangents.push(unit_tangent(tangent, mesh.vertices[*index as usize].normal));
            sources.len() as u32 - 1
        });
    }
    gather(&mut mesh.vertices, &sources);
    gather_streams(mesh, &sources);
    mesh.tangents = tangents;
}

/// Of unit length and with a W of 1 or -1. One with no direction gets any that suits `normal`.
pub(super) fn unit_tangent(tangent: Vec4, normal: Vec3) -> Vec4 {
    let direction = tangent.truncate().try_normalize().unwrap_or_else(|| normal.any_orthonormal_vector());
    direction.extend(if tangent.w < 0.0 { -1.0 } else { 1.0 })
}

struct Corners<'a> {
    mesh: &'a Mesh,
    uv_set: u8,
    tangents: Vec<Vec4>,
}

impl Corners<'_> {
    fn vertex(&self, face: usize, corner: usize) -> &Vertex {
        &self.mesh.vertices[self.mesh.triangles[face][corner] as usize]
    }
}

impl bevy_mikktspace::Geometry for Corners<'_> {
    fn num_faces(&self) -> usize {
        self.mesh.triangles.len()
    }

    fn num_vertices_of_face(&self, _: usize) -> usize {
        3
    }

    fn position(&self, face: usize, corner: usize) -> [f32; 3] {
        self.vertex(face, corner).position.into()
    }

    fn normal(&self, face: usize, corner: usize) -> [f32; 3] {
        self.vertex(face, corner).normal.into()
    }

    fn tex_coord(&self, face: usize, corner: usize) -> [f32; 2] {
        let second = self.mesh.uv1.get(self.mesh.triangles[face][corner] as usize).filter(|_| self.uv_set == 1);
        // MikkTSpace has V running up the picture.
        (second.unwrap_or(&self.vertex(face, corner).uv) * Vec2::new(1.0, -1.0) + Vec2::Y).into()
    }

    fn set_tangent(&mut self, space: Option<bevy_mikktspace::TangentSpace>, face: usize, corner: usize) {
        self.tangents[face * 3 + corner] = space.map_or(Vec4::ZERO, |it| it.tangent_encoded().into());
    }
}
