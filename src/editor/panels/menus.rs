//! The menus, and the keys that stand for their entries.

use egui::{Button, Event, Key, KeyboardShortcut, Modifiers, Ui};

use super::{
    Desk,
    browser::{Format, Purpose},
    commands::{Command, Exit},
    viewport::is_flight_key,
};
use crate::{
    editor::{Side, Tool},
    formats::schema::{self, LightKind},
};

#[derive(Clone, Copy, PartialEq)]
enum Shortcut {
    None,
    Key(KeyboardShortcut),
    /// A key of the numeric keypad, and whether with Ctrl.
    Keypad(char, bool),
}

/// A command with its name in the menus and its key.
struct Entry(&'static str, Command, Shortcut);

/// Entries between two separators.
type Group = &'static [Entry];

const NO_KEY: Shortcut = Shortcut::None;

const fn with(modifiers: Modifiers, key: Key) -> Shortcut {
    Shortcut::Key(KeyboardShortcut::new(modifiers, key))
}

const fn plain(key: Key) -> Shortcut {
    with(Modifiers::NONE, key)
}

const fn control(key: Key) -> Shortcut {
    with(Modifiers::COMMAND, key)
}

const fn control_shift(key: Key) -> Shortcut {
    with(Modifiers::COMMAND.plus(Modifiers::SHIFT), key)
}

const fn look(side: Side, digit: char) -> Entry {
    Entry(side.name(), Command::Look(side), Shortcut::Keypad(digit, side.is_negative))
}

const OPENING: Group = &[
    Entry("New scene", Command::New, control(Key::N)),
    Entry("Open…", Command::Browse(Purpose::Open), control(Key::O)),
];
const FILE: &[Group] = &[
    &[Entry("Reload", Command::Reload, plain(Key::F5))],
    &[
        Entry("Save", Command::Save, control(Key::S)),
        Entry("Save as…", Command::Browse(Purpose::Save), control_shift(Key::S)),
        Entry("Save a picture…", Command::Browse(Purpose::Picture), control(Key::P)),
    ],
    &[
        Entry("Export the scene as OBJ…", Command::Browse(Purpose::Export(Format::Obj)), control(Key::E)),
        Entry(
            "Export the selection as OBJ…",
            Command::Browse(Purpose::ExportSelection(Format::Obj)),
            control_shift(Key::E),
        ),
        Entry("Export the scene as GLB…", Command::Browse(Purpose::Export(Format::Glb)), NO_KEY),
        Entry("Export the selection as GLB…", Command::Browse(Purpose::ExportSelection(Format::Glb)), NO_KEY),
    ],
    &[
        Entry("Back to the game", Command::Leave(Exit::ToGame), control(Key::W)),
        Entry("Quit", Command::Leave(Exit::Quit), control(Key::Q)),
    ],
];
const COPIES: Group = &[
    Entry("Cut", Command::Cut, control(Key::X)),
    Entry("Copy", Command::Copy, control(Key::C)),
    Entry("Paste", Command::Paste, control(Key::V)),
    Entry("Duplicate", Command::Duplicate, control(Key::D)),
    Entry("Rename", Command::Rename, plain(Key::F2)),
    Entry("Delete", Command::Delete, plain(Key::Delete)),
];
const FLAGS: Group = &[
    Entry("Hide", Command::Hide, plain(Key::H)),
    Entry("Hide all else", Command::Isolate, with(Modifiers::SHIFT, Key::H)),
    Entry("Reveal all", Command::Reveal, with(Modifiers::ALT, Key::H)),
    Entry("Lock or unlock", Command::Lock, control(Key::L)),
];
const EDIT: &[Group] = &[
    &[Entry("Undo", Command::Undo, control(Key::Z)), Entry("Redo", Command::Redo, control_shift(Key::Z))],
    COPIES,
    &[
        Entry("Move with the pointer", Command::Grab(Tool::Move), plain(Key::G)),
        Entry("Rotate with the pointer", Command::Grab(Tool::Turn), plain(Key::R)),
        Entry("Scale with the pointer", Command::Grab(Tool::Scale), plain(Key::S)),
        Entry("Duplicate and move", Command::DuplicateAndMove, with(Modifiers::SHIFT, Key::D)),
    ],
    FLAGS,
    &[
        Entry("Select all", Command::SelectAll, control(Key::A)),
        Entry("Select none", Command::SelectNone, plain(Key::Escape)),
        Entry("Invert the selection", Command::InvertSelection, control_shift(Key::I)),
    ],
];
const ADD: &[Group] = &[
    &[
        Entry("Cube", Command::AddShape(schema::Shape::Cube), NO_KEY),
        Entry("Sphere", Command::AddShape(schema::Shape::Sphere), NO_KEY),
        Entry("Cylinder", Command::AddShape(schema::Shape::Cylinder), NO_KEY),
        Entry("Cone", Command::AddShape(schema::Shape::Cone), NO_KEY),
        Entry("Prism", Command::AddShape(schema::Shape::Prism), NO_KEY),
        Entry("Frustum", Command::AddShape(schema::Shape::Frustum), NO_KEY),
        Entry("Torus", Command::AddShape(schema::Shape::Torus), NO_KEY),
        Entry("Plane", Command::AddShape(schema::Shape::Plane), NO_KEY),
    ],
    &[
        Entry("Point light", Command::AddLight(LightKind::Point), NO_KEY),
        Entry("Spot light", Command::AddLight(LightKind::Spot), NO_KEY),
    ],
    &[Entry("Model…", Command::Browse(Purpose::Import), control(Key::I))],
];
const FIT: Entry = Entry("Zoom to fit", Command::Fit, plain(Key::F));
const VIEW: &[Group] = &[
    &[
        FIT,
        Entry("Go to the scene's camera", Command::ToCamera, plain(Key::Home)),
        Entry("Put the scene's camera here", Command::SetCamera, Shortcut::Keypad('0', true)),
    ],
    &[
        look(Side::FRONT, '1'),
        look(Side::FRONT.opposite(), '1'),
        look(Side::RIGHT, '3'),
        look(Side::RIGHT.opposite(), '3'),
        look(Side::TOP, '7'),
        look(Side::TOP.opposite(), '7'),
        Entry("Orthographic", Command::Orthographic, Shortcut::Keypad('5', false)),
    ],
    &[
        Entry("Grid", Command::Grid, with(Modifiers::SHIFT, Key::G)),
        Entry("Play or pause the clip", Command::Play, plain(Key::Space)),
        Entry("Full screen", Command::FullScreen, plain(Key::F11)),
        Entry("Capture in RenderDoc", Command::Capture, plain(Key::F12)),
    ],
];
const TOOLS: &[Group] = &[
    &[
        Entry("Move", Command::Use(Tool::Move), plain(Key::Num1)),
        Entry("Rotate", Command::Use(Tool::Turn), plain(Key::Num2)),
        Entry("Scale", Command::Use(Tool::Scale), plain(Key::Num3)),
        Entry("Local", Command::LocalAxes, plain(Key::T)),
    ],
    &[
        Entry("Box", Command::DragSelects, plain(Key::B)),
        Entry("Wireframe", Command::Wireframe, plain(Key::Z)),
        Entry("Fly", Command::Fly, plain(Key::V)),
        Entry("Help", Command::Help, plain(Key::F1)),
    ],
];
const CONTEXT: &[Group] = &[&[FIT, Entry("Select the whole model", Command::SelectWhole, NO_KEY)], COPIES, FLAGS];
/// Keys that no menu shows.
const OTHERS: Group = &[
    Entry("", Command::Redo, control(Key::Y)),
    Entry("", Command::Delete, plain(Key::Backspace)),
    Entry("", Command::Delete, plain(Key::X)),
    Entry("", Command::SelectAll, plain(Key::A)),
    Entry("", Command::SelectNone, with(Modifiers::ALT, Key::A)),
    Entry("", Command::AddMenu, with(Modifiers::SHIFT, Key::A)),
    Entry("", Command::Fit, Shortcut::Keypad('.', false)),
    Entry("", Command::ToCamera, Shortcut::Keypad('0', false)),
];

fn all_entries() -> impl Iterator<Item = &'static Entry> {
    [&[OPENING, OTHERS], FILE, EDIT, ADD, VIEW, TOOLS].into_iter().flatten().copied().flatten()
}

impl Desk {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui) {
        ui.add_space(2.0);
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 6.0;
            ui.menu_button("File", |ui| {
                self.entries(ui, &[OPENING]);
                let has_any = !self.setup.preferences.recent.is_empty();
                ui.add_enabled_ui(has_any, |ui| ui.menu_button("Open recent", |ui| self.recent_files(ui)));
                self.entries(ui, FILE);
            });
            ui.menu_button("Edit", |ui| self.entries(ui, EDIT));
            ui.menu_button("Add", |ui| self.add_menu(ui));
            ui.menu_button("View", |ui| {
                self.entries(ui, VIEW);
                ui.separator();
                ui.checkbox(&mut self.view.collides, "Collide in flight");
                ui.checkbox(&mut self.animates, "Animate wind and waves");
                ui.menu_button("Quality", |ui| self.setup.quality.show(ui));
            });
            ui.menu_button("Show", |ui| self.setup.buffer.show(ui));
            ui.separator();
            self.entries(ui, TOOLS);
        });
    }

    pub(super) fn add_menu(&mut self, ui: &mut Ui) {
        self.entries(ui, ADD);
    }

    pub(super) fn context_menu(&mut self, ui: &mut Ui) {
        ui.menu_button("Add", |ui| self.add_menu(ui));
        self.entries(ui, CONTEXT);
    }

    fn recent_files(&mut self, ui: &mut Ui) {
        for path in self.setup.preferences.recent.clone() {
            let [name, folder] =
                [Some(&*path), path.parent()].map(|it| it.and_then(|it| it.file_name()).unwrap_or_default());
            let button = Button::new(name.to_string_lossy()).shortcut_text(folder.to_string_lossy());
            if ui.add(button).on_hover_text(path.to_string_lossy()).clicked() {
                self.run(Command::OpenFile(path));
            }
        }
        ui.separator();
        self.entries(ui, &[&[Entry("Clear the list", Command::ForgetRecent, NO_KEY)]]);
    }

    fn entries(&mut self, ui: &mut Ui, groups: &[Group]) {
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for Entry(name, command, key) in *group {
                let key = match key {
                    Shortcut::None => String::new(),
                    Shortcut::Key(key) => ui.ctx().format_shortcut(key),
                    Shortcut::Keypad(key, control) => format!("{}Num {key}", if *control { "Ctrl+" } else { "" }),
                };
                let is_hidden = matches!(command, Command::Leave(_) | Command::SelectWhole) && !self.can(command);
                let button = Button::new(*name).shortcut_text(key).selected(self.is_on(command));
                if !is_hidden && ui.add_enabled(self.can(command), button).clicked() {
                    self.run(command.clone());
                }
            }
        }
    }

    /// Returns whether the key was taken for a command. egui cannot tell the keypad's digits from the others.
    pub fn press_keypad(&mut self, key: char, with_control: bool) -> bool {
        let is_taken = self.is_idle();
        let entry = all_entries().find(|entry| entry.2 == Shortcut::Keypad(key, with_control));
        entry.filter(|_| is_taken).into_iter().for_each(|entry| self.run(entry.1.clone()));
        is_taken
    }

    pub(super) fn see_to_shortcuts(&mut self, context: &egui::Context) {
        if egui::Popup::is_any_open(context) {
            return;
        }
        let flies = self.view.is_flying || context.input(|input| input.pointer.secondary_down());
        let command_for = |event: &Event| match event {
            Event::Cut => Some(Command::Cut),
            Event::Copy => Some(Command::Copy),
            Event::Paste(text) => Some(Command::PasteText(text.clone())),
            Event::Key { physical_key: Some(key), modifiers, .. }
                if flies && is_flight_key(*key) && !modifiers.command =>
            {
                None
            }
            Event::Key { key, pressed: true, repeat, modifiers, .. } => {
                let fits = |it: &KeyboardShortcut| {
                    // Some layouts need Shift for their digits.
                    let is_digit = it.logical_key.name().starts_with(|it: char| it.is_ascii_digit());
                    let held = Modifiers { shift: modifiers.shift && !is_digit, ..*modifiers };
                    it.logical_key == *key && held.matches_exact(it.modifiers)
                };
                let entry = all_entries().find(|entry| matches!(&entry.2, Shortcut::Key(it) if fits(it)))?;
                (!repeat || matches!(entry.1, Command::Undo | Command::Redo)).then(|| entry.1.clone())
            }
            _ => None,
        };
        let mut commands = Vec::new();
        context
            .input_mut(|input| input.events.retain(|event| command_for(event).map(|it| commands.push(it)).is_none()));
        for command in commands {
            if self.can(&command) {
                self.run(command);
            }
        }
    }
}
