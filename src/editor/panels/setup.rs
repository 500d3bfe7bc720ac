//! What the program round the panels supplies, so that they need not know of a renderer or a window.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use egui::Ui;
use glam::UVec2;
use serde::{Deserialize, Serialize};

use crate::{
    editor::{Editor, Playback},
    scene::{Mesh, Picture, Scene},
};

const MAX_RECENT: usize = 12;

/// What the panels start with.
pub enum Opening {
    /// Yet to be read.
    File(PathBuf),
    Model(PathBuf, Box<Editor>, Box<Playback>),
}

/// Draws a finished picture of this size. It is called on a worker thread, and may wait.
pub type DrawPicture = Arc<dyn Fn(Scene, UVec2) -> Result<Picture, String> + Send + Sync>;

pub struct Setup {
    /// Run on each mesh that is read.
    pub prepare_mesh: fn(&mut Mesh),
    /// Has the next frame captured, and returns what to tell the user.
    pub capture_frame: fn() -> &'static str,
    pub draw_picture: DrawPicture,
    pub preferences: Preferences,
    pub quality: RadioGroup,
    /// What the picture shows.
    pub buffer: RadioGroup,
    /// Whether there is a game to go back to.
    pub has_game: bool,
}

/// What the program keeps from one run to the next.
#[derive(Clone, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Preferences {
    /// Whether a plain drag draws a box, rather than orbits.
    pub drag_selects: bool,
    /// The latest first.
    pub recent: Vec<PathBuf>,
}

impl Preferences {
    pub(super) fn note_recent(&mut self, path: &Path) {
        // TOML holds only Unicode.
        let Some(path) = std::fs::canonicalize(path).ok().filter(|path| path.to_str().is_some()) else { return };
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(MAX_RECENT);
    }
}

/// A choice in a menu. What each entry means is the program's business.
pub struct RadioGroup {
    pub labels: Vec<&'static str>,
    pub chosen: usize,
}

impl RadioGroup {
    pub(super) fn show(&mut self, ui: &mut Ui) {
        for (index, label) in self.labels.iter().enumerate() {
            ui.radio_value(&mut self.chosen, index, *label);
        }
    }
}
