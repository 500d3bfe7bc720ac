//! Quadtree LOD: covers the ground in view with square patches that grow with their distance from the eye.

use glam::{IVec2, Vec2, Vec3Swizzles};

use super::ranges::Ranges;
use crate::{
    render::view::{frustum::Frustum, lens::Lens},
    scene::{Footprint, HeightField},
    shader_struct,
};

/// The smallest patches are at most this many metres across.
const LEAF_SIDE: f32 = 1.25;
const MAX_DEPTH: u32 = 9;
/// A square is split when it is nearer than this many times its side. Above the square root of two,
/// neighbours never differ by more than one split, which is all that the shaders can stitch.
const SPLIT_RANGE: f32 = 1.5;
/// In the order of the bits of `Patch::coarser`.
const NEIGHBOURS: [IVec2; 4] = [IVec2::NEG_X, IVec2::NEG_Y, IVec2::X, IVec2::Y];

shader_struct! {
    /// In shares of the terrain's width, which floats hold exactly, so that neighbours agree on their edge.
    #[derive(Debug)]
    pub(super) struct Patch { pub corner: Vec2, pub side: f32,
        /// Bits for the -X, -Z, +X and +Z edges, set where the neighbour there is twice as large.
        pub coarser: u32,
 }
}

pub(super) struct Quadtree {
    corner: Vec2,
    width: f32,
    pub heights: Ranges,
}

struct Selection<'a> {
    lens: &'a Lens,
    frustum: Frustum,
    eye: Vec2,
    altitude: f32,
    floor: f32,
    sand: Option<&'a Ranges>,
    patches: Vec<(Cover, Patch)>,
}

/// What a patch has on it: the bits of `VARIANT` in `terrain/field.glsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cover {
    Sand = 1,
    Materials = 2,
    Both = 3,
}

impl Quadtree {
    pub fn new(field: &HeightField) -> Self {
        let depth = ((field.width() / LEAF_SIDE).log2().ceil() as u32).min(MAX_DEPTH);
        Self { corner: field.corner(), width: field.width(), heights: Ranges::of_heights(field, depth) }
    }

    pub fn height_range(&self) -> [f32; 2] {
        self.heights.at(0, IVec2::ZERO)
    }

    /// The patches in view that rise above `floor`, by their cover and then nearest first.
    /// `ground_height` is that under the eye, and `sand` the ranges of the share of sand.
    pub fn select(&self, lens: &Lens, ground_height: f32, floor: f32, sand: Option<&Ranges>) -> Vec<(Cover, Patch)> {
        let (eye, altitude) = (lens.eye.xz(), lens.eye.y - ground_height);
        let mut selection =
            Selection { lens, frustum: lens.frustum_from(0.0), eye, altitude, floor, sand, patches: Vec::new() };
        self.visit(&mut selection, 0, IVec2::ZERO);
        let range = |patch: &Patch| eye.distance_squared(self.corner + (patch.corner + patch.side / 2.0) * self.width);
        selection.patches.sort_by(|one, other| one.0.cmp(&other.0).then(range(&one.1).total_cmp(&range(&other.1))));
        selection.patches
    }

    fn visit(&self, selection: &mut Selection<'_>, depth: usize, square: IVec2) {
        let (corner, side) = self.extent(depth, square);
        let [low, high] = self.heights.at(depth, square);
        let (min, max) = (corner.extend(low - Footprint::DEPTH), (corner + side).extend(high + Footprint::DEPTH));
        if high < selection.floor || !selection.frustum.touches_box(min.xzy(), max.xzy()) {
            return;
        }
        if self.is_split(selection, depth, square) {
            let children = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE];
            return children.into_iter().for_each(|child| self.visit(selection, depth + 1, square * 2 + child));
        }
        let is_coarser = |neighbour: IVec2| {
            neighbour.min_element() >= 0
                && neighbour.max_element() < 1 << depth
                && !self.is_split(selection, depth - 1, neighbour / 2)
        };
        let coarser = (0..).zip(NEIGHBOURS).map(|(bit, step)| u32::from(is_coarser(square + step)) << bit).sum();
        let cover = match selection.sand.map(|sand| sand.at(depth, square)) {
            None | Some([_, 0.0]) => Cover::Materials,
            Some([1.0, _]) => Cover::Sand,
            Some(_) => Cover::Both,
        };
        let share = ((1 << depth) as f32).recip();
        selection.patches.push((cover, Patch { corner: square.as_vec2() * share, side: share, coarser }));
    }

    fn extent(&self, depth: usize, square: IVec2) -> (Vec2, f32) {
        let side = self.width / (1 << depth) as f32;
        (self.corner + square.as_vec2() * side, side)
    }

    fn is_split(&self, selection: &Selection<'_>, depth: usize, square: IVec2) -> bool {
        let (corner, side) = self.extent(depth, square);
        let offset = selection.eye.clamp(corner, corner + side) - selection.eye;
        depth < self.heights.depth()
            && selection.lens.lod_distance(offset.extend(selection.altitude).length()) < SPLIT_RANGE * side
    }
}
