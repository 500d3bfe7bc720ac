//! The line at the bottom: a hint or the latest news, warnings, and the size of the scene.

use egui::{Align, Layout, RichText, Ui};

use super::{Desk, dialogs::Dialog, style::GOLD};

impl Desk {
    pub(super) fn status_bar(&mut self, ui: &mut Ui) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let triangles: usize = self.editor.scene().scenery.iter().map(|part| part.mesh.triangles.len()).sum();
            let ruling = self.floor.as_ref().map(|floor| format!("squares of {}   ", floor.square)).unwrap_or_default();
            ui.label(format!("{ruling}{} triangles", indicatif::HumanCount(triangles as u64)));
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
                ("", false)
                    if !self.editor.can_undo() && self.editor.subject().is_some_and(|it| it.min.y == it.max.y) =>
                {
                    "Add shapes and lights from the Add menu, or drop a glTF or OBJ model on this window."
                }
                ("", false) => "Click selects. Drag orbits, right drag pans, the wheel zooms, F fits.",
                (status, _) => status,
            };
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(egui::Label::new(hint).truncate()));
        });
    }
}
