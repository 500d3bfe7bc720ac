//! Groups objects that one instanced draw can take, and within each group those that lie close together.

use std::{ops::Range, sync::Arc};

use foldhash::HashMap;
use glam::{Mat3A, Vec3, Vec4, Vec4Swizzles};

use super::{
    assets::Assets,
    instance::Instance,
    maps::pictures_of,
    meshes::{GpuMesh, TOPOLOGIES, elements},
    shading::Shading,
    skinning::Place,
    variant,
};
use crate::{
    gpu::{self, Topology},
    graph::{Cull, Draw},
    render::{resources::cache::address, settings::Settings},
    scene::{Bounds, Material, Object},
};

/// Objects are culled a cluster at a time first, and drawn in the order of their clusters' distance.
const CLUSTER_SIZE: usize = 48;
/// As in `lighting/ssr/weight.glsl`.
const MAX_TRACED_ROUGHNESS: f32 = 0.5;

pub(super) struct Batches {
    pub batches: Vec<Batch>,
    /// Each instance's bounding sphere.
    pub spheres: Vec<Vec4>,
    /// What the first instance is called among all the frame's.
    pub first_index: u32,
    /// Whether any opaque surface may be smooth enough to reflect the scene.
    pub has_smooth: bool,
}

pub(super) struct Batch {
    pub mesh: Arc<GpuMesh>,
    /// All but the elements and instances.
    pub draw: Draw,
    pub is_translucent: bool,
    /// Whether the emission pass draws it.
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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    mesh: usize,
    topology: Topology,
    first_posed_vertex: Option<u32>,
    maps: [Option<usize>; 5],
    extended: Option<usize>,
    surface_shader: Option<usize>,
    variant: u32,
    alpha_cutoff: u32,
    is_translucent: bool,
    is_emissive: bool,
    is_layered: bool,
    double_sided: bool,
    mirrored: bool,
}

impl Key {
    fn of(object: &Object, topology: Topology, place: Option<Place>, can_draw_layers: bool) -> Self {
        let Object { mesh, material, transform, .. } = object;
        let has_layers = can_draw_layers && material.extended.as_ref().is_some_and(|it| it.has_layers());
        let is_thick =
            material.extended.as_ref().and_then(|it| it.volume.as_ref()).is_some_and(|it| it.thickness > 0.0);
        let is_layered = has_layers && !material.unlit && material.surface_shader.is_none();
        Self {
            mesh: address(mesh),
            topology,
            first_posed_vertex: place.map(|it| it.first_vertex),
            maps: pictures_of(material).map(|map| map.map(address)),
            extended: material.extended.as_ref().map(address),
            surface_shader: material.surface_shader.as_ref().map(address),
            variant: variant::of(object) & if is_layered { !0 } else { !variant::TRANSMITS },
            alpha_cutoff: material.alpha_cutoff.to_bits(),
            is_translucent: material.is_translucent(),
            is_emissive: !(material.is_translucent() || material.unlit || is_layered)
                && (material.emission != Vec3::ZERO || material.surface_shader.is_some()),
            is_layered,
            // Thick glass takes its far side into account already.
            double_sided: material.double_sided && !(material.transmits() && is_thick),
            mirrored: transform.matrix3.determinant() < 0.0,
        }
    }
}

impl Batches {
    /// Also returns the instances, in the order of `spheres`. `places` says where the posed objects' vertices are.
    pub fn new(
        objects: &[Object],
        places: &[Option<Place>],
        first_index: u32,
        assets: &mut Assets,
        settings: &Settings,
    ) -> gpu::Result<(Self, Vec<Instance>)> {
        // Groups keep the order of the objects, so that coplanar surfaces resolve alike in every run.
        let (mut groups, mut group_of) = (Vec::<(Key, Option<Place>, Vec<&Object>)>::new(), HashMap::default());
        for (index, object) in objects.iter().enumerate().filter(|(_, object)| object.transform.is_finite()) {
            for topology in TOPOLOGIES.into_iter().filter(|it| !elements(&object.mesh, *it).is_empty()) {
                let place = places.get(index).copied().flatten();
                let key = Key::of(object, topology, place, assets.can_draw_layers());
                let group = *group_of.entry(key).or_insert_with(|| {
                    groups.push((key, place, Vec::new()));
                    groups.len() - 1
                });
                groups[group].2.push(object);
            }
        }

        let has_smooth = objects.iter().any(|object| may_be_smooth(&object.material));
        let (mut all, mut instances) =
            (Self { batches: Vec::new(), spheres: Vec::new(), first_index, has_smooth }, Vec::new());
        for (key, place, group) in groups {
            let mut batch = Batch::new(key, group[0], assets, settings)?;
            let local = place.map_or(batch.mesh.sphere, |it| it.sphere);
            let mut members: Vec<_> =
                group.into_iter().map(|object| (bounding_sphere(object, local), object)).collect();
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
    fn new(key: Key, object: &Object, assets: &mut Assets, settings: &Settings) -> gpu::Result<Self> {
        let mesh = assets.mesh(&object.mesh, key.topology, key.first_posed_vertex.is_some())?;
        let shading = match key.topology == Topology::Points || variant::is_extended(object, key.variant) {
            _ if key.is_layered => Shading::Layered,
            true => Shading::Extended,
            false => Shading::Standard,
        };
        let shading = assets.shading(&object.material, shading)?;
        let draw = Draw {
            topology: key.topology,
            first_vertex: key.first_posed_vertex,
            cull: if key.double_sided { Cull::None } else { Cull::Back },
            mirrored: key.mirrored,
            textures: Some(assets.textures.set_for(&object.material, shading != Shading::Standard, settings)?),
            variant: key.variant,
            ..Draw::geometry(&mesh.geometry)
        };
        let Key { is_translucent, is_emissive, .. } = key;
        Ok(Self { mesh, draw, is_translucent, is_emissive, shading, clusters: Vec::new() })
    }
}

fn may_be_smooth(material: &Material) -> bool {
    let has_coat = material.extended.as_ref().is_some_and(|it| it.clearcoat.is_some());
    let varies = material.roughness_map.is_some() || material.surface_shader.is_some();
    !material.is_translucent() && !material.unlit && (material.roughness < MAX_TRACED_ROUGHNESS || varies || has_coat)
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
