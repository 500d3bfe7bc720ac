//! The menu bar, and the keys that stand for its entries.

use egui::{Button, Key, KeyboardShortcut, Modifiers, Ui};

use super::{
    Desk,
    browser::{Format, Purpose},
    commands::{Command, Exit},
};
use crate::{
    editor::Tool,
    formats::schema::{self, LightKind},
};

/// A command with its name in the menus and its key.
struct Entry(&'static str, Command, Option<KeyboardShortcut>);

const fn plain(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::NONE, key))
}

const fn control(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND, key))
}

const fn shifted(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key))
}

const FILE: &[Entry] = &[
    Entry("New scene", Command::New, control(Key::N)),
    Entry("Open…", Command::Browse(Purpose::Open), control(Key::O)),
    Entry("Save", Command::Save, control(Key::S)),
    Entry("Save as…", Command::Browse(Purpose::Save), shifted(Key::S)),
    Entry("Export the scene as OBJ…", Command::Browse(Purpose::Export(Format::Obj)), control(Key::E)),
    Entry("Export the selection as OBJ…", Command::Browse(Purpose::ExportSelection(Format::Obj)), shifted(Key::E)),
    Entry("Export the scene as GLB…", Command::Browse(Purpose::Export(Format::Glb)), None),
    Entry("Export the selection as GLB…", Command::Browse(Purpose::ExportSelection(Format::Glb)), None),
    Entry("Back to the game", Command::Leave(Exit::ToGame), control(Key::W)),
    Entry("Quit", Command::Leave(Exit::Quit), control(Key::Q)),
];
const EDIT: &[Entry] = &[
    Entry("Undo", Command::Undo, control(Key::Z)),
    Entry("Redo", Command::Redo, shifted(Key::Z)),
    Entry("Duplicate", Command::Duplicate, control(Key::D)),
    Entry("Delete", Command::Delete, plain(Key::Delete)),
    Entry("Select all", Command::SelectAll, control(Key::A)),
    Entry("Select none", Command::SelectNone, plain(Key::Escape)),
];
const ADD: &[Entry] = &[
    Entry("Cube", Command::AddShape(schema::Shape::Cube), None),
    Entry("Sphere", Command::AddShape(schema::Shape::Sphere), None),
    Entry("Cylinder", Command::AddShape(schema::Shape::Cylinder), None),
    Entry("Cone", Command::AddShape(schema::Shape::Cone), None),
    Entry("Prism", Command::AddShape(schema::Shape::Prism), None),
    Entry("Frustum", Command::AddShape(schema::Shape::Frustum), None),
    Entry("Torus", Command::AddShape(schema::Shape::Torus), None),
    Entry("Plane", Command::AddShape(schema::Shape::Plane), None),
    Entry("Point light", Command::AddLight(LightKind::Point), None),
    Entry("Spot light", Command::AddLight(LightKind::Spot), None),
    Entry("Model…", Command::Browse(Purpose::Import), control(Key::I)),
];
const VIEW: &[Entry] = &[
    Entry("Zoom to fit", Command::Fit, plain(Key::F)),
    Entry("Go to the scene's camera", Command::ToCamera, plain(Key::Home)),
    Entry("Put the scene's camera here", Command::SetCamera, None),
    Entry("Play or pause the clip", Command::Play, plain(Key::Space)),
    Entry("Ruled floor", Command::Floor, plain(Key::G)),
    Entry("Full screen", Command::FullScreen, plain(Key::F11)),
    Entry("Capture in RenderDoc", Command::Capture, plain(Key::F12)),
];
const TOOLS: &[Entry] = &[
    Entry("Move", Command::Use(Tool::Move), plain(Key::Num1)),
    Entry("Rotate", Command::Use(Tool::Turn), plain(Key::Num2)),
    Entry("Scale", Command::Use(Tool::Scale), plain(Key::Num3)),
    Entry("Fly", Command::Fly, plain(Key::V)),
    Entry("Help", Command::Help, plain(Key::F1)),
];
const OTHER_KEYS: &[Entry] =
    &[Entry("Redo", Command::Redo, control(Key::Y)), Entry("Delete", Command::Delete, plain(Key::Backspace))];

impl Desk {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui) {
        ui.add_space(2.0);
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 6.0;
            for (name, entries) in [("File", FILE), ("Edit", EDIT), ("Add", ADD)] {
                ui.menu_button(name, |ui| self.entries(ui, entries));
            }
            ui.menu_button("View", |ui| {
                self.entries(ui, VIEW);
                ui.separator();
                ui.checkbox(&mut self.view.collides, "Collide in flight");
                ui.checkbox(&mut self.animates, "Animate wind and waves");
                ui.separator();
                self.setup.quality.show(ui);
            });
            ui.menu_button("Show", |ui| self.setup.buffer.show(ui));
            ui.separator();
            self.entries(ui, TOOLS);
        });
    }

    fn entries(&mut self, ui: &mut Ui, entries: &[Entry]) {
        for Entry(name, command, key) in entries {
            let key = key.map(|key| ui.ctx().format_shortcut(&key)).unwrap_or_default();
            let is_hidden = matches!(command, Command::Leave(_)) && !self.can(command);
            let button = Button::new(*name).shortcut_text(key).selected(self.is_on(command));
            if !is_hidden && ui.add_enabled(self.can(command), button).clicked() {
                self.run(command.clone());
            }
        }
    }

    pub(super) fn see_to_shortcuts(&mut self, context: &egui::Context) {
        let entries = [FILE, EDIT, ADD, VIEW, TOOLS, OTHER_KEYS].into_iter().flatten();
        let mut keyed: Vec<_> = entries.filter_map(|Entry(_, command, key)| Some((key.as_ref()?, command))).collect();
        // egui lets a shortcut without Shift take a press with it.
        keyed.sort_by_key(|(key, _)| !key.modifiers.shift);
        for (key, command) in keyed.into_iter().filter(|_| !egui::Popup::is_any_open(context)) {
            if context.input_mut(|input| input.consume_shortcut(key)) && self.can(command) {
                self.run(command.clone());
            }
        }
    }
}
