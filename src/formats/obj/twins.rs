//! Finds the faces that have a reversed twin, which is how a format with no sidedness paints the back of a wall.
//!
//! A face's key is a sum over its directed edges, which changes sign with their direction. Inner edges cancel, so a
//! flat patch has the same key however it is cut up, and its twin has the negative.

use std::{hash::BuildHasher, ops::Range};

use foldhash::{HashSet, quality::FixedState};
use glam::Vec3;

use crate::scene::Vertex;

/// The least cosine between the normals of faces in one plane.
const FLAT: f32 = 0.999_99;

#[derive(Default)]
pub(super) struct Twins {
    /// The keys of faces, and of faces in a row that lie in one plane, each with its triangles.
    patches: Vec<(u64, Range<u32>)>,
    /// The last such row, with its normal and how many faces it has.
    row: (u64, Range<u32>, Vec3, usize),
}

impl Twins {
    /// Takes the next face, whose triangles end at `end`.
    pub fn add(&mut self, vertices: &[Vertex], face: &[u32], normal: Vec3, end: u32) {
        // Adding zero makes -0 the same bits as 0.
        let bits = |index: u32| (vertices[index as usize].position + 0.0).to_array().map(f32::to_bits);
        let hash = |index: &u32| FixedState::default().hash_one(bits(*index));
        let (mut key, mut from) = (0_u64, face.last().map_or(0, hash));
        for to in face.iter().map(hash) {
            let edge = from.wrapping_mul(to.rotate_left(32)).wrapping_sub(to.wrapping_mul(from.rotate_left(32)));
            (key, from) = (key.wrapping_add(edge), to);
        }
        let start = self.row.1.end;
        if normal.dot(self.row.2) < FLAT {
            self.end_row();
            self.row = (0, start..start, normal, 0);
        }
        (self.row.0, self.row.1.end, self.row.3) = (self.row.0.wrapping_add(key), end, self.row.3 + 1);
        self.patches.extend((normal != Vec3::ZERO).then_some((key, start..end)));
    }

    fn end_row(&mut self) {
        self.patches.extend((self.row.3 > 1).then(|| (self.row.0, self.row.1.clone())));
    }

    /// Whether each triangle has a twin.
    pub fn finish(mut self) -> Vec<bool> {
        self.end_row();
        // A small table of the signs that have been seen rules most out, so the set stays small.
        let mut signs = vec![0_u8; (self.patches.len() * 4).next_power_of_two()];
        let mask = signs.len() - 1;
        let slot = |key: u64| (key.cast_signed().unsigned_abs() >> 24) as usize & mask;
        self.patches.iter().for_each(|(key, _)| signs[slot(*key)] |= 1 << (key >> 63));
        self.patches.retain(|(key, _)| *key != 0 && signs[slot(*key)] == 3);
        let keys: HashSet<_> = self.patches.iter().map(|(key, _)| *key).collect();
        let mut has_twin = vec![false; self.row.1.end as usize];
        for (_, triangles) in self.patches.iter().filter(|(key, _)| keys.contains(&key.wrapping_neg())) {
            has_twin[triangles.start as usize..triangles.end as usize].fill(true);
        }
        has_twin
    }
}
