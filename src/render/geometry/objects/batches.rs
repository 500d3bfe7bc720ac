//! Groups objects that one instanced draw can take, and within each group those that lie close together.

use std::{ops::Range, sync::Arc};

use foldhash::HashMap;
use glam::{Mat3A, Vec3, Vec4, Vec4Swizzles};

use super::{assets::Assets, instance::Instance, meshes::GpuMesh, shading::Shading, textures::maps_of};
use crate::{
    gpu,
    graph::{Cull, Draw},
    render::{resources::cache::address, settings::Settings},
    scene::{Bounds, Object},
};

/// Objects are culled a cluster at a time first, and drawn in the order of their clusters' distance.
const CLUSTER_SIZE: usize = 48;
/// The bits of `objects/variant.glsl` for a cut-out and for swaying.
pub(super) const FOLIAGE_BITS: u32 = 0b11 << 6;
pub(super) const CUTOUT_BIT: u32 = 1 << 6;

pub(super) struct Batches {
    pub batches: Vec<Batch>,
    /// Each instance's bounding sphere.
    pub spheres: Vec<Vec4>,
    /// What the first instance is called among all the frame's.
    pub first_index: u32,
}

pub(super) struct Batch {
    pub mesh: Arc<GpuMesh>,
    /// All but the elements and instances.
    pub draw: Draw,
    pub is_translucent: bool,
    /// Whether it is opaque and gives off light.
    pub is_emissive: bool,
    pub shading: Shading,
    pub clusters: Vec<Cluster>,
}

pub(super) struct Cluster {
    pub sphere: Vec4,
    /// The radius of its largest member.
    pub largest: f32,
    pub members: Range<usize>,
}

/// What the objects of a batch have in common.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    mesh: usize,
    maps: [Option<usize>; 5],
    is_translucent: bool,
    is_emissive: bool,
    surface_shader: Option<usize>,
    /// Whether it shimmers, is cut out, and sways.
    effects: [bool; 3],
    double_sided: bool,
    mirrored: bool,
}

impl Key {
    fn of(Object { mesh, material, transform, .. }: &Object) -> Self {
        Self {
            mesh: address(mesh),
            maps: maps_of(material).map(|map| map.map(address)),
            is_translucent: material.is_translucent(),
            is_emissive: !material.is_translucent()
                && !material.unlit
                && (material.emission != Vec3::ZERO || material.surface_shader.is_some()),
            surface_shader: material.surface_shader.as_ref().map(address),
            effects: [
                material.is_translucent() && material.shimmer > 0.0,
                material.is_cut_out(),
                !material.is_translucent() && material.sway > 0.0,
            ],
            double_sided: material.double_sided,
            mirrored: transform.matrix3.determinant() < 0.0,
        }
    }
}

impl Batches {
    /// Also returns the instances, in the order of `spheres`.
    pub fn new(
        objects: &[Object],
        first_index: u32,
        assets: &mut Assets,
        settings: &Settings,
    ) -> gpu::Result<(Self, Vec<Instance>)> {
        // Groups keep the order of the objects, so that coplanar surfaces resolve alike in every run.
        let (mut groups, mut group_of) = (Vec::<Vec<&Object>>::new(), HashMap::default());
        for object in objects.iter().filter(|object| is_drawable(object)) {
            let index = *group_of.entry(Key::of(object)).or_insert(groups.len());
            groups.resize_with(groups.len().max(index + 1), Vec::new);
            groups[index].push(object);
        }

        let (mut all, mut instances) = (Self { batches: Vec::new(), spheres: Vec::new(), first_index }, Vec::new());
        for group in groups {
            let mut batch = Batch::new(group[0], assets, settings)?;
            let mut members: Vec<_> =
                group.into_iter().map(|object| (bounding_sphere(object, batch.mesh.sphere), object)).collect();
            split(&mut members, instances.len(), &mut batch.clusters);
            all.spheres.extend(members.iter().map(|(sphere, _)| sphere));
            instances.extend(members.iter().map(|(_, object)| Instance::new(object)));
            all.batches.push(batch);
        }
        Ok((all, instances))
    }

    pub fn len(&self) -> u32 {
        self.spheres.len() as u32
    }
}

impl Batch {
    fn new(object: &Object, assets: &mut Assets, settings: &Settings) -> gpu::Result<Self> {
        let key = Key::of(object);
        let mesh = assets.mesh(&object.mesh)?;
        let flags = key.maps.map(|map| map.is_some()).into_iter().chain(key.effects);
        let draw = Draw {
            cull: if key.double_sided { Cull::None } else { Cull::Back },
            mirrored: key.mirrored,
            textures: Some(assets.textures.set_for(&object.material, settings)?),
            variant: (0..).zip(flags).map(|(bit, flag)| u32::from(flag) << bit).sum(),
            ..Draw::geometry(&mesh.geometry)
        };
        Ok(Self {
            mesh,
            draw,
            is_translucent: key.is_translucent,
            is_emissive: key.is_emissive,
            shading: assets.shading(&object.material)?,
            clusters: Vec::new(),
        })
    }
}

pub(super) fn is_drawable(object: &Object) -> bool {
    !object.mesh.triangles.is_empty() && object.transform.is_finite()
}

pub(super) fn bounding_sphere(object: &Object, local: Vec4) -> Vec4 {
    // Bounds the greatest stretch from above even under shear, and is exact without it.
    let gram: Mat3A = (object.transform.matrix3.transpose() * object.transform.matrix3).abs();
    let stretch = (gram.x_axis + gram.y_axis + gram.z_axis).max_element().sqrt();
    object.transform.transform_point3(local.xyz()).extend(local.w * stretch)
}

/// Halves `members` across their longest extent until the parts are small; `start` is the first one's index.
fn split(members: &mut [(Vec4, &Object)], start: usize, clusters: &mut Vec<Cluster>) {
    let Some(bounds) = Bounds::around(members.iter().map(|(sphere, _)| sphere.xyz())) else { return };
    if members.len() <= CLUSTER_SIZE {
        let reach = |sphere: &Vec4| sphere.xyz().distance(bounds.center()) + sphere.w;
        let radius = members.iter().fold(0.0, |most, (sphere, _)| reach(sphere).max(most));
        let largest = members.iter().fold(0.0, |most, (sphere, _)| sphere.w.max(most));
        return clusters.push(Cluster {
            sphere: bounds.center().extend(radius),
            largest,
            members: start..start + members.len(),
        });
    }
    let (axis, half) = ((bounds.max - bounds.min).max_position(), members.len() / 2);
    members.select_nth_unstable_by(half, |one, other| one.0[axis].total_cmp(&other.0[axis]));
    let (low, high) = members.split_at_mut(half);
    split(low, start, clusters);
    split(high, start + half, clusters);
}
