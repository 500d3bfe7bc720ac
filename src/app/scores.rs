//! The player's best results. The field names are a file format.

use serde::{Deserialize, Serialize};

use super::storage::Stored;
use crate::game::Game;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scores {
    pub sky_run: u32,
    /// In seconds, as is the story.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lap: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub story: Option<f64>,
}

impl Scores {
    /// The better of these and of what has been done in `game`.
    pub fn with(self, game: &Game) -> Self {
        let quicker = |best: Option<f64>, seconds: Option<f32>| {
            best.into_iter().chain(seconds.map(|it| (f64::from(it) * 100.0).round() / 100.0)).reduce(f64::min)
        };
        Self {
            sky_run: self.sky_run.max(game.score().unwrap_or(0)),
            lap: quicker(self.lap, game.best_lap()),
            story: quicker(self.story, game.winning_seconds()),
        }
    }
}

impl Stored for Scores {
    const FILE_NAME: &str = "scores.toml";
    const VERSION: i64 = 1;

    fn check(&self) -> Result<(), String> {
        let is_sound = self.lap.into_iter().chain(self.story).all(|seconds| seconds > 0.0 && seconds.is_finite());
        is_sound.then_some(()).ok_or_else(|| "a time must be above zero".into())
    }
}
