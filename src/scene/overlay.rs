//! Flat triangles to draw over the finished picture.

use std::{ops::Range, sync::Arc};

use glam::Vec2;

use super::Picture;

#[derive(Default)]
pub(crate) struct Overlay {
    /// Three for each triangle, in the order to draw them.
    pub corners: Vec<Corner>,
    /// Corners, and the picture in premultiplied sRGB that multiplies their colours.
    pub runs: Vec<(Range<u32>, Arc<Picture>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Corner {
    /// From 0 at the top left of the picture to 1 at the bottom right.
    pub position: Vec2,
    pub uv: Vec2,
    /// Premultiplied sRGB.
    pub color: [u8; 4],
    /// The least and the greatest position at which its triangle is drawn.
    pub clip: [Vec2; 2],
}
