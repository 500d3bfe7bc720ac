//! Saves the story's progress and the best results as they change.

use super::{
    errands::Errands,
    scores::Scores,
    storage::{self, Folders, Stored},
};
use crate::game::{Game, Progress, TICKS_PER_SECOND};

/// Between two saves of where the player is. A trial won is saved at once.
const INTERVAL: u64 = 15 * TICKS_PER_SECOND as u64;

pub struct Autosave {
    /// What is on the disk, or on its way there.
    saved: Progress,
    latest: Progress,
    scores: Scores,
    folders: Folders,
    errands: Errands,
}

impl Autosave {
    pub fn new(saved: Progress, scores: Scores, folders: Folders, errands: Errands) -> Self {
        Self { latest: saved.clone(), saved, scores, folders, errands }
    }

    pub fn observe(&mut self, game: &Game, is_paused: bool) {
        // A game that has only been looked at behind the title is as it was loaded.
        if let Some(progress) = game.progress().filter(|it| game.ticks() > 0 || it.seed != self.saved.seed) {
            self.latest = progress;
        }
        let is_news = (self.latest.seed, &self.latest.solved) != (self.saved.seed, &self.saved.solved);
        if is_news || is_paused || game.ticks().is_multiple_of(INTERVAL) {
            self.save_progress();
        }
        if self.scores.with(game) != self.scores {
            self.scores = self.scores.with(game);
            self.save(self.scores);
        }
    }

    fn save_progress(&mut self) {
        if self.latest != self.saved {
            self.saved = self.latest.clone();
            self.save(self.saved.clone());
        }
    }

    fn save(&self, value: impl Stored + Send + 'static) {
        let folder = self.folders.progress.clone();
        self.errands.run(move || storage::save(&folder, &value));
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.save_progress();
        }
    }
}
