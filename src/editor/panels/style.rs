//! Skerry's colours and a size to suit the window, for egui.

use egui::{Color32, FontId, Stroke, TextStyle, Theme, vec2};
use glam::Vec2;

// The game's HUD is painted in these too.
pub const PAPER: Color32 = Color32::from_rgb(255, 247, 230);
pub const GOLD: Color32 = Color32::from_rgb(255, 205, 110);
pub const NIGHT: Color32 = Color32::from_rgb(12, 16, 30);

pub const INSPECTOR_WIDTH: f32 = 300.0;
pub const AXIS_COLORS: [Color32; 3] =
    [Color32::from_rgb(240, 84, 84), Color32::from_rgb(120, 214, 92), Color32::from_rgb(84, 150, 250)];

pub fn apply(context: &egui::Context) {
    context.set_theme(Theme::Dark);
    context.options_mut(|options| {
        options.zoom_with_keyboard = false;
        // So that a typed number takes effect before a click elsewhere takes its field away.
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
    });
    context.all_styles_mut(|style| {
        let sizes =
            [(TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Small, 12.0), (TextStyle::Heading, 17.0)];
        style.text_styles.extend(sizes.map(|(kind, size)| (kind, FontId::proportional(size))));
        // Every frame of an animation costs a software driver a whole picture.
        (style.animation_time, style.visuals.text_cursor.blink) = (0.0, false);
        (style.spacing.item_spacing, style.spacing.interact_size) = (vec2(6.0, 5.0), vec2(58.0, 21.0));
        (style.spacing.slider_width, style.interaction.selectable_labels) = (116.0, false);
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill) = (Color32::from_rgb(22, 27, 40), Color32::from_rgb(28, 34, 50));
        (visuals.extreme_bg_color, visuals.slider_trailing_fill) = (Color32::from_rgb(12, 16, 26), true);
        (visuals.selection.bg_fill, visuals.selection.stroke) =
            (Color32::from_rgb(112, 82, 30), Stroke::new(1.0, GOLD));
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.fg_stroke.color = PAPER.gamma_multiply(0.82);
        widgets.noninteractive.bg_stroke.color = Color32::from_rgb(48, 56, 76);
        for (widget, fill) in [
            (&mut widgets.inactive, 44),
            (&mut widgets.hovered, 62),
            (&mut widgets.open, 54),
            (&mut widgets.active, 74),
        ] {
            let fill = Color32::from_rgb(fill, fill + 8, fill + 28);
            (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke.color) = (fill, fill, PAPER);
        }
    });
}

/// Shrinks in a window that the panels would fill, and grows in a huge one whose display claims no scale.
pub fn zoom_for(logical_size: Vec2) -> f32 {
    let room = |needed: Vec2| (logical_size / needed).min_element();
    let zoom = room(Vec2::new(1000.0, 560.0)).clamp(0.6, 1.0).max(room(Vec2::new(1920.0, 1080.0)));
    (zoom * 20.0).round() / 20.0
}
