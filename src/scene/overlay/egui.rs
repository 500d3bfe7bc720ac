//! Turns what egui has laid out into triangles and the pictures on them.

use std::{collections::HashMap, sync::Arc};

use egui::{
    FullOutput, ImageData, TextureId,
    epaint::{ImageDelta, Primitive},
};
use glam::{UVec2, Vec2};

use super::{Overlay, OverlayVertex, Picture};

/// Turns egui's output into an [`Overlay`], and keeps egui's textures from frame to frame. Use one for each context.
#[derive(Default)]
pub struct EguiOverlay {
    pictures: HashMap<TextureId, Arc<Picture>>,
}

impl EguiOverlay {
    /// The overlay of one egui frame, for a window of this many pixels. Paint callbacks are left out.
    pub fn overlay(&mut self, context: &egui::Context, mut output: FullOutput, window: UVec2) -> Overlay {
        for (id, deltas) in &output.textures_delta.set {
            deltas.iter().for_each(|delta| self.patch(*id, delta));
        }
        let mut overlay = Overlay::new(window.as_vec2() / output.pixels_per_point);
        let vector = |point: egui::Pos2| Vec2::new(point.x, point.y);
        for clipped in context.tessellate(output.shapes, output.pixels_per_point) {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            let Some(picture) = self.pictures.get(&mesh.texture_id) else { continue };
            let vertices = mesh.indices.iter().map(|&index| &mesh.vertices[index as usize]);
            overlay.add_triangles(
                vertices.map(|it| OverlayVertex::new(vector(it.pos), vector(it.uv), it.color.to_array())),
                picture,
                Some([clipped.clip_rect.min, clipped.clip_rect.max].map(vector)),
            );
        }
        self.pictures.retain(|id, _| !output.textures_delta.free.contains(id));
        output.textures_delta.clear();
        overlay
    }

    /// A new picture has the renderer upload it again, which for a font happens only when new glyphs appear.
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
