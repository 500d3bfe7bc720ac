//! Tells when a lamp's shadow map is out of date.

use std::hash::{BuildHasher, Hash, Hasher};

use super::{Drawables, instance::Instance, variant::SWAYS};
use crate::render::{resources::cache::address, shadows::lamp_views::LampView};

impl Drawables {
    /// A hash of all that `view` would draw; never zero. In a cube, plants stand still: six faces are too many to
    /// draw in every frame for that.
    pub fn seen_by(&self, view: &LampView, time: f64) -> u64 {
        let mut hasher = foldhash::quality::FixedState::default().build_hasher();
        (self.scenery_id, view.lens.clip_from_world().to_cols_array().map(f32::to_bits)).hash(&mut hasher);
        view.casters.0.last().map(|far| far.w.to_bits()).hash(&mut hasher);
        if !view.is_cube_face && self.batches().any(|batch| batch.style.draw.variant & SWAYS != 0) {
            time.to_bits().hash(&mut hasher);
        }
        // A sum, since batches change places as they come to rest.
        let mut actors = 0_u64;
        for batch in self.actors.batches.iter().filter(|batch| !batch.style.is_translucent) {
            let (mesh, draw) = (address(&batch.style.mesh), &batch.style.draw);
            for member in
                batch.entry.instances.clone().filter(|it| view.casters.touches_sphere(self.actor_spheres[*it]))
            {
                let Instance { row0, row1, row2, .. } = self.actor_instances[member];
                let (pose, rows) = (draw.first_vertex.map(|_| self.frame), [row0, row1, row2]);
                let seen = (mesh, draw.variant, pose, bytemuck::bytes_of(&rows));
                actors = actors.wrapping_add(foldhash::quality::FixedState::default().hash_one(seen));
            }
        }
        actors.hash(&mut hasher);
        hasher.finish() | 1
    }
}
