//! Paints the HUD and the menus. egui lays the text out and makes the triangles; a graph pass draws them.

mod arcade;
mod brush;
mod hud;
mod map;
mod menus;
mod story;
mod timings;

use egui::{LayerId, Pos2, RawInput, Rect, TextureHandle, ViewportId};
use glam::UVec2;
pub use timings::Timings;

use self::brush::Brush;
use super::{
    menu::{Menu, ui_scale},
    shell::Shell,
};
use crate::{
    game::{Game, Guidance},
    render::Statistics,
    scene::{Camera, EguiOverlay, Overlay},
};

/// What there is to show over one frame.
pub struct Shown<'a> {
    pub shell: &'a Shell,
    pub guidance: &'a Guidance,
    pub game: &'a Game,
    pub camera: &'a Camera,
    pub timings: &'a Timings,
    pub statistics: &'a Statistics,
}

pub struct Ui {
    context: egui::Context,
    canvas: EguiOverlay,
    /// Made when the map is first opened.
    map: Option<TextureHandle>,
}

impl Ui {
    pub fn new() -> Self {
        Self { context: egui::Context::default(), canvas: EguiOverlay::default(), map: None }
    }

    pub fn paint(&mut self, window: UVec2, shown: &Shown<'_>) -> Overlay {
        if shown.shell.is_in(Menu::Map) && self.map.is_none() {
            self.map = map::picture(&self.context, shown.game);
        }
        let picture = self.map.as_ref().filter(|_| shown.shell.is_in(Menu::Map)).map(TextureHandle::id);
        self.overlay(window, |brush| {
            // Under the HUD, whose prompts must stay legible.
            if shown.shell.shows_timings {
                shown.timings.paint(brush, shown.statistics);
            }
            picture.into_iter().for_each(|picture| map::paint(brush, picture, shown));
            match shown.shell.menus.last() {
                Some(&(menu, selected)) => menus::paint(brush, shown.shell, menu, selected),
                None => hud::paint(brush, shown),
            }
            hud::paint_notes(brush, shown);
        })
    }

    pub fn paint_loading(&mut self, window: UVec2, label: &str, share: f32) -> Overlay {
        self.overlay(window, |brush| menus::paint_loading(brush, label, share))
    }

    fn overlay(&mut self, window: UVec2, paint: impl Fn(&Brush)) -> Overlay {
        let scale = ui_scale(window);
        let screen = Rect::from_min_size(Pos2::ZERO, (window.as_vec2() / scale).to_array().into());
        let mut input = RawInput { screen_rect: Some(screen), max_texture_side: Some(4096), ..RawInput::default() };
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        let output = self.context.run_ui(input, |ui| {
            let brush = Brush { painter: ui.ctx().layer_painter(LayerId::background()), screen };
            paint(&brush);
        });
        self.canvas.overlay(&self.context, output, window)
    }
}
