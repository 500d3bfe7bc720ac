//! Paints the open menu, and the loading screen.

use egui::{Align2, Rect, Stroke, Vec2, pos2, vec2};

use super::brush::{Brush, GOLD, NIGHT, PAPER};
use crate::app::{
    bindings::Action,
    menu::{Item, MARGIN, Menu, value_area},
    shell::Shell,
};

pub fn paint(brush: &Brush, shell: &Shell, menu: Menu, selected: usize) {
    let (screen, items, settings) = (brush.screen, shell.items(menu), shell.effective());
    if shell.photo().is_some_and(|photo| photo.hides_panel) {
        return;
    }
    let (right, darkness) = (menu.row(items.len() - 1).right(), if menu == Menu::Title { 0.55 } else { 0.8 });
    let stops = [(0.0, 1.0), (right - 120.0, 0.92), (right + 60.0, 0.6), (right + 240.0, 0.18), (right + 420.0, 0.0)];
    match menu {
        Menu::Map => {}
        // As little of the picture as can be is darkened.
        Menu::Photo => {
            _ = brush.painter.rect_filled(
                menu.row(0).with_min_y(92.0).union(menu.row(items.len() - 1)).expand(10.0),
                8.0,
                NIGHT.gamma_multiply(0.6),
            )
        }
        _ => brush.shade(NIGHT, stops.map(|(x, share)| ([pos2(x, 0.0), pos2(x, screen.bottom())], darkness * share))),
    }
    if let Menu::Cheat(_) = menu {
        let warning =
            "After a cheat this game is no longer saved, and cannot be won. What has been saved so far is kept.";
        brush.paragraph(pos2(MARGIN + 4.0, 170.0), Align2::LEFT_TOP, warning, 22.0, PAPER, 480.0);
    }

    let heading = if menu == Menu::Title {
        paint_title(brush)
    } else {
        brush.capitals(pos2(MARGIN, 140.0), Align2::LEFT_BOTTOM, menu.heading(), 42.0, PAPER)
    };
    brush.painter.hline(MARGIN + 4.0..=heading.right(), heading.bottom() + 6.0, Stroke::new(1.5, GOLD));

    for (index, item) in items.into_iter().enumerate() {
        let (row, color) = (menu.row(index), if index == selected { GOLD } else { PAPER });
        if index == selected {
            let band = row.shrink2(vec2(0.0, 3.0));
            brush.shade(
                GOLD,
                [([band.left_top(), band.left_bottom()], 0.2), ([band.right_top(), band.right_bottom()], 0.02)],
            );
            brush.diamond(row.left_center() + vec2(17.0, 0.0), 6.0, GOLD, true);
        }
        let size = row.height() / 2.0;
        brush.text(row.left_center() + vec2(38.0, 0.0), Align2::LEFT_CENTER, item.label(), size, color);
        let area = value_area(row);
        if let Some(value) = item.value(&settings, shell.photo()) {
            brush.text(area.center(), Align2::CENTER_CENTER, &value, size, color);
            [Vec2::LEFT, Vec2::RIGHT]
                .into_iter()
                .for_each(|way| brush.arrow(area.center() + way * 76.0, way, 8.0, color));
        } else if let Item::Bind(action) = item {
            let name =
                if shell.rebinding == Some(action) { "Press a key".into() } else { settings.keys.key_name(action) };
            brush.key(row.right_center() - vec2(14.0 + brush.key_width(&name), 0.0), &name);
        }
    }
    let keys = |actions: &[Action]| actions.iter().map(|it| settings.keys.key_name(*it)).collect::<Vec<_>>().join(" ");
    let help = match menu {
        _ if shell.rebinding.is_some() => "Press the new key, or Esc to leave it as it is",
        _ if shell.uses_pad => "The stick or the D-pad, and A. B goes back",
        Menu::Map => &format!(
            "Pick a goal with the arrows and Enter, or the mouse. {} or Esc closes the map",
            keys(&[Action::Map])
        ),
        Menu::Photo => &format!(
            "{} fly, {} rise and sink, {} is faster, and a drag looks round. Arrows and Enter work the panel",
            keys(&[Action::Forward, Action::Left, Action::Back, Action::Right]),
            keys(&[Action::Reset, Action::Slower]),
            keys(&[Action::Run])
        ),
        Menu::Title => "Arrows and Enter, or the mouse",
        _ => "Arrows and Enter, or the mouse. Esc goes back",
    };
    let write = || {
        brush.text(
            pos2(MARGIN + 4.0, screen.bottom() - 30.0),
            Align2::LEFT_BOTTOM,
            help,
            18.0,
            PAPER.gamma_multiply(0.75),
        )
    };
    _ = if menu == Menu::Photo { brush.backed(18.0, write) } else { write() };
}

/// The title is where its menu will have it, and the line under it fills up.
pub fn paint_loading(brush: &Brush, label: &str, share: f32) {
    brush.painter.rect_filled(brush.screen, 0.0, NIGHT);
    let title = paint_title(brush);
    let (left, y) = (MARGIN + 4.0, title.bottom() + 6.0);
    brush.painter.hline(left..=title.right(), y, Stroke::new(1.5, PAPER.gamma_multiply(0.25)));
    brush.painter.hline(left..=left + (title.right() - left) * share, y, Stroke::new(4.0, GOLD));
    brush.text(pos2(left, 330.0), Align2::LEFT_TOP, &format!("{label}…"), 20.0, GOLD);
}

fn paint_title(brush: &Brush) -> Rect {
    brush.text(
        pos2(MARGIN + 4.0, 252.0),
        Align2::LEFT_TOP,
        "Mend the aircraft. Find the well.",
        22.0,
        PAPER.gamma_multiply(0.9),
    );
    brush.capitals(pos2(MARGIN, 232.0), Align2::LEFT_BOTTOM, Menu::Title.heading(), 88.0, PAPER)
}
