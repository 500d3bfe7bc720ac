//! Turns what egui has laid out into triangles and an atlas.

use std::sync::Arc;

use egui::{
    FullOutput, ImageData, TextureId,
    epaint::{ImageDelta, Primitive},
};
use glam::{UVec2, Vec2};

use crate::scene::{Corner, Overlay, Picture};

pub struct Canvas {
    atlas: Arc<Picture>,
}

impl Canvas {
    pub fn new() -> Self {
        Self { atlas: Arc::new(Picture::new("ui.atlas", UVec2::ONE, vec![[255; 4]]).expect("one pixel")) }
    }

    pub fn overlay(&mut self, context: &egui::Context, mut output: FullOutput, window: UVec2) -> Overlay {
        let deltas = output.textures_delta.set.get(&TextureId::default());
        deltas.into_iter().flatten().for_each(|delta| self.patch_atlas(delta));
        output.textures_delta.clear();

        let scale = output.pixels_per_point / window.max(UVec2::ONE).as_vec2();
        let (share, mut corners) = (|point: egui::Pos2| Vec2::new(point.x, point.y) * scale, Vec::new());
        for clipped in context.tessellate(output.shapes, output.pixels_per_point) {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            corners.extend(mesh.indices.iter().map(|&index| &mesh.vertices[index as usize]).map(|vertex| Corner {
                position: share(vertex.pos),
                uv: Vec2::new(vertex.uv.x, vertex.uv.y),
                color: vertex.color.to_array(),
                clip: [clipped.clip_rect.min, clipped.clip_rect.max].map(share),
            }));
        }
        Overlay { corners, atlas: self.atlas.clone() }
    }

    /// A new picture has the renderer upload the atlas again, which happens only when new glyphs appear.
    fn patch_atlas(&mut self, delta: &ImageDelta) {
        let ImageData::Color(patch) = &delta.image;
        let (size, mut pixels) = match delta.pos {
            None => (UVec2::from(patch.resolution().map(|side| side as u32)), vec![[0; 4]; patch.pixels().len()]),
            Some(_) => (self.atlas.size(), self.atlas.pixels().to_vec()),
        };
        let [left, top] = delta.pos.unwrap_or_default();
        for (index, color) in patch.pixels().iter().enumerate() {
            pixels[(top + index / patch.resolution()[0]) * size.x as usize + left + index % patch.resolution()[0]] =
                color.to_array();
        }
        if let Some(atlas) = Picture::new("ui.atlas", size, pixels) {
            self.atlas = Arc::new(atlas);
        }
    }
}
