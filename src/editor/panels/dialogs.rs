//! What takes over the window until it is answered: questions, problems and help.

use egui::{Id, Key, Modal, Ui};

use super::{
    Desk,
    browser::{Browser, Purpose},
    commands::Command,
    fields::pressed,
};

const HELP: [(&str, &str); 12] = [
    ("Click", "Select; with Shift or Ctrl, add to the selection"),
    ("Drag", "Orbit; in flight, look around"),
    ("Right or middle drag, Shift-drag", "Pan"),
    ("Wheel", "Zoom; in flight, change speed"),
    ("F, Home", "Zoom to fit; go to the scene's camera"),
    ("V", "Fly: W A S D, with Q down, E up and Shift faster"),
    ("1, 2, 3", "Move, rotate or scale by the handles"),
    ("Ctrl while dragging a handle", "Snap to round steps"),
    ("Esc", "Call a drag off; select nothing, to edit the sky and sun"),
    ("A number", "Drag it, or click it and type"),
    ("Drop a model or a scene", "Open it; a model joins a scene that has been worked on"),
    ("Drop a picture", "Make it the selection's texture"),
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
                egui::Grid::new("help").spacing([24.0, 4.0]).striped(true).show(ui, |ui| {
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
                let Some(answer) = browser.show(ui) else { return false };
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
