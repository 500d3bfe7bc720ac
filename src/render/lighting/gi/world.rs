//! The scene as rays see it: the scenery, and the actors that stand still. One that moves is lit, but casts no
//! indirect light or shade, which would trail behind it.

use std::{
    hash::BuildHasher,
    sync::{Arc, Weak},
};

use foldhash::HashMap;
use glam::{UVec4, Vec3, Vec4};

use super::tree::{Proxies, Tree, is_traced};
use crate::{
    gpu,
    graph::StaticBuffer,
    render::{context::FrameContext, geometry::objects::baked, resources::cache::address},
    scene::{Bounds, Object},
};

/// An actor is traced once it has been the same for this many frames.
const SETTLING_FRAMES: u32 = 30;
/// A floor this many times as wide as all that stands on it needs no probes far out.
const WIDE_FLOOR: f32 = 3.0;

#[derive(Default)]
pub struct World {
    proxies: Proxies,
    scenery: Option<Weak<[Object]>>,
    /// For how many frames each actor has been as it is, by its hash.
    ages: HashMap<u64, u32>,
    still: Vec<u64>,
    /// Of the scenery and of those actors.
    trees: [Tree; 2],
    pub words: Option<StaticBuffer<UVec4>>,
    /// What needs probes.
    pub bounds: Option<Bounds>,
}

fn hash_of(Object { mesh, material, transform, .. }: &Object) -> u64 {
    let numbers = [material.color.to_array(), material.emission.extend(0.0).to_array()];
    let numbers = (numbers.map(|it| it.map(f32::to_bits)), transform.to_cols_array().map(f32::to_bits));
    foldhash::quality::FixedState::default().hash_one((
        address(mesh),
        material.color_map.as_ref().map(address),
        numbers,
    ))
}

impl World {
    /// Returns whether the scenery has changed, and whether the still actors have. With `is_fresh`, actors need not have been seen before.
    pub fn update(&mut self, cx: &FrameContext<'_>, is_fresh: bool) -> gpu::Result<[bool; 2]> {
        let scene = cx.scene;
        let is_new = self.scenery.as_ref().is_none_or(|it| it.as_ptr().addr() != address(&scene.scenery));
        if is_new {
            self.trees[0] = Tree::new(baked(&scene.scenery).iter(), &mut self.proxies);
            self.scenery = Some(Arc::downgrade(&scene.scenery));
        }

        let rigid = scene.actors.iter().filter(|actor| actor.pose.is_none() && is_traced(actor));
        let actors: Vec<_> = rigid.map(|actor| (hash_of(actor), actor)).collect();
        let age = |hash| if is_fresh { SETTLING_FRAMES } else { self.ages.get(hash).map_or(0, |age| age + 1) };
        self.ages = actors.iter().map(|(hash, _)| (*hash, age(hash).min(SETTLING_FRAMES))).collect();
        let still = || actors.iter().filter(|(hash, _)| self.ages[hash] == SETTLING_FRAMES);
        let have_changed = still().map(|it| it.0).ne(self.still.iter().copied());
        if have_changed {
            self.trees[1] = Tree::new(still().map(|it| it.1), &mut self.proxies);
            self.still = still().map(|it| it.0).collect();
        }

        if is_new || have_changed || self.words.is_none() {
            self.words = None;
            self.proxies.sweep();
            self.bounds = worth_probing(self.trees.iter().flat_map(|tree| tree.boxes.iter().copied()).collect());
            let words = [&self.trees[0].words[..], &self.trees[1].words].concat();
            self.words = Some(StaticBuffer::new(cx.device, "gi.bvh", &words)?);
        }
        Ok([is_new, have_changed])
    }

    /// For each tree, the offset and scale that take the world to its grid; and where it starts and its top level ends.
    pub fn roots(&self) -> ([Vec4; 2], UVec4) {
        let ([first, second], start) = (&self.trees, self.trees[0].words.len() as u32);
        let grids = self.trees.each_ref().map(|it| Vec3::from(it.to_grid.translation).extend(it.to_grid.x_axis.x));
        (grids, UVec4::new(0, first.top_end, start, start + second.top_end))
    }
}

/// The box round them all, less the far parts of a wide floor.
fn worth_probing(mut boxes: Vec<Bounds>) -> Option<Bounds> {
    let union = |boxes: &[Bounds]| Bounds::around(boxes.iter().flat_map(|it| [it.min, it.max]));
    let (all, width) = (union(&boxes)?, |it: &Bounds| (it.max - it.min).max_element());
    let widest = (0..boxes.len()).max_by(|one, other| width(&boxes[*one]).total_cmp(&width(&boxes[*other])))?;
    let floor = boxes.swap_remove(widest);
    let is_floor = floor.max.y - floor.min.y < 0.05 * width(&floor);
    Some(union(&boxes).filter(|rest| is_floor && width(&floor) > WIDE_FLOOR * width(rest)).map_or(all, |rest| {
        let margin = 0.5 * width(&rest);
        Bounds { min: (rest.min - margin).max(all.min), max: (rest.max + margin).min(all.max) }
    }))
}
