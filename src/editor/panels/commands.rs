//! What the menus and their keys ask for.

use std::path::PathBuf;

use super::browser::Purpose;
use crate::{
    editor::Tool,
    formats::schema::{self, LightKind},
};

#[derive(Clone)]
pub enum Command {
    New,
    Browse(Purpose),
    OpenFile(PathBuf),
    Drop(PathBuf),
    Save,
    /// Saves, and if that succeeds goes on with another command.
    SaveTo(PathBuf, Option<Box<Self>>),
    Chosen(Purpose, PathBuf),
    Leave(Exit),
    Undo,
    Redo,
    Duplicate,
    Delete,
    SelectAll,
    SelectNone,
    AddShape(schema::Shape),
    AddLight(LightKind),
    Use(Tool),
    Fit,
    Fly,
    /// Or pause.
    Play,
    Floor,
    ToCamera,
    SetCamera,
    FullScreen,
    Capture,
    Help,
}

/// How the editor was left.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Quit,
    ToGame,
}
