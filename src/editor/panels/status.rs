//! The line at the bottom: a hint or the latest news, warnings, and the size of the scene.

use egui::{Align, Layout, RichText, Ui};

use super::{Desk, dialogs::Dialog, fields::short, style::GOLD};
use crate::editor::Grid;

impl Desk {
    pub(super) fn status_bar(&mut self, ui: &mut Ui) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let solids = self.editor.scene().scenery.iter().filter(|part| !part.mesh.is_backdrop);
            let triangles: usize = solids.map(|part| part.mesh.triangles.len()).sum();
            let square = self.grid.as_ref().map(|_| format!("grid {} m   ", short(Grid::square(&self.view).into())));
            ui.label(format!("{}{} triangles", square.unwrap_or_default(), indicatif::HumanCount(triangles as u64)));
            let warnings = match self.warnings.len() {
                1 => "1 warning".into(),
                count => format!("{count} warnings"),
            };
            if !self.warnings.is_empty() && ui.button(RichText::new(warnings).color(GOLD)).clicked() {
                self.dialog = Some(Dialog::Warnings);
            }
            let hint = match (self.status.as_str(), self.view.is_flying) {
                ("", true) => {
                    "W A S D fly, Q down, E up, Shift faster. Drag looks around; the wheel sets the speed. V lands."
                }
                ("", false) if self.editor.items().next().is_none() => {
                    "Add shapes and lights from the Add menu, or drop a glTF or OBJ model on this window."
                }
                ("", false) if self.setup.preferences.drag_selects => {
                    "Click or drag selects. Middle-drag or Alt-drag orbits, right-drag pans, the wheel zooms, F fits."
                }
                ("", false) => {
                    "Click selects, Ctrl-drag by a box. Drag orbits, right-drag pans, the wheel zooms, F fits."
                }
                (status, _) => status,
            };
            let hint = self.viewport.drag.as_ref().map_or(hint.into(), |drag| drag.hint());
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(egui::Label::new(hint).truncate()));
        });
    }
}
