//! Paints the map: the islands, the goals, the player, and the way to the goal that is selected.

use egui::{
    Align2, Color32, ColorImage, Context, Rect, Shape, Stroke, StrokeKind, TextureHandle, TextureId, pos2, vec2,
};

use super::{
    Shown,
    brush::{Brush, GOLD, NIGHT, PAPER},
};
use crate::{
    app::menu::{Item, map_area, on_map},
    game::Game,
};

pub fn picture(context: &Context, game: &Game) -> Option<TextureHandle> {
    let picture = game.chart_picture()?;
    let image = ColorImage::from_rgba_premultiplied(
        picture.size().to_array().map(|it| it as usize),
        picture.pixels().as_flattened(),
    );
    Some(context.load_texture("map", image, Default::default()))
}

pub fn paint(brush: &Brush, picture: TextureId, Shown { shell, game, .. }: &Shown<'_>) {
    let area = map_area(brush.screen.size());
    let at = |place| on_map(brush.screen.size(), place);
    brush.painter.rect_filled(brush.screen, 0.0, NIGHT.gamma_multiply(0.85));
    brush.painter.image(picture, area, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
    brush.painter.rect_stroke(area, 0.0, Stroke::new(1.5, GOLD), StrokeKind::Outside);
    brush.arrow(area.right_top() + vec2(-26.0, 24.0), egui::Vec2::UP, 10.0, PAPER);
    brush.text(area.right_top() + vec2(-26.0, 34.0), Align2::CENTER_TOP, "N", 17.0, PAPER);

    let selected = if let Some(Item::Goal(landmark)) = shell.selected() { Some(landmark.number) } else { None };
    let chart = game.chart(selected);
    let route: Vec<_> = chart.route.iter().step_by(6).map(|place| at(*place)).collect();
    brush.painter.add(Shape::line(route.clone(), Stroke::new(5.0, NIGHT.gamma_multiply(0.6))));
    brush.painter.add(Shape::line(route, Stroke::new(2.2, GOLD)));
    for landmark in &shell.landmarks {
        let is_selected = selected == Some(landmark.number);
        let color = if is_selected { GOLD } else { PAPER };
        brush.diamond(at(landmark.place), if is_selected { 9.0 } else { 6.5 }, color, landmark.is_won || is_selected);
        let label = format!("{}{}", landmark.name, if landmark.is_won { ", won" } else { "" });
        // The places lie close together, so each name is put on the side that is open.
        let (side, anchor) = match landmark.place.y > 0.83 {
            true => (vec2(0.0, 17.0), Align2::CENTER_TOP),
            false => (vec2(0.0, -17.0), Align2::CENTER_BOTTOM),
        };
        brush.backed(17.0, || brush.text(at(landmark.place) + side, anchor, &label, 17.0, color));
    }
    let player = area.shrink(10.0).clamp(at(chart.player));
    brush.painter.circle_filled(player, 15.0, NIGHT.gamma_multiply(0.7));
    let heading = egui::Vec2::from(chart.heading.to_array());
    brush.pointer(player + 4.0 * heading, heading, 9.0, Color32::from_rgb(255, 90, 70));
}
