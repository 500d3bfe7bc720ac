//! The tree of the scene's objects, their parts and its lights.

use egui::{Align2, Color32, Painter, Rect, Sense, Shape, Stroke, TextStyle, TextWrapMode, Ui, WidgetText, vec2};
use foldhash::HashSet;

use super::{
    Desk,
    commands::Command,
    fields::list_row,
    style::{GOLD, PAPER},
    surroundings::Page,
};
use crate::editor::{Flag, Item};

const ICON_WIDTH: f32 = 20.0;
const INDENT: f32 = 11.0;

#[derive(Default)]
pub struct Outline {
    unfolded: HashSet<Item>,
    /// The last of the selection when the tree was last shown. Another is brought into view.
    active: Option<Item>,
}

impl Desk {
    pub(super) fn outline(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        ui.spacing_mut().item_spacing.y = 1.0;
        for (page, name) in [(Page::World, "World"), (Page::Camera, "Camera"), (Page::Render, "Rendering")] {
            if list_row(ui, self.editor.selection().is_empty() && self.page == page, name.into()).clicked() {
                self.editor.select([]);
                self.page = page;
            }
        }
        ui.separator();
        let active = self.editor.selection().last().copied();
        let before = std::mem::replace(&mut self.outline.active, active);
        let sought = active.filter(|_| before != active);
        self.outline.unfolded.extend(sought.into_iter().flat_map(|item| self.editor.lineage(item).skip(1)));
        let (rows, height) = (self.rows(), ui.spacing().interact_size.y);
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, height, rows.len(), |ui, shown| {
            if let Some(at) = sought.and_then(|item| rows.iter().position(|row| row.0 == item)) {
                let down = (at as f32 - shown.start as f32) * (height + ui.spacing().item_spacing.y);
                ui.scroll_to_rect(Rect::from_min_size(ui.cursor().min + vec2(0.0, down), vec2(1.0, height)), None);
            }
            for at in shown {
                // A command from the row above may have taken it away.
                if self.editor.has(rows[at].0) {
                    self.row(ui, &rows, at);
                }
            }
        });
    }

    /// Each item that is not folded away, with its depth.
    fn rows(&self) -> Vec<(Item, usize)> {
        let (mut rows, mut stack) = (Vec::new(), Vec::new());
        for item in self.editor.items() {
            stack.push((item, 0));
            while let Some((item, depth)) = stack.pop() {
                rows.push((item, depth));
                if self.outline.unfolded.contains(&item) {
                    stack.extend(self.editor.children(item).into_iter().rev().map(|child| (child, depth + 1)));
                }
            }
        }
        rows
    }

    fn row(&mut self, ui: &mut Ui, rows: &[(Item, usize)], at: usize) {
        let ((item, depth), label) = (rows[at], self.editor.label(rows[at].0));
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ui.spacing().interact_size.y));
        let response = ui.interact(rect, egui::Id::unique(("row", item)), Sense::CLICK);
        let is_selected = self.editor.selection().contains(&item);
        if is_selected || response.contains_pointer() {
            let fill = if is_selected { ui.visuals().selection.bg_fill } else { ui.visuals().widgets.inactive.bg_fill };
            ui.painter().rect_filled(rect, 2.0, fill);
        }
        let cell = |left: f32| Rect::from_x_y_ranges(left..=left + ICON_WIDTH, rect.y_range());
        let button = |area, name| ui.interact(area, response.id.with(name), Sense::CLICK);
        let arrow = cell(rect.left() + (depth as f32 * INDENT).min(rect.width() * 0.35) - 2.0);
        if !self.editor.children(item).is_empty() {
            paint_arrow(ui.painter(), arrow, self.outline.unfolded.contains(&item));
            if button(arrow, "fold").clicked() && !self.outline.unfolded.remove(&item) {
                self.outline.unfolded.insert(item);
            }
        }
        // The scroll bar lies over the row's end.
        let [eye, lock] = [2.0, 1.0].map(|place| cell(rect.right() - 6.0 - place * ICON_WIDTH));
        let color = if self.outline.active == Some(item) { GOLD } else { PAPER };
        let color = color.gamma_multiply(if self.editor.is(item, Flag::Hidden) { 0.4 } else { 1.0 });
        let room = (eye.left() - arrow.right()).max(0.0);
        let text = WidgetText::from(&label).into_galley(ui, Some(TextWrapMode::Truncate), room, TextStyle::Button);
        let response = if text.elided { response.clone().on_hover_text(&label) } else { response.clone() };
        ui.painter().galley(Align2::LEFT_CENTER.anchor_size(arrow.right_center(), text.size()).min, text, color);

        for (flag, area, name) in [(Flag::Hidden, eye, "Hide or reveal"), (Flag::Locked, lock, "Lock or unlock")] {
            let (is_set, icon) = (self.editor.is_flagged(item, flag), button(area, name).on_hover_text(name));
            let color = if is_set { GOLD } else { PAPER.gamma_multiply(if icon.hovered() { 1.0 } else { 0.4 }) };
            (if flag == Flag::Hidden { paint_eye } else { paint_lock })(ui.painter(), area, color, is_set);
            if icon.clicked() {
                let outcome = self.editor.set_flag(&[item], flag, !is_set);
                self.check(outcome);
            }
        }
        let modifiers = ui.input(|input| input.modifiers);
        if response.double_clicked() && is_selected && modifiers.is_none() {
            self.run(Command::Fit);
        } else if response.clicked() && modifiers.command {
            self.editor.toggle(item);
        } else if response.clicked() && modifiers.shift {
            self.select_range(rows, at);
        } else if response.clicked() || (response.secondary_clicked() && !is_selected) {
            self.editor.select([item]);
        }
        response.context_menu(|ui| self.context_menu(ui));
    }

    /// From the active row, which stays so.
    fn select_range(&mut self, rows: &[(Item, usize)], to: usize) {
        let from = rows.iter().position(|row| Some(&row.0) == self.editor.selection().last()).unwrap_or(to);
        let others = (from.min(to)..=from.max(to)).filter(|at| *at != from);
        self.editor.select(others.chain([from]).map(|at| rows[at].0));
    }
}

fn paint_arrow(painter: &Painter, area: Rect, is_open: bool) {
    let along = if is_open { vec2(0.0, 3.5) } else { vec2(3.5, 0.0) };
    let corners = [along, along.rot90() * 1.2 - along, -along.rot90() * 1.2 - along].map(|it| area.center() + it);
    painter.add(Shape::convex_polygon(corners.into(), PAPER.gamma_multiply(0.7), Stroke::NONE));
}

fn paint_eye(painter: &Painter, area: Rect, color: Color32, is_shut: bool) {
    let lid = |bulge: f32| {
        let points = (-4..=4_i8).map(|step| f32::from(step) / 4.0).map(|x| vec2(x * 6.5, bulge * (1.0 - x * x)));
        painter.line(points.map(|it| area.center() + it).collect(), Stroke::new(1.2, color));
    };
    lid(4.0);
    if !is_shut {
        lid(-4.0);
        painter.circle_filled(area.center(), 2.0, color);
    }
}

fn paint_lock(painter: &Painter, area: Rect, color: Color32, is_shut: bool) {
    painter.rect_filled(Rect::from_center_size(area.center() + vec2(0.0, 2.5), vec2(9.0, 6.5)), 1.0, color);
    let (shift, shackle) = (
        if is_shut { 0.0 } else { 5.0 },
        [(-2.5, -1.0), (-2.5, -4.0), (-1.2, -5.5), (1.2, -5.5), (2.5, -4.0), (2.5, -1.0)],
    );
    painter.line(shackle.map(|(x, y)| area.center() + vec2(x + shift, y)).into(), Stroke::new(1.3, color));
}
