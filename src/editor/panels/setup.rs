//! What the program round the panels supplies, so that they need not know of a renderer or a window.

use std::path::PathBuf;

use egui::Ui;

use crate::{
    editor::{Editor, Playback},
    scene::Mesh,
};

/// What the panels start with.
pub enum Opening {
    /// Yet to be read.
    File(PathBuf),
    Model(Box<Editor>, Box<Playback>),
}

pub struct Setup {
    /// Run on each mesh that is read.
    pub prepare_mesh: fn(&mut Mesh),
    /// Has the next frame captured, and returns what to tell the user.
    pub capture_frame: fn() -> &'static str,
    pub quality: RadioGroup,
    /// What the picture shows.
    pub buffer: RadioGroup,
    /// Whether there is a game to go back to.
    pub has_game: bool,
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
