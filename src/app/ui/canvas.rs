//! Turns what egui has laid out into triangles and the pictures on them.

use std::{collections::HashMap, sync::Arc};

use egui::{
    FullOutput, ImageData, TextureId,
    epaint::{ImageDelta, Primitive},
};
use glam::{UVec2, Vec2};

use crate::scene::{Corner, Overlay, Picture};

#[derive(Default)]
pub struct Canvas {
    pictures: HashMap<TextureId, Arc<Picture>>,
}

impl Canvas {
    pub fn overlay(&mut self, context: &egui::Context, mut output: FullOutput, window: UVec2) -> Overlay {
        for (id, deltas) in &output.textures_delta.set {
            deltas.iter().for_each(|delta| self.patch(*id, delta));
        }
        let scale = output.pixels_per_point / window.max(UVec2::ONE).as_vec2();
        let (share, mut overlay) = (|point: egui::Pos2| Vec2::new(point.x, point.y) * scale, Overlay::default());
        for clipped in context.tessellate(output.shapes, output.pixels_per_point) {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            let Some(picture) = self.pictures.get(&mesh.texture_id) else { continue };
            let start = overlay.corners.len() as u32;
            overlay.corners.extend(mesh.indices.iter().map(|&index| &mesh.vertices[index as usize]).map(|vertex| {
                Corner {
                    position: share(vertex.pos),
                    uv: Vec2::new(vertex.uv.x, vertex.uv.y),
                    color: vertex.color.to_array(),
                    clip: [clipped.clip_rect.min, clipped.clip_rect.max].map(share),
                }
            }));
            overlay.runs.push((start..overlay.corners.len() as u32, picture.clone()));
        }
        self.pictures.retain(|id, _| !output.textures_delta.free.contains(id));
        output.textures_delta.clear();
        overlay
    }

    /// A new picture has the renderer upload it again, which for type happens only when new glyphs appear.
    fn patch(&mut self, id: TextureId, delta: &ImageDelta) {
        let ImageData::Color(patch) = &delta.image;
        let (size, mut pixels) = match self.pictures.get(&id).filter(|_| delta.pos.is_some()) {
            None => (UVec2::from(patch.resolution().map(|side| side as u32)), vec![[0; 4]; patch.pixels().len()]),
            Some(known) => (known.size(), known.pixels().to_vec()),
        };
        let ([left, top], width) = (delta.pos.unwrap_or_default(), patch.resolution()[0]);
        for (index, color) in patch.pixels().iter().enumerate() {
            pixels[(top + index / width) * size.x as usize + left + index % width] = color.to_array();
        }
        self.pictures.extend(Picture::new("ui.atlas", size, pixels).map(|picture| (id, Arc::new(picture))));
    }
}
