//! Slow work on another thread, and the dialog that shows how far it has come.

use std::{
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use egui::{Id, Key, Modal, ProgressBar};

use super::{Desk, commands::Command, fields::pressed};
use crate::{
    editor::Editor,
    formats::{Error, Progress},
};

/// Work that ends sooner shows no dialog, which would only flash.
pub const PATIENCE: Duration = Duration::from_millis(150);

/// The user is shown these names.
#[derive(Clone, Copy, Debug)]
pub enum Task {
    Opening,
    Reading,
    Reloading,
    Drawing,
    Saving,
    Exporting,
}

pub struct Job {
    task: Task,
    started: Instant,
    progress: Progress,
    thread: JoinHandle<Result<(Editor, String), Error>>,
    on_success: Box<dyn FnOnce(&mut Desk)>,
    /// Asked for meanwhile, by closing the window.
    next: Option<Command>,
}

impl Job {
    fn only_reads(&self) -> bool {
        matches!(self.task, Task::Opening | Task::Reading | Task::Reloading)
    }
}

/// A panic is a problem like any other, so that it takes no unsaved work with it.
fn outcome_of<T>(thread: JoinHandle<Result<T, Error>>) -> Result<T, String> {
    let outcome = thread.join().map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("the files thread panicked: {}", message.unwrap_or("no message"))
    })?;
    outcome.map_err(|error| error.to_string())
}

impl Desk {
    /// Does `work` on a copy of the editor, which takes its place on success. It returns a line for the status bar.
    pub(super) fn start_job(
        &mut self,
        task: Task,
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
                self.job = Some(Job { task, started: Instant::now(), progress, thread, on_success, next: None });
            }
            Err(error) => self.complain(format!("{task:?} could not be started: {error}")),
        }
    }

    /// Reading is given up for the command, and writing is waited for.
    pub(super) fn after_job(&mut self, command: Command) {
        match self.job.take_if(|job| job.only_reads()) {
            Some(job) => {
                job.progress.cancel();
                self.run(command);
            }
            None => self.job.iter_mut().for_each(|job| job.next = Some(command.clone())),
        }
    }

    pub(super) fn see_to_job(&mut self, context: &egui::Context) {
        if let Some(Job { task, thread, on_success, next, .. }) = self.job.take_if(|job| job.thread.is_finished()) {
            match outcome_of(thread) {
                Ok((mut editor, status)) => {
                    let warnings = editor.take_warnings();
                    editor.watch(Progress::default());
                    (self.editor, self.status) = (editor, status);
                    on_success(self);
                    self.warnings.extend(warnings);
                    next.into_iter().for_each(|next| self.run(next));
                }
                // The user is at work in another program, and will see this on coming back.
                Err(problem) if matches!(task, Task::Reloading) => {
                    self.status = format!("Not reloaded: {problem}");
                    self.warnings.push(problem);
                }
                Err(problem) => self.complain(problem),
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
                ui.heading(format!("{:?} {}", job.task, state.file));
                ui.add(ProgressBar::new(state.share).text(format!("{} s", job.started.elapsed().as_secs())));
                job.only_reads() && (ui.button("Cancel").clicked() || pressed(ui, Key::Escape))
            }
        });
        if is_cancelled.inner {
            self.job.take().into_iter().for_each(|job| job.progress.cancel());
        }
    }
}
