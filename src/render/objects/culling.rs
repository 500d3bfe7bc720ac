//! Picks the instances that one view needs, each at its level of detail.

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::{
    batches::{Batch, Batches},
    meshes::GpuMesh,
};
use crate::{
    graph::{Cull, Draw},
    render::frustum::Frustum,
};

pub(super) struct Viewpoint<'a> {
    frustum: &'a Frustum,
    /// None for the sun, to which nothing is nearer or farther.
    eye: Option<Vec3>,
    /// How far a level of detail may stray: in metres for each metre from the eye, or else in metres.
    tolerance: f32,
    translucent: bool,
    is_light: bool,
}

impl<'a> Viewpoint<'a> {
    pub fn camera(frustum: &'a Frustum, eye: Vec3, error_angle: f32, translucent: bool) -> Self {
        Self { frustum, eye: Some(eye), tolerance: error_angle, translucent, is_light: false }
    }

    pub fn sun(frustum: &'a Frustum, error_metres: f32) -> Self {
        Self { frustum, eye: None, tolerance: error_metres, translucent: false, is_light: true }
    }

    pub fn spot(frustum: &'a Frustum, eye: Vec3, error_angle: f32) -> Self {
        Self { is_light: true, ..Self::camera(frustum, eye, error_angle, false) }
    }

    /// Appends the instances to `picks`, and returns the draws that index into it.
    pub fn draws(&self, sets: &[&Batches], picks: &mut Vec<u32>) -> Vec<Draw> {
        let (mut draws, mut by_level) = (Vec::new(), Vec::new());
        for (set, batch) in sets.iter().flat_map(|set| set.batches.iter().map(move |batch| (set, batch))) {
            if batch.is_translucent != self.translucent {
                continue;
            }
            by_level.resize_with(by_level.len().max(batch.mesh.levels.len()), Vec::new);
            self.pick(set, batch, &mut by_level);
            for (level, members) in
                batch.mesh.levels.iter().zip(&mut by_level).filter(|(_, members)| !members.is_empty())
            {
                let nearest = set.spheres[members[0]];
                let start = picks.len() as u32;
                picks.extend(members.drain(..).map(|member| set.first_index + member as u32));
                let mut draw = Draw {
                    elements: level.indices.clone(),
                    instances: start..picks.len() as u32,
                    ..batch.draw.clone()
                };
                if self.is_light && !batch.mesh.is_closed {
                    draw.cull = Cull::None;
                }
                draws.push((self.distance(nearest) + nearest.w, draw));
            }
        }
        // Roughly front to back, by the far side, so that a large floor comes after what stands on it.
        draws.sort_by(|one, other| one.0.total_cmp(&other.0));
        draws.into_iter().map(|(_, draw)| draw).collect()
    }

    pub fn one_of_each(&self, sets: &[&Batches]) -> Vec<Draw> {
        let batches = sets.iter().flat_map(|set| &set.batches).filter(|batch| batch.is_translucent == self.translucent);
        batches.map(|batch| batch.draw.clone()).collect()
    }

    fn pick(&self, set: &Batches, batch: &Batch, by_level: &mut [Vec<usize>]) {
        let clusters = batch.clusters.iter().filter(|cluster| self.frustum.touches_sphere(cluster.sphere));
        let mut clusters: Vec<_> = clusters.map(|cluster| (self.distance(cluster.sphere), cluster)).collect();
        clusters.sort_by(|one, other| one.0.total_cmp(&other.0));
        for (_, cluster) in clusters {
            let is_inside = self.frustum.clearance(cluster.sphere.xyz()) >= cluster.sphere.w;
            let visible =
                cluster.members.clone().filter(|&member| is_inside || self.frustum.touches_sphere(set.spheres[member]));
            let (levels, range) = (&batch.mesh.levels, self.range_of(cluster.sphere));
            let finest = batch.mesh.level_within(self.tolerance * range / cluster.largest);
            // A last level with no triangles is how small things end at a distance.
            match finest + 1 == levels.len() {
                true if levels[finest].indices.is_empty() => {}
                true => by_level[finest].extend(visible),
                false => {
                    visible.for_each(|member| by_level[self.level_of(&batch.mesh, set.spheres[member])].push(member))
                }
            }
        }
    }

    pub fn level_of(&self, mesh: &GpuMesh, sphere: Vec4) -> usize {
        mesh.level_within(self.tolerance * self.range_of(sphere) / sphere.w)
    }

    fn range_of(&self, sphere: Vec4) -> f32 {
        if self.eye.is_some() { self.distance(sphere) - sphere.w } else { 1.0 }
    }

    fn distance(&self, sphere: Vec4) -> f32 {
        self.eye.map_or(0.0, |eye| eye.distance(sphere.xyz()))
    }
}
