//! Meshes on the device, each with LODs that share its vertices. meshoptimizer derives them, by quadric error metrics
//! (Garland and Heckbert 1997).

use std::{
    borrow::Cow,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    ops::Range,
    sync::Arc,
};

use glam::{Vec3, Vec4};
use meshopt::{SimplifyOptions, VertexDataAdapter};

use super::{
    clusters::{self, FEWEST_CLUSTERED, Part},
    vertices::{FullVertex, Vertex},
};
use crate::{
    gpu::{self, Device, Geometry, ShaderData, Topology},
    scene::{Bounds, Mesh},
};

pub(super) const TOPOLOGIES: [Topology; 3] = [Topology::Triangles, Topology::Lines, Topology::Points];

/// Below this, a coarser level would save less than its extra draw costs.
const FEWEST_TRIANGLES: usize = 12;
/// Culling has five bits for the LOD, and one value of them means none.
const MOST_LEVELS: usize = 31;
/// How much a change of normal, texture coordinate and colour counts against a change of shape.
const ATTRIBUTE_WEIGHTS: [f32; 8] = [0.15, 0.15, 0.15, 0.05, 0.05, 0.1, 0.1, 0.1];

pub struct GpuMesh {
    pub geometry: Geometry,
    /// Finest first.
    pub levels: Vec<Lod>,
    pub bounds: Bounds,
    /// Round the centre of the bounds.
    pub sphere: Vec4,
    /// A closed mesh casts the same shadow without its back faces.
    pub is_closed: bool,
    /// Whether any vertex is not white.
    pub has_colors: bool,
}

pub struct Lod {
    pub indices: Range<u32>,
    /// Its LOD error, as a share of the mesh's radius. From the second on they are above zero, and never fall.
    pub error: f32,
    /// None unless it is large.
    pub clusters: Vec<Part>,
    pub is_impostor: bool,
}

impl GpuMesh {
    /// The mesh must have elements of this topology. One that is posed has no LODs: they would hold only at rest.
    pub fn new(device: &Arc<Device>, mesh: &Mesh, topology: Topology, is_posed: bool) -> gpu::Result<Self> {
        let bounds = check(mesh).map_err(|it| gpu::Error::Resource { name: mesh.name.clone(), problem: it.into() })?;
        let bounds = Bounds::around(swept(mesh).chain([bounds.min, bounds.max])).unwrap_or(bounds);
        let center = bounds.center();
        let radius = swept(mesh).fold(radius_of(mesh, center), |most, corner| most.max(corner.distance(center)));
        let vertices = packed(mesh);
        let (whole, is_rigid_surface) = (elements(mesh, topology), topology == Topology::Triangles && !is_posed);
        let (mut indices, levels) = match mesh.coarser.is_empty() {
            _ if !is_rigid_surface => (
                whole.to_vec(),
                vec![Lod { indices: 0..whole.len() as u32, error: 0.0, clusters: Vec::new(), is_impostor: false }],
            ),
            true => {
                end_to_end(mesh, &vertices, simplify(mesh, &vertices, radius).iter().map(|it| (it.0, &it.1)), radius)
            }
            false => end_to_end(
                mesh,
                &vertices,
                [(0.0, &mesh.triangles)].into_iter().chain(mesh.coarser.iter().map(|it| (it.0, &it.1))),
                radius,
            ),
        };
        let geometry = match is_posed || mesh.uv1.is_empty() && mesh.tangents.is_empty() {
            true => upload(device, &mesh.name, &vertices, &mut indices, is_rigid_surface)?,
            false => {
                upload(device, &mesh.name, &Vec::from_iter(FullVertex::all_of(mesh)), &mut indices, is_rigid_surface)?
            }
        };
        Ok(Self {
            geometry,
            levels,
            bounds,
            sphere: center.extend(radius),
            is_closed: is_rigid_surface && is_closed(mesh, bounds),
            has_colors: vertices.iter().any(|vertex| vertex.color != u32::MAX),
        })
    }

    /// The coarsest LOD whose error is at most `error`, a share of the mesh's radius. For no error, the whole mesh.
    pub fn lod_within(&self, error: f32) -> usize {
        self.levels[1..].partition_point(|level| level.error <= error)
    }

    /// The allowed error from which a LOD is chosen; there may be no such LOD.
    pub fn error_of(&self, level: usize) -> f32 {
        if level == 0 { f32::MIN } else { self.levels.get(level).map_or(f32::MAX, |it| it.error) }
    }
}

/// Derives a mesh's LODs now, on any thread, so that the first frame to draw it need not. Call it once the mesh is
/// finished. One that has LODs already, or that could not be drawn, is left as it is.
pub fn prepare_mesh(mesh: &mut Mesh) {
    let Some(bounds) = check(mesh).ok().filter(|_| mesh.coarser.is_empty() && !mesh.triangles.is_empty()) else {
        return;
    };
    let vertices = packed(mesh);
    mesh.coarser = simplify(mesh, &vertices, radius_of(mesh, bounds.center()));
    let large = mesh.coarser.iter_mut().take_while(|(_, triangles)| triangles.len() >= FEWEST_CLUSTERED);
    mesh.cluster_sizes = large.map(|(_, triangles)| clusters::gather(triangles, &positions_of(&vertices))).collect();
    mesh.triangles = mesh.coarser.remove(0).1;
}

/// Vertices go in the order of their first use. But skinning finds them by their place, and meshopt takes only triangles.
fn upload<V: ShaderData + Default>(
    device: &Arc<Device>,
    name: &str,
    vertices: &[V],
    indices: &mut [u32],
    is_rigid_surface: bool,
) -> gpu::Result<Geometry> {
    let ordered = is_rigid_surface.then(|| meshopt::optimize_vertex_fetch(indices, vertices));
    Geometry::new(device, name, ordered.as_deref().unwrap_or(vertices), indices)
}

/// meshopt trusts its input.
fn check(mesh: &Mesh) -> Result<Bounds, &'static str> {
    let levels = [&mesh.triangles].into_iter().chain(mesh.coarser.iter().map(|level| &level.1));
    if levels.flatten().flatten().any(|&index| index as usize >= mesh.vertices.len()) {
        return Err("has a triangle that uses a vertex it does not have");
    }
    let streams = [mesh.uv1.len(), mesh.tangents.len(), mesh.alphas.len(), mesh.joints.len(), mesh.weights.len()];
    if streams.iter().any(|length| ![0, mesh.vertices.len()].contains(length)) {
        return Err("has a stream that is neither empty nor as long as its vertices");
    }
    let bounds = mesh.bounds().filter(|_| mesh.vertices.iter().all(|vertex| vertex.position.is_finite()));
    bounds.ok_or("has a vertex that is not finite")
}

/// The corners of a square round each circle that an impostor's vertices can turn through.
fn swept(mesh: &Mesh) -> impl Iterator<Item = Vec3> {
    let indices = mesh.impostors.iter().flat_map(|level| mesh.coarser[*level].1.as_flattened());
    indices.flat_map(|index| {
        let Vec3 { x, y, z } = mesh.vertices[*index as usize].position;
        [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)]
            .map(|(across, along)| Vec3::new(across * x.hypot(z), y, along * x.hypot(z)))
    })
}

fn radius_of(mesh: &Mesh, center: Vec3) -> f32 {
    mesh.vertices.iter().fold(f32::MIN_POSITIVE, |most, vertex| most.max(vertex.position.distance(center)))
}

fn packed(mesh: &Mesh) -> Vec<Vertex> {
    Vertex::all_of(mesh).collect()
}

fn positions_of(vertices: &[Vertex]) -> VertexDataAdapter<'_> {
    VertexDataAdapter::new(bytemuck::cast_slice(vertices), size_of::<Vertex>(), 0).expect("the stride is exact")
}

/// The indices of the mesh's triangles, lines or points.
pub(super) fn elements(mesh: &Mesh, topology: Topology) -> &[u32] {
    match topology {
        Topology::Triangles => mesh.triangles.as_flattened(),
        Topology::Lines => mesh.lines.as_flattened(),
        Topology::Points => &mesh.points,
    }
}

fn end_to_end<'a>(
    mesh: &Mesh,
    vertices: &[Vertex],
    all: impl Iterator<Item = (f32, &'a Vec<[u32; 3]>)>,
    radius: f32,
) -> (Vec<u32>, Vec<Lod>) {
    let (mut indices, mut levels) = (Vec::new(), Vec::<Lod>::new());
    for (index, (error, triangles)) in all.take(MOST_LEVELS).enumerate() {
        let (start, mut triangles) = (indices.len() as u32, Cow::Borrowed(triangles));
        // The triangles may have been changed since the mesh was prepared.
        let fits = |sizes: &&Vec<u8>| sizes.iter().map(|size| usize::from(*size)).sum::<usize>() == triangles.len();
        let is_impostor = mesh.impostors.iter().any(|coarser| coarser + 1 == index);
        let sizes = match mesh.cluster_sizes.get(index).filter(fits) {
            Some(sizes) => sizes.clone(),
            None if triangles.len() < FEWEST_CLUSTERED || is_impostor => Vec::new(),
            None => clusters::gather(triangles.to_mut(), &positions_of(vertices)),
        };
        indices.extend(triangles.as_flattened());
        let (error, clusters) = ((error / radius).max(1e-30), clusters::bound(mesh, &triangles, &sizes, start));
        levels.iter_mut().for_each(|finer| finer.error = finer.error.min(error));
        levels.push(Lod { indices: start..indices.len() as u32, error, clusters, is_impostor });
    }
    (indices, levels)
}

/// Halves the triangles again and again; returns each level, finest first, with its LOD error.
fn simplify(mesh: &Mesh, vertices: &[Vertex], radius: f32) -> Vec<(f32, Vec<[u32; 3]>)> {
    let positions = positions_of(vertices);
    let attributes = mesh
        .vertices
        .iter()
        .flat_map(|it| it.normal.to_array().into_iter().chain(it.uv.to_array()).chain(it.color.to_array()));
    let (attributes, unlocked) = (attributes.collect::<Vec<_>>(), vec![false; vertices.len()]);
    let (mut levels, mut level, mut error) = (Vec::new(), mesh.triangles.as_flattened().to_vec(), 0.0);
    loop {
        levels.push((error, meshopt::optimize_vertex_cache(&level, vertices.len()).as_chunks().0.to_vec()));
        if level.len() < FEWEST_TRIANGLES * 3 * 2 {
            break;
        }
        let halve = |options| {
            let (stride, mut added_error) = (size_of_val(&ATTRIBUTE_WEIGHTS), 0.0);
            let coarser = meshopt::simplify_with_attributes_and_locks(
                &level,
                &positions,
                &attributes,
                &ATTRIBUTE_WEIGHTS,
                stride,
                &unlocked,
                level.len() / 2,
                radius,
                // An open edge may be where the mesh meets another.
                SimplifyOptions::ErrorAbsolute | SimplifyOptions::LockBorder | options,
                Some(&mut added_error),
            );
            (!coarser.is_empty() && coarser.len() * 5 <= level.len() * 4).then_some((coarser, added_error))
        };
        // Where seams or loose parts hold it up, they go too.
        let halved =
            halve(SimplifyOptions::None).or_else(|| halve(SimplifyOptions::Permissive | SimplifyOptions::Prune));
        let Some((coarser, added_error)) = halved else { break };
        (level, error) = (coarser, error + added_error);
    }
    levels
}

/// In a closed mesh each edge is crossed once each way, so an antisymmetric hash of the edges sums to zero.
pub fn is_closed(mesh: &Mesh, bounds: Bounds) -> bool {
    let (hasher, step) = (BuildHasherDefault::<DefaultHasher>::new(), bounds.radius() * 1e-5);
    let places: Vec<_> = mesh
        .vertices
        .iter()
        .map(|it| hasher.hash_one(((it.position - bounds.min) / step).round().as_ivec3()))
        .collect();
    let edges = mesh
        .triangles
        .iter()
        .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
        .map(|edge| edge.map(|end| places[end as usize]));
    edges.fold(0_u64, |sum, [from, to]| sum.wrapping_add(from.wrapping_mul(to).wrapping_mul(from.wrapping_sub(to))))
        == 0
}

#[test]
fn solids_are_closed_until_they_lose_a_triangle() {
    use crate::scene::Shape;
    for shape in [Shape::Cube, Shape::Sphere, Shape::Torus, Shape::Cone, Shape::Frustum(5)] {
        let mut mesh = shape.mesh();
        assert!(is_closed(&mesh, mesh.bounds().unwrap()), "{shape:?}");
        mesh.triangles.pop();
        assert!(!is_closed(&mesh, mesh.bounds().unwrap()), "{shape:?}");
    }
}
