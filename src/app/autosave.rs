//! Saves the story's progress and the sky run's best score as they change.

use serde::{Deserialize, Serialize};

use super::{
    errands::Errands,
    storage::{self, Folders, Stored},
};
use crate::game::{Game, Progress};

/// The field names are a file format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scores {
    pub sky_run: u32,
}

impl Stored for Scores {
    const FILE_NAME: &str = "scores.toml";
    const VERSION: i64 = 1;
}

pub struct Autosave {
    /// What is on the disk, or on its way there.
    pub progress: Progress,
    pub scores: Scores,
    pub folders: Folders,
    pub errands: Errands,
}

impl Autosave {
    pub fn observe(&mut self, game: &Game) {
        if let Some(progress) = game.progress().filter(|progress| *progress != self.progress) {
            self.progress = progress.clone();
            self.save(progress);
        }
        if let Some(sky_run) = game.score().filter(|score| *score > self.scores.sky_run) {
            self.scores = Scores { sky_run };
            self.save(self.scores);
        }
    }

    fn save(&self, value: impl Stored + Send + 'static) {
        let folder = self.folders.progress.clone();
        self.errands.run(move || storage::save(&folder, &value));
    }
}
