//! Covers the ground in view with square patches that grow with their distance from the eye.

use glam::{IVec2, Vec2, Vec3Swizzles};

use crate::{
    render::{frustum::Frustum, view::Lens},
    scene::{Footprint, HeightField},
    shader_struct,
};

/// The smallest patches are at most this many metres across.
const LEAF_SIDE: f32 = 1.0;
const MAX_DEPTH: u32 = 10;
/// A square is split when it is nearer than this many times its side. Above the square root of two,
/// neighbours never differ by more than one split, which is all that the shaders can stitch.
const SPLIT_RANGE: f32 = 1.5;
/// In the order of the bits of `Patch::coarser`.
const NEIGHBOURS: [IVec2; 4] = [IVec2::NEG_X, IVec2::NEG_Y, IVec2::X, IVec2::Y];

shader_struct! {
    #[derive(Debug)]
    pub(super) struct Patch { pub corner: Vec2, pub side: f32,
        /// Bits for the -X, -Z, +X and +Z edges, set where the neighbour there is twice as large.
        pub coarser: u32,
 }
}

pub(super) struct Quadtree {
    width: f32,
    /// For each depth from the root down, the least and greatest height in each square, row by row.
    height_ranges: Vec<Vec<[f32; 2]>>,
}

struct Selection {
    frustum: Frustum,
    eye: Vec2,
    altitude: f32,
    patches: Vec<Patch>,
}

impl Quadtree {
    pub fn new(field: &HeightField) -> Self {
        let depth = ((field.width() / LEAF_SIDE).log2().ceil() as u32).min(MAX_DEPTH);
        let span = |ranges: &mut dyn Iterator<Item = [f32; 2]>| {
            ranges.fold([f32::MAX, f32::MIN], |all, one| [all[0].min(one[0]), all[1].max(one[1])])
        };
        let (leaves, cells) = (1_usize << depth, field.side() - 1);
        let samples = |leaf: usize| leaf * cells / leaves..=((leaf + 1) * cells).div_ceil(leaves);
        let leaf_range = |leaf: usize| {
            let rows = samples(leaf / leaves).map(|row| &field.heights()[row * field.side()..][samples(leaf % leaves)]);
            span(&mut rows.flatten().map(|height| [height - Footprint::DEPTH, height + Footprint::DEPTH]))
        };
        let mut height_ranges = vec![(0..leaves * leaves).map(leaf_range).collect::<Vec<_>>()];
        for side in (0..depth).rev().map(|depth| 1_usize << depth) {
            let children = |square: usize| {
                [0, 1, 2 * side, 2 * side + 1].map(|child| square / side * 4 * side + square % side * 2 + child)
            };
            let parents = (0..side * side)
                .map(|square| span(&mut children(square).into_iter().map(|child| height_ranges[0][child])));
            height_ranges.insert(0, parents.collect());
        }
        Self { width: field.width(), height_ranges }
    }

    pub fn highest(&self) -> f32 {
        self.height_ranges[0][0][1]
    }

    /// The patches in view, nearest first. `ground_height` is that under the eye.
    pub fn select(&self, lens: &Lens, ground_height: f32) -> Vec<Patch> {
        let (eye, altitude) = (lens.eye.xz(), lens.eye.y - ground_height);
        let mut selection = Selection { frustum: lens.frustum_from(0.0), eye, altitude, patches: Vec::new() };
        self.visit(&mut selection, 0, IVec2::ZERO);
        let range = |patch: &Patch| eye.distance_squared(patch.corner + patch.side / 2.0);
        selection.patches.sort_by(|one, other| range(one).total_cmp(&range(other)));
        selection.patches
    }

    fn visit(&self, selection: &mut Selection, depth: usize, square: IVec2) {
        let (corner, side) = self.extent(depth, square);
        let [low, high] = self.height_ranges[depth][((square.y << depth) + square.x) as usize];
        if !selection.frustum.touches_box(corner.extend(low).xzy(), (corner + side).extend(high).xzy()) {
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
        selection.patches.push(Patch { corner, side, coarser });
    }

    fn extent(&self, depth: usize, square: IVec2) -> (Vec2, f32) {
        let side = self.width / (1 << depth) as f32;
        (square.as_vec2() * side - self.width / 2.0, side)
    }

    fn is_split(&self, selection: &Selection, depth: usize, square: IVec2) -> bool {
        let (corner, side) = self.extent(depth, square);
        let offset = selection.eye.clamp(corner, corner + side) - selection.eye;
        depth + 1 < self.height_ranges.len() && offset.extend(selection.altitude).length() < SPLIT_RANGE * side
    }
}
