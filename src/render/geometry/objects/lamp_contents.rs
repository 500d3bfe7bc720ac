//! Tells when a lamp's shadow map is out of date.

use std::hash::{BuildHasher, Hash, Hasher};

use super::{batches::Batches, instance::Instance, variant::SWAYS};
use crate::render::{resources::cache::address, shadows::lamp_views::LampView};

/// What can cast a shadow in this frame.
pub(super) struct AllCasters<'a> {
    pub scenery: &'a Batches,
    /// Tells that scenery from any other.
    pub scenery_id: u64,
    pub actors: &'a Batches,
    pub actor_instances: &'a [Instance],
    pub frame: u64,
    pub time: f64,
}

impl AllCasters<'_> {
    /// A hash of all that `view` would draw; never zero. In a cube, plants stand still: six faces are too many to
    /// draw in every frame for that.
    pub fn seen_by(&self, view: &LampView) -> u64 {
        let mut hasher = foldhash::quality::FixedState::default().build_hasher();
        (self.scenery_id, view.lens.clip_from_world().to_cols_array().map(f32::to_bits)).hash(&mut hasher);
        view.casters.0.last().map(|far| far.w.to_bits()).hash(&mut hasher);
        let mut batches = self.scenery.batches.iter().chain(&self.actors.batches);
        if !view.is_cube_face && batches.any(|batch| batch.draw.variant & SWAYS != 0) {
            self.time.to_bits().hash(&mut hasher);
        }
        for batch in self.actors.batches.iter().filter(|batch| !batch.is_translucent) {
            let members = batch.clusters.iter().flat_map(|cluster| cluster.members.clone());
            for member in members.filter(|member| view.casters.touches_sphere(self.actors.spheres[*member])) {
                let Instance { row0, row1, row2, .. } = self.actor_instances[member];
                let pose = batch.draw.first_vertex.map(|_| self.frame);
                (address(&batch.mesh), batch.draw.variant, pose, bytemuck::bytes_of(&[row0, row1, row2]))
                    .hash(&mut hasher);
            }
        }
        hasher.finish() | 1
    }
}
