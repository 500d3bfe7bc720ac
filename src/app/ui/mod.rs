//! Paints the HUD and the menus. egui lays the text out and makes the triangles; a graph pass draws them.

mod arcade;
mod brush;
mod hud;
mod menus;
mod timings;

use egui::{LayerId, Pos2, RawInput, Rect, ViewportId};
use glam::UVec2;
pub use timings::Timings;

use self::brush::Brush;
use super::{menu::ui_scale, shell::Shell};
use crate::{
    game::Guidance,
    render::Statistics,
    scene::{Camera, EguiOverlay, Overlay},
};

/// What there is to show over one frame.
pub struct Shown<'a> {
    pub shell: &'a Shell,
    pub guidance: &'a Guidance,
    pub has_cheated: bool,
    pub camera: &'a Camera,
    pub timings: &'a Timings,
    pub statistics: &'a Statistics,
}

pub struct Ui {
    context: egui::Context,
    canvas: EguiOverlay,
}

impl Ui {
    pub fn new() -> Self {
        Self { context: egui::Context::default(), canvas: EguiOverlay::default() }
    }

    pub fn paint(&mut self, window: UVec2, shown: &Shown<'_>) -> Overlay {
        self.overlay(window, |brush| {
            match shown.shell.menus.last() {
                Some(&(menu, selected)) => menus::paint(brush, shown.shell, menu, selected),
                None => hud::paint(brush, shown),
            }
            if shown.shell.shows_timings {
                shown.timings.paint(brush, shown.statistics);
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
