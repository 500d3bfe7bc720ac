//! The least and greatest of some value in each square of a quadtree.

use glam::{IVec2, UVec2};

use crate::scene::{HeightField, Picture};

/// A picture's ranges are known in squares down to this depth.
const PICTURE_DEPTH: u32 = 7;

/// For each depth from the root down, its squares row by row.
pub(super) struct Ranges(Vec<Vec<[f32; 2]>>);

impl Ranges {
    pub fn of_heights(field: &HeightField, depth: u32) -> Self {
        let (leaves, cells) = (1_usize << depth, field.side() - 1);
        let samples = |leaf: usize| leaf * cells / leaves..=((leaf + 1) * cells).div_ceil(leaves);
        Self::from_leaves(depth, |x, z| {
            let rows = samples(z).map(|row| &field.heights()[row * field.side()..][samples(x)]);
            span(rows.map(|row| span(row.iter().map(|&height| [height; 2]))))
        })
    }

    /// Of the red channel, from 0 to 1, as far as bilinear filtering spreads it.
    pub fn of_red(picture: &Picture) -> Self {
        let UVec2 { x: width, y: height } = picture.size();
        let texels = |leaf: usize, side: u32| {
            let edge = |leaf: usize| (leaf * side as usize) >> PICTURE_DEPTH;
            edge(leaf).saturating_sub(1)..(edge(leaf + 1) + 2).min(side as usize)
        };
        Self::from_leaves(PICTURE_DEPTH, |x, z| {
            let rows = texels(z, height).map(|row| &picture.pixels()[row * width as usize..][texels(x, width)]);
            span(rows.map(|row| span(row.iter().map(|texel| [f32::from(texel[0]) / 255.0; 2]))))
        })
    }

    pub fn everywhere(value: f32) -> Self {
        Self(vec![vec![[value; 2]]])
    }

    fn from_leaves(depth: u32, leaf: impl Fn(usize, usize) -> [f32; 2]) -> Self {
        let leaves = 1_usize << depth;
        let mut levels =
            vec![(0..leaves * leaves).map(|index| leaf(index % leaves, index / leaves)).collect::<Vec<_>>()];
        for side in (0..depth).rev().map(|depth| 1_usize << depth) {
            let children = |square: usize| {
                [0, 1, 2 * side, 2 * side + 1]
                    .map(|child| levels[0][square / side * 4 * side + square % side * 2 + child])
            };
            let parents = (0..side * side).map(|square| span(children(square).into_iter())).collect();
            levels.insert(0, parents);
        }
        Self(levels)
    }

    /// That of the smallest squares.
    pub fn depth(&self) -> usize {
        self.0.len() - 1
    }

    /// A square smaller than those known gets the range of the one that it lies in.
    pub fn at(&self, depth: usize, square: IVec2) -> [f32; 2] {
        let known = depth.min(self.depth());
        let square = square >> (depth - known) as i32;
        self.0[known][((square.y << known) + square.x) as usize]
    }
}

fn span(ranges: impl Iterator<Item = [f32; 2]>) -> [f32; 2] {
    ranges.fold([f32::MAX, f32::MIN], |all, one| [all[0].min(one[0]), all[1].max(one[1])])
}
