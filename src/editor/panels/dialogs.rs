//! What takes over the window until it is answered: questions, problems and help.

use egui::{Id, Key, Modal, Ui};
use glam::UVec2;

use super::{
    Desk,
    browser::{Browser, Purpose},
    commands::Command,
    fields::{self, pressed},
};

const HELP: [(&str, &str); 17] = [
    ("Click, double-click", "Select, or select a model's part. Shift or Ctrl adds"),
    ("Ctrl-drag", "Select by a box. B has a plain drag do it"),
    ("Right-click", "A menu for the selection"),
    ("Drag, middle-drag", "Orbit; in flight, look around"),
    ("Right-drag, Shift-drag", "Pan"),
    ("Wheel, Ctrl-middle-drag", "Zoom; in flight, change speed"),
    ("F, Home", "Zoom to fit; go to the scene's camera"),
    ("Keypad 1, 3, 7, 5", "Front, right, top, with Ctrl the opposite; orthographic"),
    ("V, or hold the right button", "Fly: W A S D, with Q down, E up and Shift faster"),
    ("1, 2, 3, T", "Move, rotate or scale by the handles; local axes"),
    ("G, R, S", "The same with the pointer. Then X, Y, Z or an amount"),
    ("Ctrl while moving", "Snap to round steps"),
    ("H, Shift+H, Alt+H", "Hide, hide all else, reveal all"),
    ("Shift+A, Shift+D, F2", "Add, duplicate and move, rename"),
    ("Esc", "Call a drag off; select nothing, to edit the world"),
    ("A number", "Drag it, or click it and type"),
    ("Drop a file", "Open it, add a model, or texture the selection"),
];

const PICTURE_SIZES: [(Option<UVec2>, &str); 4] = [
    (None, "As shown"),
    (Some(UVec2::new(1280, 720)), "1280×720"),
    (Some(UVec2::new(1920, 1080)), "1920×1080"),
    (Some(UVec2::new(3840, 2160)), "3840×2160"),
];

pub enum Dialog {
    Problem(String),
    Warnings,
    Help,
    /// The command would lose unsaved work.
    Unsaved(Command),
    Replace(String, Command),
    /// With what is to follow a save.
    Browser(Browser, Option<Box<Command>>),
}

impl Desk {
    pub(super) fn show_dialog(&mut self, context: &egui::Context) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let response = Modal::new(Id::unique(std::mem::discriminant(&dialog))).show(context, |ui| {
            ui.set_width(520.0);
            self.ask(ui, &mut dialog) || pressed(ui, Key::Escape)
        });
        if !response.inner {
            self.dialog.get_or_insert(dialog);
        }
    }

    /// Returns whether the dialog is done with.
    fn ask(&mut self, ui: &mut Ui, dialog: &mut Dialog) -> bool {
        match dialog {
            Dialog::Problem(problem) => choice(ui, "That did not work", problem, &["OK"]).is_some(),
            Dialog::Warnings => choice(ui, "Warnings", &self.warnings.join("\n\n"), &["Close"]).is_some(),
            Dialog::Help => {
                ui.heading("Controls");
                egui::Grid::new("help").spacing([18.0, 2.0]).striped(true).show(ui, |ui| {
                    for (control, effect) in HELP {
                        ui.strong(control);
                        ui.label(effect);
                        ui.end_row();
                    }
                });
                ui.button("Close").clicked() || pressed(ui, Key::Enter) || pressed(ui, Key::F1)
            }
            Dialog::Unsaved(command) => {
                let question = format!("{} has changes that are not saved.", self.name());
                let answer = choice(ui, "Save first?", &question, &["Save", "Discard", "Cancel"]);
                match answer {
                    Some(0) => self.save(Some(Box::new(command.clone()))),
                    Some(1) => self.carry_out(command.clone()),
                    _ => {}
                }
                answer.is_some()
            }
            Dialog::Replace(question, command) => {
                let answer = choice(ui, "Replace the file?", question, &["Cancel", "Replace"]);
                answer.filter(|it| *it == 1).into_iter().for_each(|_| self.carry_out(command.clone()));
                answer.is_some()
            }
            Dialog::Browser(browser, next) => {
                let (size, is_picture) = (&mut self.picture_size, matches!(browser.purpose, Purpose::Picture));
                let options = |ui: &mut Ui| {
                    if is_picture {
                        *size = fields::choice(ui, "Size", *size, &PICTURE_SIZES).unwrap_or(*size);
                    }
                };
                let Some(answer) = browser.show(ui, options) else { return false };
                let Some(path) = answer else { return true };
                let command = match browser.purpose {
                    Purpose::Save => Command::SaveTo(path.clone(), next.take()),
                    purpose => Command::Chosen(purpose, path.clone()),
                };
                match browser.purpose.writes() && path.exists() {
                    true => self.dialog = Some(Dialog::Replace(format!("{} exists already.", path.display()), command)),
                    false => self.carry_out(command),
                }
                true
            }
        }
    }
}

/// Returns which button was pressed. Enter presses the first, unless another has the focus.
fn choice(ui: &mut Ui, heading: &str, text: &str, buttons: &[&str]) -> Option<usize> {
    ui.heading(heading);
    egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| ui.label(text));
    ui.add_space(6.0);
    let clicks = ui.horizontal(|ui| buttons.iter().map(|label| ui.button(*label).clicked()).collect::<Vec<_>>());
    clicks.inner.iter().position(|is_clicked| *is_clicked).or_else(|| pressed(ui, Key::Enter).then_some(0))
}
