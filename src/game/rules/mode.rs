//! How a game begins. Saves and replays store these, so their names are a file format.

use super::trials::Trial;

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Mode {
    #[default]
    Story,
    Drive,
    SkyRun,
}

/// The seed, and all else that is kept of a story between launches.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Progress {
    pub seed: u64,
    /// The names of the trials that have been won.
    pub solved: Vec<String>,
}

impl Progress {
    /// A name among the solved that is no trial of this game.
    pub fn unknown_trial(&self) -> Option<&String> {
        self.solved.iter().find(|name| !Trial::exists(name))
    }
}
