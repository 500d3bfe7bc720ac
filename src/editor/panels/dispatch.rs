//! Carries commands out, and says which can be given.

use super::{
    Desk,
    browser::Purpose,
    commands::{Command, Exit},
    dialogs::Dialog,
    floor::Floor,
};
use crate::editor::{Editor, Item, Navigator, Playback};

impl Desk {
    pub(super) fn can(&self, command: &Command) -> bool {
        match command {
            Command::Undo => self.editor.can_undo(),
            Command::Redo => self.editor.can_redo(),
            Command::Duplicate | Command::Delete | Command::SelectNone => !self.editor.selection().is_empty(),
            Command::Browse(Purpose::ExportSelection(_)) => self.has_object_selected(),
            Command::Play => !self.playback.clips().is_empty(),
            Command::Leave(Exit::ToGame) => self.setup.has_game,
            _ => true,
        }
    }

    pub(super) fn is_on(&self, command: &Command) -> bool {
        match command {
            Command::Use(tool) => *tool == self.tool,
            Command::Fly => self.view.is_flying,
            Command::Floor => self.floor.is_some(),
            _ => false,
        }
    }

    pub(super) fn has_object_selected(&self) -> bool {
        self.editor.selection().iter().any(|item| matches!(item, Item::Object(_)))
    }

    /// Asks first if it would lose unsaved work.
    pub fn run(&mut self, command: Command) {
        let discards = matches!(command, Command::New | Command::OpenFile(_) | Command::Leave(_));
        if self.job.is_some() {
            return self.after_job(command);
        }
        match discards && self.editor.is_modified() {
            true => self.dialog = Some(Dialog::Unsaved(command)),
            false => self.carry_out(command),
        }
    }

    pub(super) fn carry_out(&mut self, command: Command) {
        self.editor.end_gesture();
        self.status.clear();
        let mut outcome = Ok(());
        match command {
            Command::New => {
                self.editor = Editor::new(self.setup.prepare_mesh);
                self.begin_afresh();
            }
            Command::Browse(purpose) => self.browse(purpose, None),
            Command::OpenFile(path) => self.open(path),
            Command::Drop(path) => self.take_dropped(path),
            Command::Save => self.save(None),
            Command::SaveTo(path, next) => self.save_to(path, next),
            Command::Chosen(purpose, path) => self.take_chosen(purpose, path),
            Command::Leave(exit) => self.exit = Some(exit),
            Command::Undo => outcome = self.editor.undo(),
            Command::Redo => outcome = self.editor.redo(),
            Command::Duplicate => outcome = self.editor.duplicate(),
            Command::Delete => outcome = self.editor.delete(),
            Command::SelectAll => self.editor.select(self.editor.items()),
            Command::SelectNone => self.editor.select([]),
            Command::AddShape(shape) => outcome = self.editor.add_shape(shape, self.free_place(), self.handy_size()),
            Command::AddLight(kind) => outcome = self.editor.add_light(kind, self.place_in_view(), self.handy_size()),
            Command::Use(tool) => self.tool = tool,
            Command::Fit => self.fit(),
            Command::Fly => self.view.is_flying ^= true,
            Command::Play => self.playback.toggle(),
            Command::Floor => self.floor = self.floor.is_none().then(|| self.floor_under_all()).flatten(),
            Command::ToCamera => self.view.camera = self.editor.scene().camera,
            Command::SetCamera => outcome = self.editor.set_camera(&self.view.camera),
            Command::FullScreen => self.toggles_full_screen = true,
            Command::Capture => self.status = (self.setup.capture_frame)().into(),
            Command::Help => self.dialog = Some(Dialog::Help),
        }
        self.editor.end_gesture();
        self.check(outcome);
    }

    fn fit(&mut self) {
        let aspect = self.aspect();
        self.editor.subject().into_iter().for_each(|bounds| self.view.frame(bounds, aspect));
    }

    pub(super) fn floor_under_all(&self) -> Option<Floor> {
        let objects: Vec<_> = self.editor.items().filter(|item| matches!(item, Item::Object(_))).collect();
        self.editor.bounds_of(&objects).map(Floor::under)
    }

    pub(super) fn begin_afresh(&mut self) {
        (self.view, self.floor, self.material) = (Navigator::new(self.editor.scene().camera), None, None);
        self.playback = Playback::default();
        self.warnings.clear();
    }
}
