//! Groups objects into batches, each of one style.

use std::{
    collections::hash_map,
    hash::{BuildHasher, Hash, Hasher},
    ops::Range,
    sync::Arc,
};

use foldhash::{HashMap, quality::FixedState};
use glam::{Vec4, Vec4Swizzles};

use super::{
    assets::Assets,
    culling::tables::{Entry, Hull, Tables, Totals, bounding_sphere},
    meshes::{TOPOLOGIES, elements},
    skinning::Place,
    style::{Key, Style},
};
use crate::{
    gpu,
    render::context::FrameContext,
    scene::{Bounds, Material, Object},
};

/// As in `lighting/ssr/weight.glsl`.
const MAX_TRACED_ROUGHNESS: f32 = 0.5;
/// As in `objects/glass.glsl`, less the rounding to a byte.
const CLEAR_ROUGHNESS: f32 = 0.083;
/// Actors that have not moved for this many frames have their shadows cached. Each change redraws the whole cache.
const FRAMES_TO_BE_STILL: u64 = 30;

pub struct Batches {
    /// Those that are still come first, so that their chunks keep their numbers.
    pub batches: Vec<Batch>,
    hulls: Vec<Hull>,
    lists: Vec<Range<u32>>,
    /// With those of the batches that these follow.
    pub totals: Totals,
    /// Of every instance, whole.
    pub triangles: u64,
    /// Whether any opaque surface may be smooth enough to reflect the scene.
    pub has_smooth: bool,
    /// A hash of all that is still.
    pub still: u64,
}

pub struct Batch {
    pub style: Arc<Style>,
    pub entry: Entry,
    /// Whether it would blur what is behind it, were it glass.
    pub is_rough: bool,
}

/// The styles of the last frame's objects, and how long each one's have been still.
#[derive(Default)]
pub(super) struct Batcher {
    known: HashMap<Key, Known>,
    frame: u64,
}

struct Known {
    style: Arc<Style>,
    /// Keeps the addresses in the key from being reused.
    _example: Object,
    first_frame: u64,
    last_frame: u64,
    /// Its place among this frame's groups.
    group: usize,
    /// A hash of its instances, and the frame from which they count as still.
    instances: u64,
    still_from: u64,
}

struct Group<'a> {
    key: Key,
    place: Option<Place>,
    objects: Vec<&'a Object>,
}

impl Batcher {
    /// Adds the objects to `tables`, and returns their spheres in the order of the instances. `places` says where the
    /// posed ones' vertices are.
    pub fn batch(
        &mut self,
        cx: &FrameContext<'_>,
        objects: &[Object],
        places: &[Option<Place>],
        assets: &mut Assets,
        tables: &mut Tables,
    ) -> gpu::Result<(Batches, Vec<Vec4>)> {
        self.frame += 1;
        // With nothing to go by, all is taken to be still until it moves.
        let is_afresh = self.frame == 1 || cx.view.moment.is_cut();
        let (groups, mut still) = (self.group(cx, objects, places, assets)?, FixedState::default().build_hasher());
        self.known.retain(|_, known| known.last_frame == self.frame);
        let judge = |group: &Group<'_>| {
            let known = self.known.get_mut(&group.key).expect("grouping has made it known");
            let can_be_still = !known.style.is_translucent && !known.style.is_animated();
            let instances = if can_be_still { hash_of(&group.objects) } else { 0 };
            if std::mem::replace(&mut known.instances, instances) != instances || is_afresh {
                known.still_from = self.frame + if is_afresh { 0 } else { FRAMES_TO_BE_STILL };
            }
            let is_still = can_be_still && known.still_from <= self.frame;
            is_still.then(|| (group.key, known.first_frame, instances).hash(&mut still));
            (!is_still, known.style.clone())
        };
        let verdicts: Vec<_> = groups.iter().map(judge).collect();
        let mut groups: Vec<_> = verdicts.into_iter().zip(groups).collect();
        groups.sort_by_key(|((moves, _), _)| *moves);

        let (mut batches, mut spheres, mut members, mut triangles) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for ((moves, style), Group { place, objects, .. }) in groups {
            let local = place.map_or(style.mesh.sphere, |it| it.sphere);
            let posed = Bounds { min: local.xyz() - local.w, max: local.xyz() + local.w };
            members.extend(objects.into_iter().map(|object| (bounding_sphere(object, local), object)));
            let entry = tables.add(&style, &mut members, (place.map_or(style.mesh.bounds, |_| posed), local.w), moves);
            triangles += (members.len() * style.mesh.levels[0].indices.len() / 3) as u64;
            let is_rough = members.iter().any(|(_, object)| object.material.roughness > CLEAR_ROUGHNESS);
            spheres.extend(members.drain(..).map(|(sphere, _)| sphere));
            batches.push(Batch { style, entry, is_rough });
        }
        let (hulls, lists) = (std::mem::take(&mut tables.hulls), std::mem::take(&mut tables.lists));
        let has_smooth = objects.iter().any(|object| may_be_smooth(&object.material));
        let (totals, still) = (tables.totals, still.finish());
        Ok((Batches { batches, hulls, lists, totals, triangles, has_smooth, still }, spheres))
    }

    /// Groups keep the order of the objects, so that coplanar surfaces resolve alike in every run.
    fn group<'a>(
        &mut self,
        cx: &FrameContext<'_>,
        objects: &'a [Object],
        places: &[Option<Place>],
        assets: &mut Assets,
    ) -> gpu::Result<Vec<Group<'a>>> {
        let (mut groups, frame) = (Vec::<Group<'_>>::new(), self.frame);
        let drawn = objects.iter().enumerate().filter(|(_, object)| object.transform.is_finite());
        let mut rigid = Some(drawn.clone().filter(|(index, _)| places.get(*index).copied().flatten().is_none()));
        for (index, object) in drawn {
            for topology in TOPOLOGIES.into_iter().filter(|it| !elements(&object.mesh, *it).is_empty()) {
                let place = places.get(index).copied().flatten();
                let key = Key::of(object, topology, place, assets.can_draw_layers());
                let known = match self.known.entry(key) {
                    hash_map::Entry::Occupied(entry) => entry.into_mut(),
                    hash_map::Entry::Vacant(entry) => {
                        assets.upload_meshes(rigid.take().into_iter().flatten().map(|(_, object)| &object.mesh))?;
                        entry.insert(Known {
                            style: Arc::new(Style::new(key, object, assets, cx.settings)?),
                            _example: object.clone(),
                            first_frame: frame,
                            last_frame: 0,
                            group: 0,
                            instances: 0,
                            still_from: 0,
                        })
                    }
                };
                if std::mem::replace(&mut known.last_frame, frame) != frame {
                    known.group = groups.len();
                    groups.push(Group { key, place, objects: Vec::new() });
                }
                groups[known.group].objects.push(object);
            }
        }
        Ok(groups)
    }
}

impl Batches {
    pub fn hulls_of(&self, batch: &Batch) -> &[Hull] {
        &self.hulls[batch.entry.hulls.clone()]
    }

    /// The commands of one of its LODs.
    pub fn list_of(&self, batch: &Batch, level: usize) -> Range<u32> {
        self.lists[batch.entry.lists.start + level].clone()
    }
}

/// Of all that their shadows depend on, besides their style.
fn hash_of(objects: &[&Object]) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    for Object { transform, material, .. } in objects {
        (transform.to_cols_array().map(f32::to_bits), [material.color.w, material.sway].map(f32::to_bits))
            .hash(&mut hasher);
    }
    hasher.finish()
}

fn may_be_smooth(material: &Material) -> bool {
    let has_coat = material.extended.as_ref().is_some_and(|it| it.clearcoat.is_some());
    let varies = material.roughness_map.is_some() || material.surface_shader.is_some();
    !material.is_translucent() && !material.unlit && (material.roughness < MAX_TRACED_ROUGHNESS || varies || has_coat)
}
