//! Morph targets and linear blend skinning, for all the posed actors in one compute pass. Each vertex is also put
//! where the last frame's pose had it, for motion vectors.

use std::{
    borrow::Cow,
    sync::{Arc, Weak},
};

use foldhash::HashMap;
use glam::{Mat4, UVec2, UVec4, Vec2, Vec3, Vec4};

use super::{tracker::Past, vertices::FullVertex};
use crate::{
    gpu::{self, Device, shaders},
    graph::{Buffer, StaticBuffer},
    render::{context::FrameContext, resources::cache::address},
    scene::{Mesh, Object, Pose, PoseBounds},
    shader_struct,
};

/// As in `objects/skinning.comp`: marks a stream that a morph target leaves alone.
const NO_DELTAS: u32 = u32::MAX;
/// Threads in a row of the dispatch, so that no axis has too many workgroups.
const ROW: u32 = 1 << 12;

shader_struct! {
    pub struct PosedVertex {
        position: Vec3,
        color: u32,
        normal: Vec3,
        _pad0: f32,
        previous_position: Vec3,
        _pad1: f32,
        tangent: Vec4,
        uv: Vec2,
        uv1: Vec2,
    }
}

shader_struct! {
    struct RestVertex {
        position: Vec3,
        color: u32,
        normal: Vec3,
        joints01: u32,
        tangent: Vec4,
        weights: Vec4,
        uv: Vec2,
        uv1: Vec2,
        joints23: u32,
        _pad: [u32; 3],
    }
}

shader_struct! {
    struct Job { pose: UVec4, previous_pose: UVec4, first_vertex: u32, first_rest: u32, _pad: UVec2 }
}

shader_struct! {
    struct Counts { vertices: u32, jobs: u32 }
}

/// Where a posed actor's vertices are.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub first_vertex: u32,
    /// Holds them, in the object's own coordinates.
    pub sphere: Vec4,
}

#[derive(Default)]
pub(super) struct Posed {
    pub vertices: Option<Buffer<PosedVertex>>,
    /// For each actor; empty if none is posed.
    pub places: Vec<Option<Place>>,
}

/// The rest vertices and morph targets of the meshes that are being posed, end to end.
pub(super) struct Skinning {
    meshes: HashMap<usize, Pooled>,
    rest: StaticBuffer<RestVertex>,
    deltas: StaticBuffer<f32>,
}

struct Pooled {
    /// Keeps the address from being reused.
    mesh: Weak<Mesh>,
    first_rest: u32,
    /// Where each target's positions, normals and tangents start among the deltas.
    targets: Vec<[u32; 3]>,
    bounds: PoseBounds,
}

fn pose_of(Object { mesh, pose, .. }: &Object) -> Option<&Pose> {
    let moves = !(mesh.vertices.is_empty() || mesh.joints.is_empty() && mesh.morph_targets.is_empty());
    pose.as_deref().filter(|_| moves)
}

/// Scenery never moves, so its poses are applied once, on the CPU.
pub fn baked(scenery: &[Object]) -> Cow<'_, [Object]> {
    let (mut all, mut meshes) = (Cow::Borrowed(scenery), HashMap::default());
    for (index, object) in scenery.iter().enumerate().filter(|(_, object)| pose_of(object).is_some()) {
        let key = (address(&object.mesh), object.pose.as_ref().map(address));
        all.to_mut()[index].mesh = Arc::clone(meshes.entry(key).or_insert_with(|| object.posed_mesh()));
    }
    all
}

impl Skinning {
    pub fn run(slot: &mut Option<Self>, cx: &mut FrameContext<'_>, pasts: &[Option<Past>]) -> gpu::Result<Posed> {
        let (graph, actors) = (&mut *cx.graph, &cx.scene.actors);
        let meshes = || actors.iter().filter(|actor| pose_of(actor).is_some()).map(|actor| &actor.mesh);
        let living = slot.iter().flat_map(|it| it.meshes.values()).filter_map(|it| it.mesh.upgrade());
        if meshes().any(|mesh| slot.as_ref().is_none_or(|it| !it.meshes.contains_key(&address(mesh)))) {
            *slot = Some(Self::new(cx.device, &Vec::from_iter(living.chain(meshes().cloned())))?);
        }
        slot.take_if(|it| it.meshes.values().all(|pooled| pooled.mesh.strong_count() == 0));
        let Some(pool) = slot.as_ref().filter(|_| meshes().next().is_some()) else { return Ok(Posed::default()) };

        let (mut jobs, mut poses, mut count) = (Vec::new(), Vec::new(), 0_u32);
        let places = actors.iter().zip(pasts).map(|(actor, past)| {
            let (now, pooled) = (pose_of(actor)?, &pool.meshes[&address(&actor.mesh)]);
            let (bounds, first_vertex) = (pooled.bounds.posed(now)?, count);
            let pose = pooled.append(&mut poses, &actor.mesh, now);
            let before = past.as_ref().and_then(|it| it.pose.as_deref()).filter(|before| *before != now);
            let previous_pose = before.map_or(pose, |it| pooled.append(&mut poses, &actor.mesh, it));
            jobs.push(Job { pose, previous_pose, first_vertex, first_rest: pooled.first_rest, _pad: UVec2::ZERO });
            count = count.saturating_add(actor.mesh.vertices.len() as u32);
            Some(Place { first_vertex, sphere: bounds.center().extend(bounds.radius().max(f32::MIN_POSITIVE)) })
        });
        let places = places.collect();

        let mut vertices = graph.buffer("skinning.vertices", (count as usize).next_multiple_of(ROW as usize));
        let (rest, deltas) = (graph.static_buffer(&pool.rest), graph.static_buffer(&pool.deltas));
        let counts = Counts { vertices: count, jobs: jobs.len() as u32 };
        let (jobs, poses) = (graph.upload("skinning.jobs", &jobs), graph.upload("skinning.poses", &poses));
        graph
            .compute("skinning", &shaders::OBJECTS_SKINNING_COMP)
            .read("rest", &rest)
            .read("deltas", &deltas)
            .read("jobs", &jobs)
            .read("poses", &poses)
            .write("posed", &mut vertices)
            .constants(&counts)
            .dispatch([ROW, count.div_ceil(ROW), 1]);
        Ok(Posed { vertices: Some(vertices), places })
    }

    fn new(device: &Arc<Device>, all: &[Arc<Mesh>]) -> gpu::Result<Self> {
        let (mut meshes, mut rest, mut deltas) = (HashMap::default(), Vec::new(), Vec::<f32>::new());
        for mesh in all {
            meshes.entry(address(mesh)).or_insert_with(|| {
                let mut append = |stream: &Vec<Vec3>| {
                    let start = deltas.len();
                    deltas.extend(bytemuck::cast_slice::<_, f32>(stream));
                    deltas.resize(start + if stream.is_empty() { 0 } else { mesh.vertices.len() * 3 }, 0.0);
                    if stream.is_empty() { NO_DELTAS } else { start as u32 }
                };
                let streams = mesh.morph_targets.iter().map(|it| [&it.positions, &it.normals, &it.tangents]);
                let (targets, first_rest) = (streams.map(|it| it.map(&mut append)).collect(), rest.len() as u32);
                rest.extend(RestVertex::all_of(mesh));
                Pooled { mesh: Arc::downgrade(mesh), first_rest, targets, bounds: PoseBounds::new(mesh) }
            });
        }
        let rest = StaticBuffer::new(device, "skinning.rest", &rest)?;
        Ok(Self { meshes, rest, deltas: StaticBuffer::new(device, "skinning.deltas", &deltas)? })
    }
}

impl Pooled {
    /// Returns where the rows of its joints start and how many joints there are, then the same of its active targets.
    fn append(&self, poses: &mut Vec<UVec4>, mesh: &Mesh, pose: &Pose) -> UVec4 {
        let joints = if mesh.joints.is_empty() || mesh.weights.is_empty() { &[][..] } else { &pose.joints };
        let first_joint = poses.len() as u32;
        for joint in joints {
            poses.extend(&bytemuck::cast::<_, [UVec4; 4]>(Mat4::from(*joint).transpose())[..3]);
        }
        let first_target = poses.len() as u32;
        let active = self.targets.iter().zip(&pose.morph_weights).filter(|(_, weight)| **weight != 0.0);
        poses.extend(active.map(|(starts, weight)| glam::UVec3::from(*starts).extend(weight.to_bits())));
        UVec4::new(first_joint, joints.len() as u32, first_target, poses.len() as u32 - first_target)
    }
}

impl RestVertex {
    fn all_of(mesh: &Mesh) -> impl Iterator<Item = Self> {
        FullVertex::all_of(mesh).enumerate().map(|(index, FullVertex { base, uv1, tangent })| {
            let [joints01, joints23] = bytemuck::cast(mesh.joints.get(index).copied().unwrap_or_default());
            Self {
                position: base.position,
                color: base.color,
                normal: base.normal,
                joints01,
                tangent: tangent.into(),
                weights: mesh.weights.get(index).copied().unwrap_or_default(),
                uv: base.uv,
                uv1,
                joints23,
                _pad: [0; 3],
            }
        })
    }
}
