//! Follows the scene's files as other programs change them. Unsaved edits are never given up unasked.

use egui::{RichText, Ui};

use super::{Desk, commands::Command, job::Task, style::GOLD};
use crate::editor::{Changes, Editor};

/// Seconds. A change counts once it has been seen twice, by when its writer should have finished.
const INTERVAL: f64 = 0.4;

#[derive(Default)]
pub struct Watch {
    looked_at: f64,
    seen: Changes,
    /// What has been acted on. A reload that failed is not tried again until there is another change.
    settled: Changes,
    asks: bool,
}

impl Desk {
    pub(super) fn see_to_disk(&mut self, now: f64) {
        if now < self.watch.looked_at + INTERVAL {
            return;
        }
        let changes = self.editor.changes_on_disk();
        self.watch.looked_at = now;
        self.watch.asks &= changes.scene.is_some();
        if std::mem::replace(&mut self.watch.seen, changes.clone()) != changes {
            return;
        }
        let before = std::mem::replace(&mut self.watch.settled, changes.clone());
        let has_new_sources = !changes.sources.is_empty() && changes.sources != before.sources;
        let has_new_scene = changes.scene.is_some() && (changes.scene != before.scene || has_new_sources);
        let with_scene = has_new_scene && !self.editor.is_modified();
        self.watch.asks |= has_new_scene && !with_scene;
        if with_scene || has_new_sources {
            self.reload(with_scene);
        }
    }

    pub(super) fn reload(&mut self, with_scene: bool) {
        let status = match with_scene && self.editor.is_modified() && self.editor.path().is_some() {
            true => "Reloaded. Ctrl+Z brings your edits back.",
            false => "Reloaded from the disk.",
        };
        let work = move |editor: &mut Editor| editor.reload(with_scene).map(|()| status.into());
        self.watch.asks &= !with_scene;
        self.start_job(Task::Reloading, work, |desk| desk.warnings.clear());
    }

    pub(super) fn conflict_bar(&mut self, ui: &mut Ui) {
        if !self.watch.asks {
            return;
        }
        egui::Panel::top("conflict").resizable(false).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new("Another program changed the file, and you have unsaved edits.").color(GOLD));
                if ui.button("Reload").on_hover_text("Undo brings your edits back").clicked() {
                    self.run(Command::Reload);
                }
                self.watch.asks &= !ui.button("Keep mine").clicked();
            });
        });
    }
}
