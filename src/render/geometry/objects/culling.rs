//! Frustum culling and LOD selection: picks the instances that one view needs.

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::{
    batches::{Batch, Batches, Cluster},
    meshes::GpuMesh,
    variant::{FOLIAGE, TRANSMITS},
};
use crate::{
    gpu::Topology,
    graph::{Cull, Draw},
    render::view::{frustum::Frustum, lens::Lens},
};

/// Leaves hide their tree's LOD error, so in a shadow map it may be this many times as large.
const FOLIAGE_SHADOW_SLACK: f32 = 2.5;

/// More plants than this in one draw are far off, and the order of their clusters will do.
const MOST_SORTED: usize = 256;

pub(super) struct Viewpoint<'a> {
    frustum: &'a Frustum,
    eye: Eye,
    /// The LOD error that is allowed: in metres for each metre from the eye, or else in metres.
    tolerance: f32,
    translucent: bool,
    is_light: bool,
}

#[derive(Clone, Copy)]
enum Eye {
    At(Vec3),
    /// The sun or an orthographic camera, as if infinitely far this way.
    Toward(Vec3),
}

/// A draw, and the batch that it is of.
pub(super) type Picked<'a> = (&'a Batch, Draw);

/// What culling has picked for all the views so far.
#[derive(Default)]
pub(super) struct Picks {
    /// Indices of instances, in the order that they are drawn.
    pub instances: Vec<u32>,
    /// The bounding spheres of the translucent instances.
    pub translucent: Vec<Vec4>,
    by_level: Vec<Vec<u32>>,
    clusters: Vec<(f32, usize)>,
}

impl<'a> Viewpoint<'a> {
    pub fn camera(frustum: &'a Frustum, lens: &Lens, error_pixels: f32, translucent: bool) -> Self {
        let eye = lens.orthographic.map_or(Eye::At(lens.eye), |_| Eye::Toward(-lens.forward));
        let tolerance = lens.pixel_angle * error_pixels * lens.lod_distance(1.0);
        Self { frustum, eye, tolerance, translucent, is_light: false }
    }

    /// Of translucent things, only glass casts a shadow.
    pub fn sun(frustum: &'a Frustum, to_sun: Vec3, error_metres: f32, translucent: bool) -> Self {
        Self { frustum, eye: Eye::Toward(to_sun), tolerance: error_metres, translucent, is_light: true }
    }

    pub fn lamp(frustum: &'a Frustum, lens: &Lens, error_texels: f32) -> Self {
        Self { is_light: true, ..Self::camera(frustum, lens, error_texels, false) }
    }

    /// Adds to `picks`, and returns the draws that index into its instances.
    pub fn draws<'b>(&self, sets: &[&'b Batches], picks: &mut Picks) -> Vec<Picked<'b>> {
        let mut draws = Vec::new();
        for (set, batch) in self.batches(sets) {
            self.pick(set, batch, picks);
            for (level, members) in batch.mesh.levels.iter().zip(&mut picks.by_level).filter(|it| !it.1.is_empty()) {
                let (nearest, start) = (set.spheres[members[0] as usize], picks.instances.len() as u32);
                picks.translucent.extend(
                    members
                        .iter()
                        .take_while(|_| self.translucent && !self.is_light)
                        .map(|it| set.spheres[*it as usize]),
                );
                picks.instances.extend(members.drain(..).map(|member| set.first_index + member));
                let mut draw = Draw {
                    elements: level.indices.clone(),
                    instances: start..picks.instances.len() as u32,
                    ..batch.draw.clone()
                };
                if self.is_light && !batch.mesh.is_closed {
                    draw.cull = Cull::None;
                }
                draws.push((self.distance(nearest) + nearest.w, (batch, draw)));
            }
        }
        // Roughly front to back, by the far side, so that a large floor comes after what stands on it.
        draws.sort_by(|one, other| one.0.total_cmp(&other.0));
        draws.into_iter().map(|(_, draw)| draw).collect()
    }

    pub fn one_of_each<'b>(&self, sets: &[&'b Batches]) -> Vec<Picked<'b>> {
        self.batches(sets).map(|(_, batch)| (batch, batch.draw.clone())).collect()
    }

    fn batches<'b>(&self, sets: &[&'b Batches]) -> impl Iterator<Item = (&'b Batches, &'b Batch)> {
        let all = sets.iter().flat_map(|set| set.batches.iter().map(move |batch| (*set, batch)));
        let casts = |Batch { draw, is_translucent, .. }: &Batch| {
            draw.topology == Topology::Triangles && (!is_translucent || draw.variant & TRANSMITS != 0)
        };
        all.filter(move |(_, batch)| batch.is_translucent == self.translucent && (!self.is_light || casts(batch)))
    }

    fn pick(&self, set: &Batches, batch: &Batch, Picks { by_level, clusters, .. }: &mut Picks) {
        let (levels, is_foliage) = (&batch.mesh.levels, batch.draw.variant & FOLIAGE == FOLIAGE);
        let tolerance = self.tolerance * if self.is_light && is_foliage { FOLIAGE_SHADOW_SLACK } else { 1.0 };
        let level_at = |sphere: Vec4, radius: f32| batch.mesh.lod_within(tolerance * self.range_of(sphere) / radius);
        by_level.resize_with(by_level.len().max(levels.len()), Vec::new);
        // A last level with no triangles is how small things end at a distance.
        let is_seen = |it: &Cluster| {
            self.frustum.touches_sphere(it.sphere) && !levels[level_at(it.sphere, it.largest)].indices.is_empty()
        };
        clusters.extend(
            batch
                .clusters
                .iter()
                .enumerate()
                .filter(|it| is_seen(it.1))
                .map(|(index, it)| (self.distance(it.sphere), index)),
        );
        clusters.sort_unstable_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
        for cluster in clusters.drain(..).map(|(_, index)| &batch.clusters[index]) {
            let is_inside = self.frustum.clearance(cluster.sphere.xyz()) >= cluster.sphere.w;
            let members = (cluster.members.start as u32..).zip(&set.spheres[cluster.members.clone()]);
            let visible = members.filter(|(_, sphere)| is_inside || self.frustum.touches_sphere(**sphere));
            match level_at(cluster.sphere, cluster.largest) {
                last if last + 1 == levels.len() && is_inside => {
                    by_level[last].extend(cluster.members.start as u32..cluster.members.end as u32)
                }
                last if last + 1 == levels.len() => by_level[last].extend(visible.map(|(member, _)| member)),
                _ => visible.for_each(|(member, sphere)| by_level[level_at(*sphere, sphere.w)].push(member)),
            }
        }
        // Leaves lie many deep, so it pays to have the near ones hide the rest.
        for members in by_level.iter_mut().filter(|members| is_foliage && members.len() <= MOST_SORTED) {
            members.sort_by_cached_key(|member| (self.distance(set.spheres[*member as usize]) * 4.0) as i32);
        }
    }

    /// The LOD of one instance, unless it is out of view.
    pub fn visible_lod(&self, mesh: &GpuMesh, sphere: Vec4) -> Option<usize> {
        let level = || mesh.lod_within(self.tolerance * self.range_of(sphere) / sphere.w);
        self.frustum.touches_sphere(sphere).then(level)
    }

    fn range_of(&self, sphere: Vec4) -> f32 {
        if matches!(self.eye, Eye::At(_)) { self.distance(sphere) - sphere.w } else { 1.0 }
    }

    /// From infinitely far, less a constant.
    fn distance(&self, sphere: Vec4) -> f32 {
        match self.eye {
            Eye::At(eye) => eye.distance(sphere.xyz()),
            Eye::Toward(to_sun) => -to_sun.dot(sphere.xyz()),
        }
    }
}
