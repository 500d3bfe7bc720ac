//! What the menus and their keys ask for.

use std::path::PathBuf;

use super::browser::Purpose;
use crate::{
    editor::{Side, Tool},
    formats::schema::{self, LightKind},
};

#[derive(Clone)]
pub enum Command {
    New,
    Browse(Purpose),
    OpenFile(PathBuf),
    ForgetRecent,
    Reload,
    Drop(PathBuf),
    Save,
    /// Saves, and if that succeeds goes on with another command.
    SaveTo(PathBuf, Option<Box<Self>>),
    Chosen(Purpose, PathBuf),
    Leave(Exit),
    Undo,
    Redo,
    Cut,
    Copy,
    /// Asks the window for the clipboard's text, which comes back as `PasteText`.
    Paste,
    PasteText(String),
    Duplicate,
    DuplicateAndMove,
    Delete,
    Rename,
    Hide,
    Isolate,
    Reveal,
    /// Or unlock.
    Lock,
    SelectAll,
    SelectNone,
    InvertSelection,
    /// The model that a part is of.
    SelectWhole,
    AddMenu,
    AddShape(schema::Shape),
    AddLight(LightKind),
    Use(Tool),
    /// Has the selection follow the pointer until a click.
    Grab(Tool),
    LocalAxes,
    DragSelects,
    Fit,
    Look(Side),
    Orthographic,
    Wireframe,
    Fly,
    /// Or pause.
    Play,
    Grid,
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
