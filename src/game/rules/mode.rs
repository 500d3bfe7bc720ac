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
    /// Left out, the story begins with the waking.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bookmark: Option<Bookmark>,
}

/// Where the player was.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Bookmark {
    /// X and Z, and the heading in degrees from X toward Z.
    pub place: [f64; 2],
    pub heading: f64,
    /// The trial that they were bound for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub goal: Option<String>,
    /// In flight, how many they had passed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rings: Option<usize>,
    /// How long the story has taken so far, if that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<u32>,
}

impl Progress {
    pub const fn fresh(seed: u64) -> Self {
        Self { seed, solved: Vec::new(), bookmark: None }
    }

    /// A name among the solved that is no trial of this game.
    pub fn unknown_trial(&self) -> Option<&String> {
        self.solved.iter().find(|name| !Trial::exists(name))
    }
}
