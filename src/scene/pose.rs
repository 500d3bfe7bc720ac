//! Morphing and linear blend skinning of one object.

use std::sync::Arc;

use glam::{Affine3A, DVec3, Mat3A, Mat4, Vec3, Vec4};

use super::{Bounds, Mesh, MorphTarget, Object};

/// How an object's mesh is deformed: first by its morph targets, then by its joints.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "skinning")]
pub struct Pose {
    /// For each joint that [`Mesh::joints`] names, from the mesh's coordinates to the object's, inverse bind matrix
    /// included. If this or the mesh's joints are empty, there is no skinning. A missing joint is the identity.
    pub joints: Vec<Affine3A>,
    /// For each of the mesh's morph targets. A missing weight is 0.
    pub morph_weights: Vec<f32>,
}

impl Pose {
    /// A pose of these joint matrices and morph weights.
    pub fn new(joints: Vec<Affine3A>, morph_weights: Vec<f32>) -> Self {
        Self { joints, morph_weights }
    }

    fn joint(&self, index: usize) -> Affine3A {
        self.joints.get(index).copied().unwrap_or_default()
    }

    fn blended(&self, joints: [u16; 4], weights: Vec4) -> Affine3A {
        let terms = joints.into_iter().zip(weights.to_array()).filter(|(_, weight)| *weight != 0.0);
        Affine3A::from_mat4(terms.map(|(joint, weight)| Mat4::from(self.joint(joint.into())) * weight).sum())
    }
}

impl Mesh {
    /// A copy in `pose`, with no joints or morph targets left. Normals follow the inverse transpose of each vertex's
    /// blended matrix, and tangents the matrix itself.
    pub fn deformed(&self, pose: &Pose) -> Self {
        let mut mesh = Self {
            lines: self.lines.clone(),
            points: self.points.clone(),
            uv1: self.uv1.clone(),
            tangents: self.tangents.clone(),
            alphas: self.alphas.clone(),
            ..Self::new(&self.name, self.vertices.clone(), self.triangles.clone())
        };
        for (target, &weight) in self.morph_targets.iter().zip(&pose.morph_weights).filter(|it| *it.1 != 0.0) {
            mesh.vertices.iter_mut().zip(&target.positions).for_each(|(it, delta)| it.position += delta * weight);
            mesh.vertices.iter_mut().zip(&target.normals).for_each(|(it, delta)| it.normal += delta * weight);
            mesh.tangents.iter_mut().zip(&target.tangents).for_each(|(it, delta)| *it += delta.extend(0.0) * weight);
        }
        let influences = self.joints.iter().zip(&self.weights).filter(|_| !pose.joints.is_empty());
        for (index, (vertex, (joints, weights))) in mesh.vertices.iter_mut().zip(influences).enumerate() {
            let matrix = pose.blended(*joints, *weights);
            let Mat3A { x_axis: x, y_axis: y, z_axis: z } = matrix.matrix3;
            // The inverse transpose but for a factor, which is there even when a joint is squashed flat.
            let cofactors = Mat3A::from_cols(y.cross(z), z.cross(x), x.cross(y));
            vertex.position = matrix.transform_point3(vertex.position);
            vertex.normal = cofactors * vertex.normal * matrix.matrix3.determinant().signum();
            if let Some(tangent) = mesh.tangents.get_mut(index) {
                *tangent = matrix.transform_vector3(tangent.truncate()).extend(tangent.w);
            }
        }
        mesh.vertices.iter_mut().for_each(|it| it.normal = it.normal.normalize_or(Vec3::Y));
        mesh.tangents.iter_mut().for_each(|it| *it = it.truncate().normalize_or(Vec3::X).extend(it.w));
        mesh
    }
}

impl Object {
    /// Its mesh as it is drawn, before its transform: the mesh itself, or a copy in its pose.
    pub fn posed_mesh(&self) -> Arc<Mesh> {
        self.pose.as_ref().map_or_else(|| self.mesh.clone(), |pose| Arc::new(self.mesh.deformed(pose)))
    }

    /// The least and the greatest corner of the box round the vertices of `objects`, posed and placed.
    pub fn extent<'a>(objects: impl IntoIterator<Item = &'a Self>) -> Option<[DVec3; 2]> {
        let (mut min, mut max, mut boxes) = (DVec3::MAX, DVec3::MIN, foldhash::HashMap::default());
        for object in objects {
            let (mesh, transform) = (object.posed_mesh(), object.transform.as_daffine3());
            let key = (Arc::as_ptr(&object.mesh), object.pose.as_ref().map(Arc::as_ptr));
            let Some(local) = *boxes.entry(key).or_insert_with(|| mesh.bounds()) else { continue };
            let place = |point: Vec3| transform.transform_point3(point.as_dvec3());
            let corners = local.corners().map(place);
            // Most of many instances lie inside what is known, and the box of one that is not turned is exact.
            if corners.iter().all(|corner| corner.cmpge(min).all() && corner.cmple(max).all()) {
                continue;
            }
            let grow = |(min, max): (DVec3, DVec3), point| (min.min(point), max.max(point));
            (min, max) =
                match object.transform.matrix3 == Mat3A::from_diagonal(object.transform.matrix3.diagonal().into()) {
                    true => corners.into_iter().fold((min, max), grow),
                    false => mesh.vertices.iter().map(|it| place(it.position)).fold((min, max), grow),
                };
        }
        min.cmple(max).all().then_some([min, max])
    }
}

impl Bounds {
    /// Its eight corners. Bit 0 of a corner's index is set at the greater X, and so on.
    pub fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|at| Vec3::select([1, 2, 4].map(|bit| at & bit != 0).into(), self.max, self.min))
    }
}

/// Bounds a mesh in any pose without visiting its vertices again. Make it once for each mesh.
#[derive(Clone, Debug)]
pub struct PoseBounds {
    whole: Option<Bounds>,
    /// Round the vertices that each joint moves.
    joints: Vec<Option<Bounds>>,
    /// Round each morph target's displacements.
    targets: Vec<Option<Bounds>>,
}

impl PoseBounds {
    /// Visits every vertex.
    pub fn new(mesh: &Mesh) -> Self {
        let mut joints = Vec::<Option<Bounds>>::new();
        for (vertex, (indices, weights)) in mesh.vertices.iter().zip(mesh.joints.iter().zip(&mesh.weights)) {
            for (&joint, _) in indices.iter().zip(weights.to_array()).filter(|(_, weight)| *weight != 0.0) {
                let (joint, point) = (usize::from(joint), vertex.position);
                joints.resize(joints.len().max(joint + 1), None);
                let Bounds { min, max } = joints[joint].unwrap_or(Bounds { min: point, max: point });
                joints[joint] = Some(Bounds { min: min.min(point), max: max.max(point) });
            }
        }
        let displacements = |target: &MorphTarget| Bounds::around(target.positions.iter().copied());
        Self { whole: mesh.bounds(), joints, targets: mesh.morph_targets.iter().map(displacements).collect() }
    }

    /// A box that holds all of [`Mesh::deformed`], if the mesh has vertices. It may be larger than it need be.
    pub fn posed(&self, pose: &Pose) -> Option<Bounds> {
        let reaches = self.targets.iter().zip(&pose.morph_weights).filter_map(|(it, weight)| Some(((*it)?, weight)));
        let (low, high) = reaches.fold((Vec3::ZERO, Vec3::ZERO), |(low, high), (Bounds { min, max }, weight)| {
            (low + (min * weight).min(max * weight), high + (min * weight).max(max * weight))
        });
        let morphed = |it: Bounds| Bounds { min: it.min + low, max: it.max + high };
        if pose.joints.is_empty() || self.joints.is_empty() {
            return self.whole.map(morphed);
        }
        // A skinned vertex is a weighted mean of where its joints would each put it.
        let boxes = self.joints.iter().enumerate().filter_map(|(joint, it)| Some((pose.joint(joint), morphed((*it)?))));
        Bounds::around(boxes.flat_map(|(matrix, it)| {
            let (center, half) = (matrix.transform_point3(it.center()), matrix.matrix3.abs() * (it.max - it.min) / 2.0);
            [center - half, center + half]
        }))
    }
}
