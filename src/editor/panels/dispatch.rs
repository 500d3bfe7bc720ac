//! Carries commands out, and says which can be given.

use glam::Vec3;

use super::{
    Desk,
    browser::Purpose,
    commands::{Command, Exit},
    dialogs::Dialog,
    surroundings::Page,
};
use crate::{
    editor::{Editor, Flag, Item, Navigator, Playback, Tool},
    formats::Error,
    scene::Bounds,
};

impl Desk {
    pub(super) fn can(&self, command: &Command) -> bool {
        let selection = self.editor.selection();
        match command {
            Command::Undo => self.editor.can_undo(),
            Command::Redo => self.editor.can_redo(),
            Command::Copy | Command::Duplicate | Command::DuplicateAndMove | Command::SelectNone => {
                !selection.is_empty()
            }
            Command::Hide | Command::Lock => !selection.is_empty(),
            Command::Cut | Command::Delete | Command::Grab(_) => {
                selection.iter().any(|it| !self.editor.is(*it, Flag::Locked))
            }
            Command::Rename => selection.last().is_some_and(|it| !matches!(it, Item::Part(..))),
            Command::SelectWhole => selection.iter().any(|it| matches!(it, Item::Part(..))),
            Command::Isolate | Command::Browse(Purpose::ExportSelection(_)) => self.has_object_selected(),
            Command::Play => !self.playback.clips().is_empty(),
            Command::Leave(Exit::ToGame) => self.setup.has_game,
            _ => true,
        }
    }

    pub(super) fn is_on(&self, command: &Command) -> bool {
        match command {
            Command::Use(tool) => *tool == self.tool,
            Command::LocalAxes => self.has_local_axes,
            Command::DragSelects => self.setup.preferences.drag_selects,
            Command::Orthographic => self.view.is_orthographic(),
            Command::Wireframe => self.wireframe.is_some(),
            Command::Fly => self.view.is_flying,
            Command::Grid => self.grid.is_some(),
            _ => false,
        }
    }

    pub(super) fn has_object_selected(&self) -> bool {
        self.editor.selection().iter().any(|item| item.object().is_some())
    }

    /// Asks first if it would lose unsaved work.
    pub fn run(&mut self, command: Command) {
        let discards = matches!(command, Command::New | Command::OpenFile(_) | Command::Leave(_));
        if self.job.is_some() {
            return self.after_job(command);
        }
        self.viewport.let_go();
        match discards && self.editor.is_modified() {
            true => self.dialog = Some(Dialog::Unsaved(command)),
            false => self.carry_out(command),
        }
    }

    pub(super) fn carry_out(&mut self, command: Command) {
        self.editor.end_gesture();
        self.status.clear();
        let (mut outcome, selection) = (Ok(()), self.editor.selection().to_vec());
        match command {
            Command::New => {
                self.editor = Editor::new(self.setup.prepare_mesh);
                self.begin_afresh();
            }
            Command::Browse(purpose) => self.browse(purpose, None),
            Command::OpenFile(path) => self.open(path),
            Command::ForgetRecent => self.setup.preferences.recent.clear(),
            Command::Reload => self.reload(true),
            Command::Drop(path) => self.take_dropped(path),
            Command::Save => self.save(None),
            Command::SaveTo(path, next) => self.save_to(path, next),
            Command::Chosen(purpose, path) => self.take_chosen(purpose, path),
            Command::Leave(exit) => self.exit = Some(exit),
            Command::Undo => outcome = self.editor.undo(),
            Command::Redo => outcome = self.editor.redo(),
            Command::Cut => outcome = self.copy().and_then(|()| self.editor.delete()),
            Command::Copy => outcome = self.copy(),
            Command::Paste => self.wants_clipboard = true,
            Command::PasteText(text) => self.paste(text),
            Command::Duplicate => outcome = self.editor.duplicate(true),
            Command::DuplicateAndMove => {
                outcome = self.editor.duplicate(false);
                self.grab(Tool::Move);
            }
            Command::Delete => {
                if selection.iter().any(|item| matches!(item, Item::Part(..))) {
                    self.status = "A model's parts are hidden, not deleted. Alt+H reveals them.".into();
                }
                outcome = self.editor.delete();
            }
            Command::Rename => self.is_renaming = true,
            Command::Hide => {
                outcome = self.editor.set_flag(&selection, Flag::Hidden, true);
                self.editor.select([]);
            }
            Command::Isolate => {
                outcome = self.editor.set_flag(&self.editor.all_but(&self.editor.outermost()), Flag::Hidden, true)
            }
            Command::Reveal => outcome = self.editor.reveal_all(),
            Command::Lock => {
                let locks = selection.iter().any(|item| !self.editor.is_flagged(*item, Flag::Locked));
                outcome = self.editor.set_flag(&selection, Flag::Locked, locks);
            }
            Command::SelectAll => self.select_all_but(&[]),
            Command::SelectNone => self.editor.select([]),
            Command::InvertSelection => self.select_all_but(&selection),
            Command::SelectWhole => self.editor.select(selection.into_iter().map(Item::whole)),
            Command::AddMenu => self.viewport.opens_add_menu = true,
            Command::AddShape(shape) => {
                let size = self.view.handy_size();
                outcome = self.editor.add_shape(shape, self.editor.free_place(&self.view, size), size);
            }
            Command::AddLight(kind) => outcome = self.editor.add_light(kind, self.editor.light_place(&self.view)),
            Command::Use(tool) => self.tool = tool,
            Command::Grab(tool) => self.grab(tool),
            Command::LocalAxes => self.has_local_axes ^= true,
            Command::DragSelects => self.setup.preferences.drag_selects ^= true,
            Command::Fit => {
                let origin = Bounds { min: Vec3::new(-2.0, 0.0, -2.0), max: Vec3::new(2.0, 1.0, 2.0) };
                self.view.frame(self.editor.subject().unwrap_or(origin), self.aspect());
            }
            Command::Look(side) => self.view.look_from(side),
            Command::Orthographic => self.view.set_orthographic(!self.view.is_orthographic()),
            Command::Wireframe => self.wireframe = self.wireframe.is_none().then(Default::default),
            Command::Fly => {
                if self.view.is_orthographic() {
                    self.view.set_orthographic(false);
                }
                self.view.is_flying ^= true;
            }
            Command::Play => self.playback.toggle(),
            Command::Grid => self.grid = self.grid.is_none().then(Default::default),
            Command::ToCamera => self.view.go_to(self.editor.scene().camera),
            Command::SetCamera => outcome = self.editor.set_camera(&self.view.shown(&self.editor)),
            Command::FullScreen => self.toggles_full_screen = true,
            Command::Capture => self.status = (self.setup.capture_frame)().into(),
            Command::Help => self.dialog = Some(Dialog::Help),
        }
        self.editor.end_gesture();
        self.check(outcome);
    }

    fn copy(&mut self) -> Result<(), Error> {
        self.copied = Some(self.editor.copy()?);
        self.status = "Copied. Ctrl+V pastes it here, in another scene or in a text editor.".into();
        Ok(())
    }

    fn select_all_but(&mut self, left_out: &[Item]) {
        let left_out: foldhash::HashSet<_> = left_out.iter().map(|item| item.whole()).collect();
        let is_free = |item: &Item| [Flag::Hidden, Flag::Locked].iter().all(|flag| !self.editor.is(*item, *flag));
        self.editor.select(self.editor.items().filter(|it| is_free(it) && !left_out.contains(it)).collect::<Vec<_>>());
    }

    pub(super) fn begin_afresh(&mut self) {
        (self.view, self.playback) = (Navigator::new(self.editor.scene().camera), Playback::default());
        (self.material, self.outline, self.watch) = Default::default();
        // Another's scene may have a ground of its own, and is shown as it would be rendered.
        let is_studio = self.editor.path().is_none() || self.editor.document().file.floor.is_some();
        (self.grid, self.page) = (is_studio.then(Default::default), Page::World);
        self.warnings.clear();
    }
}
