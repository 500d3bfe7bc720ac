//! Paints the HUD and the menus. egui lays the type out and makes the triangles; a graph pass draws them.

mod arcade;
mod brush;
mod hud;
mod menus;

use std::{sync::Arc, time::Duration};

use egui::{ImageData, LayerId, Pos2, RawInput, Rect, TextureId, ViewportId, epaint::Primitive};
use glam::{UVec2, Vec2};

use self::brush::Brush;
use super::{menu::ui_scale, shell::Shell};
use crate::{
    game::Guidance,
    graph::Name,
    scene::{Camera, Corner, Overlay, Picture},
};

/// What there is to show over one frame.
pub struct Shown<'a> {
    pub shell: &'a Shell,
    pub guidance: &'a Guidance,
    pub has_cheated: bool,
    pub camera: &'a Camera,
    pub frame_time: Duration,
    pub pass_times: &'a [(Name, Duration)],
}

pub struct Ui {
    context: egui::Context,
    atlas: Arc<Picture>,
}

impl Ui {
    pub fn new() -> Self {
        Self {
            context: egui::Context::default(),
            atlas: Arc::new(Picture::new("ui.atlas", UVec2::ONE, vec![[255; 4]]).expect("one pixel")),
        }
    }

    pub fn paint(&mut self, window: UVec2, shown: &Shown<'_>) -> Overlay {
        let scale = ui_scale(window);
        let screen = Rect::from_min_size(Pos2::ZERO, (window.as_vec2() / scale).to_array().into());
        let mut input = RawInput { screen_rect: Some(screen), max_texture_side: Some(4096), ..RawInput::default() };
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        let mut output = self.context.run_ui(input, |ui| {
            let brush = Brush { painter: ui.ctx().layer_painter(LayerId::background()), screen };
            match shown.shell.menus.last() {
                Some(&(menu, selected)) => menus::paint(&brush, shown.shell, menu, selected),
                None => hud::paint(&brush, shown),
            }
            hud::paint_notes(&brush, shown);
        });
        output
            .textures_delta
            .set
            .get(&TextureId::default())
            .into_iter()
            .flatten()
            .for_each(|delta| self.patch_atlas(delta));
        output.textures_delta.clear();

        let mut corners = Vec::new();
        for clipped in self.context.tessellate(output.shapes, output.pixels_per_point) {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            corners.extend(mesh.indices.iter().map(|&index| &mesh.vertices[index as usize]).map(|vertex| Corner {
                position: Vec2::new(vertex.pos.x / screen.width(), vertex.pos.y / screen.height()),
                uv: Vec2::new(vertex.uv.x, vertex.uv.y),
                color: vertex.color.to_array(),
            }));
        }
        Overlay { corners, atlas: self.atlas.clone() }
    }

    /// A new picture has the renderer upload the atlas again, which happens only when new glyphs appear.
    fn patch_atlas(&mut self, delta: &egui::epaint::ImageDelta) {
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
