//! A two-level BVH of some objects: a tree of instances, and after it the tree of each mesh.

use std::sync::{Arc, Weak};

use foldhash::HashMap;
use glam::{Affine3A, Mat4, UVec4, Vec3};

use super::{
    bvh,
    proxy::{LEAST_FOLIAGE, Proxy, is_foliage, pack_roots},
};
use crate::{
    render::{geometry::objects::pack_emission, resources::cache::address},
    scene::{Bounds, Mesh, Object, Picture},
};

/// Shared among the distinct meshes, by how many each has.
const MAX_TRIANGLES: usize = 200_000;
/// The largest are kept.
const MAX_INSTANCES: usize = 50_000;
/// As in `gi/bvh.glsl`.
const IS_SOLID: u32 = 1 << 24;
const IS_GLASS: u32 = 1 << 25;
const IS_UNLIT: u32 = 1 << 26;
const IS_DOUBLE_SIDED: u32 = 1 << 27;
const IS_POLISHED: u32 = 1 << 28;

type Key = (usize, [Option<usize>; 2], [bool; 2]);

/// Kept from one tree to the next, so that an edit rebuilds only the upper level.
#[derive(Default)]
pub struct Proxies(HashMap<Key, (Owners, Option<Arc<Proxy>>)>);

/// They keep the addresses in a key from being reused.
type Owners = (Weak<Mesh>, [Option<Weak<Picture>>; 2]);

#[derive(Default)]
pub struct Tree {
    pub words: Vec<UVec4>,
    /// Where the tree of instances ends.
    pub top_end: u32,
    pub to_grid: Affine3A,
    /// Each instance's box in the world.
    pub boxes: Vec<Bounds>,
}

/// Whether it takes any light away.
pub fn is_traced(Object { mesh, material, transform, .. }: &Object) -> bool {
    let is_invertible = transform.is_finite() && transform.inverse().is_finite();
    !mesh.triangles.is_empty() && is_invertible && !material.is_blended()
}

fn key_of(Object { mesh, material, .. }: &Object) -> Key {
    let maps = [&material.color_map, &material.emission_map].map(|map| map.as_ref().map(address));
    (address(mesh), maps, [material.is_cut_out(), is_foliage(material)])
}

impl Proxies {
    pub fn sweep(&mut self) {
        self.0.retain(|_, ((mesh, maps), _)| {
            mesh.strong_count() > 0 && maps.iter().flatten().all(|it| it.strong_count() > 0)
        });
    }

    fn get(&mut self, object: &Object, share: f64) -> Option<Arc<Proxy>> {
        let Object { mesh, material, .. } = object;
        let make = || {
            let maps = [&material.color_map, &material.emission_map].map(|map| map.as_ref().map(Arc::downgrade));
            let most = ((mesh.triangles.len() as f64 * share) as usize).max(256);
            ((Arc::downgrade(mesh), maps), Proxy::new(mesh, material, most).map(Arc::new))
        };
        self.0.entry(key_of(object)).or_insert_with(make).1.clone()
    }
}

impl Tree {
    pub fn new<'a>(objects: impl Iterator<Item = &'a Object> + Clone, proxies: &mut Proxies) -> Self {
        let objects = objects.filter(|object| is_traced(object));
        let distinct: HashMap<_, _> = objects.clone().map(|it| (key_of(it), it.mesh.triangles.len())).collect();
        let share = MAX_TRIANGLES as f64 / distinct.values().sum::<usize>().max(1) as f64;
        let placed = objects.filter_map(|object| {
            let proxy = proxies.get(object, share)?;
            let bounds = Bounds::around(proxy.bounds.corners().map(|it| object.transform.transform_point3(it)))?;
            let is_too_small = is_foliage(&object.material) && bounds.radius() < LEAST_FOLIAGE;
            (bounds.radius().is_finite() && !is_too_small).then_some((object, proxy, bounds))
        });
        let mut placed: Vec<_> = placed.collect();
        if placed.len() > MAX_INSTANCES {
            placed.select_nth_unstable_by(MAX_INSTANCES, |one, other| other.2.radius().total_cmp(&one.2.radius()));
            placed.truncate(MAX_INSTANCES);
        }
        let Some(all) = Bounds::around(placed.iter().flat_map(|it| [it.2.min, it.2.max])) else {
            return Self::default();
        };

        let (to_grid, mut meshes, mut starts) = (bvh::to_grid(all), Vec::new(), HashMap::default());
        let leaves = placed.iter().map(|(object, proxy, bounds)| {
            let start = *starts.entry(address(proxy)).or_insert_with(|| {
                meshes.extend_from_slice(&proxy.words);
                (meshes.len() - proxy.words.len()) as u32
            });
            let rows = Mat4::from(bvh::to_grid(proxy.bounds) * object.transform.inverse()).transpose();
            let [x, y, z, _]: [UVec4; 4] = bytemuck::cast(rows);
            let rest =
                UVec4::new(start, proxy.words.len() as u32, paint(object, proxy), pack_emission(&object.material));
            let [min, max] = [bounds.min, bounds.max].map(|it| to_grid.transform_point3(it));
            (Bounds { min: min.max(Vec3::ONE), max }, [x, y, z, rest])
        });
        let mut words = bvh::build(&Vec::from_iter(leaves));
        let top_end = words.len() as u32;
        words.extend(meshes);
        Self { words, top_end, to_grid, boxes: placed.iter().map(|it| it.2).collect() }
    }
}

/// Its colour, or as glass its filter; and flags.
fn paint(Object { material, .. }: &Object, proxy: &Proxy) -> u32 {
    let glass = material.extended.as_ref().and_then(|it| it.transmission.as_ref()).filter(|_| material.transmits());
    let color = material.color * glass.map_or(1.0, |it| it.factor * (1.0 - material.metallic) * 0.92);
    let is_solid = proxy.is_closed && !material.double_sided && !material.is_cut_out() && glass.is_none();
    let flags = [
        (IS_SOLID, is_solid),
        (IS_GLASS, glass.is_some()),
        (IS_POLISHED, material.metallic > 0.5 && material.metallic_map.is_none() && material.roughness < 0.5),
        (IS_UNLIT, material.unlit),
        (IS_DOUBLE_SIDED, material.double_sided || !proxy.is_closed),
    ];
    flags.iter().filter(|it| it.1).fold(pack_roots(color.with_w(0.0)), |word, it| word | it.0)
}
