//! Flat triangles to draw over the finished picture.

#[cfg(feature = "egui")]
mod egui;

use std::{
    ops::Range,
    sync::{Arc, LazyLock},
};

use glam::{UVec2, Vec2};

#[cfg(feature = "egui")]
pub use self::egui::EguiOverlay;
use super::Picture;

/// A 2D layer for menus, text and the like, drawn at the window's own resolution after tone mapping.
/// Colours and pictures are premultiplied sRGB, and later triangles lie over earlier ones.
#[derive(Clone, Debug, Default)]
#[doc(alias("UI", "HUD", "sprite"))]
pub struct Overlay {
    size: Vec2,
    /// Three for each triangle, with positions as shares of the window.
    pub(crate) vertices: Vec<ClippedVertex>,
    /// Vertices, and the picture that multiplies their colours.
    pub(crate) runs: Vec<(Range<u32>, Arc<Picture>)>,
}

/// A corner of an overlay's triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OverlayVertex {
    /// From the top left, in the overlay's units.
    pub position: Vec2,
    /// Zero at the top left of the picture.
    pub uv: Vec2,
    /// Premultiplied sRGB.
    pub color: [u8; 4],
}

impl OverlayVertex {
    /// A corner at `position`.
    pub fn new(position: Vec2, uv: Vec2, color: [u8; 4]) -> Self {
        Self { position, uv, color }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ClippedVertex {
    pub vertex: OverlayVertex,
    /// The least and the greatest position at which its triangle is drawn.
    pub clip: [Vec2; 2],
}

impl Overlay {
    /// An empty overlay in which the window is `size` units across and down. Give its size to work in pixels.
    pub fn new(size: Vec2) -> Self {
        Self { size, ..Self::default() }
    }

    /// Adds a triangle for every three `vertices`, drawn only between the corners of `clip`.
    pub fn add_triangles(
        &mut self,
        vertices: impl IntoIterator<Item = OverlayVertex>,
        picture: &Arc<Picture>,
        clip: Option<[Vec2; 2]>,
    ) {
        let (start, scale) =
            (self.vertices.len(), Vec2::select(self.size.cmpgt(Vec2::ZERO), self.size, Vec2::ONE).recip());
        let clip = clip.map_or([Vec2::ZERO, Vec2::ONE], |corners| corners.map(|corner| corner * scale));
        let place =
            |it: OverlayVertex| ClippedVertex { vertex: OverlayVertex { position: it.position * scale, ..it }, clip };
        self.vertices.extend(vertices.into_iter().map(place));
        self.vertices.truncate(self.vertices.len() / 3 * 3);
        self.runs.push((start as u32..self.vertices.len() as u32, picture.clone()));
    }

    /// Stretches a picture between two corners, multiplied by `tint`.
    pub fn add_picture(&mut self, [min, max]: [Vec2; 2], picture: &Arc<Picture>, tint: [u8; 4]) {
        let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::ZERO, Vec2::ONE, Vec2::Y];
        self.add_triangles(corners.map(|uv| OverlayVertex::new(min + (max - min) * uv, uv, tint)), picture, None);
    }

    /// Fills the rectangle between two corners.
    pub fn add_rectangle(&mut self, corners: [Vec2; 2], color: [u8; 4]) {
        static WHITE: LazyLock<Arc<Picture>> =
            LazyLock::new(|| Arc::new(Picture::new("white", UVec2::ONE, vec![[255; 4]]).expect("it has its pixel")));
        self.add_picture(corners, &WHITE, color);
    }
}

/// Pictures are compared by identity, as the renderer goes by that.
impl PartialEq for Overlay {
    fn eq(&self, other: &Self) -> bool {
        let run = |(range, picture): &(Range<u32>, Arc<Picture>)| (range.clone(), Arc::as_ptr(picture));
        self.vertices == other.vertices && self.runs.iter().map(run).eq(other.runs.iter().map(run))
    }
}
