//! What takes over the window for a while: questions, problems, and work on another thread.

use std::{
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use egui::{Id, Key, Modal, Modifiers, ProgressBar, Ui};

use super::{
    Desk,
    browser::{Browser, Purpose},
    commands::Command,
};
use crate::{
    app::join,
    editor::Editor,
    formats::{Error, Progress},
};

/// Work that ends sooner shows no dialog, which would only flash.
const PATIENCE: Duration = Duration::from_millis(150);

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

pub struct Job {
    verb: &'static str,
    started: Instant,
    progress: Progress,
    thread: JoinHandle<Result<(Editor, String), Error>>,
    on_success: Box<dyn FnOnce(&mut Desk)>,
    /// Asked for meanwhile, by closing the window.
    next: Option<Command>,
}

impl Job {
    fn only_reads(&self) -> bool {
        !matches!(self.verb, "Saving" | "Exporting")
    }
}

impl Desk {
    /// Does `work` on a copy of the editor, which takes its place on success. It returns a line for the status bar.
    pub(super) fn start_job(
        &mut self,
        verb: &'static str,
        work: impl FnOnce(&mut Editor) -> Result<String, Error> + Send + 'static,
        on_success: impl FnOnce(&mut Self) + 'static,
    ) {
        let (mut editor, progress) = (self.editor.clone(), Progress::default());
        editor.watch(progress.clone());
        match thread::Builder::new()
            .name("files".into())
            .spawn(move || work(&mut editor).map(|status| (editor, status)))
        {
            Ok(thread) => {
                let on_success = Box::new(on_success);
                self.job = Some(Job { verb, started: Instant::now(), progress, thread, on_success, next: None });
            }
            Err(error) => self.complain(format!("{verb} could not be started: {error}")),
        }
    }

    /// Reading is given up for the command, and writing is waited for.
    pub(super) fn after_job(&mut self, command: Command) {
        match self.job.take_if(|job| job.only_reads()) {
            Some(job) => (job.progress.cancel(), self.run(command)).1,
            None => self.job.iter_mut().for_each(|job| job.next = Some(command.clone())),
        }
    }

    pub(super) fn see_to_job(&mut self, context: &egui::Context) {
        if let Some(Job { thread, on_success, next, .. }) = self.job.take_if(|job| job.thread.is_finished()) {
            match join(thread).and_then(|outcome| Ok(outcome?)) {
                Ok((mut editor, status)) => {
                    let warnings = editor.take_warnings();
                    editor.watch(Progress::default());
                    (self.editor, self.status) = (editor, status);
                    on_success(self);
                    self.warnings.extend(warnings);
                    next.into_iter().for_each(|next| self.run(next));
                }
                Err(error) => self.complain(format!("{error:#}")),
            }
        }
        let Some(job) = &self.job else { return };
        context.request_repaint_after(Duration::from_millis(30));
        let (state, is_slow) = (job.progress.state(), job.started.elapsed() > PATIENCE);
        // Even unseen it keeps input from the editor, whose changes would be lost.
        let modal = Modal::new(Id::unique("job"));
        let modal =
            if is_slow { modal } else { modal.frame(egui::Frame::NONE).backdrop_color(egui::Color32::TRANSPARENT) };
        let is_cancelled = modal.show(context, |ui| {
            is_slow && {
                ui.set_width(380.0);
                ui.heading(format!("{} {}", job.verb, state.file));
                ui.add(ProgressBar::new(state.share).text(format!("{} s", job.started.elapsed().as_secs())));
                job.only_reads() && (ui.button("Cancel").clicked() || pressed(ui, Key::Escape))
            }
        });
        if is_cancelled.inner {
            self.job.take().into_iter().for_each(|job| job.progress.cancel());
        }
    }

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
                egui::Grid::new("help").striped(true).show(ui, |ui| {
                    for (control, effect) in HELP {
                        ui.strong(control);
                        ui.label(effect);
                        ui.end_row();
                    }
                });
                ui.button("Close").clicked() || pressed(ui, Key::Enter)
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

pub(super) fn pressed(ui: &Ui, key: Key) -> bool {
    ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
}

/// Returns which button was pressed. Enter presses the first, unless another has the focus.
fn choice(ui: &mut Ui, heading: &str, text: &str, buttons: &[&str]) -> Option<usize> {
    ui.heading(heading);
    egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| ui.label(text));
    ui.add_space(6.0);
    let clicks = ui.horizontal(|ui| buttons.iter().map(|label| ui.button(*label).clicked()).collect::<Vec<_>>());
    clicks.inner.iter().position(|is_clicked| *is_clicked).or_else(|| pressed(ui, Key::Enter).then_some(0))
}
