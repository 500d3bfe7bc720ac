//! The menus at the top, the list at the left and the line at the bottom.

use egui::{Align, Button, Layout, Response, RichText, Ui};

use super::{
    Desk,
    commands::{ADD, EDIT, Entry, FILE, TOOLS, VIEW},
    dialogs::Dialog,
};
use crate::{
    app::ui::GOLD,
    editor::Item,
    render::{Quality, Show},
};

const BUFFERS: [(Option<Show>, &str); 7] = [
    (None, "Picture"),
    (Some(Show::Albedo), "Albedo"),
    (Some(Show::Normal), "Normals"),
    (Some(Show::Depth), "Depth"),
    (Some(Show::Shadow), "Shadow"),
    (Some(Show::Layers), "Translucent layers"),
    (Some(Show::Sand), "Footprints"),
];

/// One line of a list, as wide as the list.
pub(super) fn row(ui: &mut Ui, is_selected: bool, text: RichText) -> Response {
    ui.with_layout(Layout::top_down_justified(Align::LEFT), |ui| {
        ui.add(Button::selectable(is_selected, text).truncate())
    })
    .inner
}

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
                ui.checkbox(&mut self.clock.1, "Animate wind and waves");
                ui.separator();
                for quality in [Quality::Low, Quality::Medium, Quality::High] {
                    ui.radio_value(&mut self.quality, quality, format!("{quality:?} quality"));
                }
            });
            ui.menu_button("Show", |ui| {
                BUFFERS.into_iter().for_each(|(show, name)| drop(ui.radio_value(&mut self.show, show, name)))
            });
            ui.separator();
            self.entries(ui, TOOLS);
        });
    }

    fn entries(&mut self, ui: &mut Ui, entries: &[Entry]) {
        for Entry(name, command, key) in entries {
            let key = key.map(|key| ui.ctx().format_shortcut(&key)).unwrap_or_default();
            let is_hidden = matches!(command, super::Command::Leave(_)) && !self.can(command);
            let button = Button::new(*name).shortcut_text(key).selected(self.is_on(command));
            if !is_hidden && ui.add_enabled(self.can(command), button).clicked() {
                self.run(command.clone());
            }
        }
    }

    pub(super) fn outline(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        if row(ui, self.editor.selection().is_empty(), "Sky, sun and camera".into()).clicked() {
            self.editor.select([]);
        }
        ui.separator();
        let (items, height) = (self.editor.items().collect::<Vec<_>>(), ui.spacing().interact_size.y);
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, height, items.len(), |ui, rows| {
            for &item in &items[rows] {
                let name = self.given_name(item).unwrap_or_else(|| self.plain_name(item));
                let response = row(ui, self.editor.selection().contains(&item), name.into());
                if response.double_clicked() {
                    self.run(super::Command::Fit);
                } else if response.clicked() {
                    self.pick(Some(item), ui);
                }
            }
        });
    }

    pub(super) fn pick(&mut self, item: Option<Item>, ui: &Ui) {
        match ui.input(|input| input.modifiers.shift || input.modifiers.command) {
            true => item.into_iter().for_each(|item| self.editor.toggle(item)),
            false => self.editor.select(item),
        }
    }

    pub(super) fn given_name(&self, item: Item) -> Option<String> {
        let file = &self.editor.document().file;
        match item {
            Item::Object(index) => file.object[index].get_ref().name.clone(),
            Item::Light(index) => file.light[index].get_ref().name.clone(),
        }
    }

    pub(super) fn plain_name(&self, item: Item) -> String {
        match item {
            Item::Light(index) if self.editor.scene().lights[index].cone.is_some() => "Spot light".into(),
            Item::Light(_) => "Point light".into(),
            Item::Object(index) => match self.editor.document().file.object[index].get_ref() {
                crate::formats::schema::Object { mesh: Some(mesh), .. } => super::fields::file_name(mesh).into(),
                object => object.shape.map_or("Cube".into(), |shape| format!("{shape:?}")),
            },
        }
    }

    pub(super) fn status_bar(&mut self, ui: &mut Ui) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let triangles: usize = self.editor.scene().scenery.iter().map(|part| part.mesh.triangles.len()).sum();
            let ruling = self.floor.as_ref().map(|floor| format!("squares of {}   ", floor.square)).unwrap_or_default();
            ui.label(format!("{ruling}{} triangles", indicatif::HumanCount(triangles as u64)));
            let warnings = match self.warnings.len() {
                1 => "1 warning".into(),
                count => format!("{count} warnings"),
            };
            if !self.warnings.is_empty() && ui.button(RichText::new(warnings).color(GOLD)).clicked() {
                self.dialog = Some(Dialog::Warnings);
            }
            let hint = match (self.status.as_str(), self.view.is_flying) {
                ("", true) => {
                    "W A S D fly, Q down, E up, Shift faster. Drag looks around; the wheel sets the speed. V lands."
                }
                ("", false)
                    if !self.editor.can_undo() && self.editor.subject().is_some_and(|it| it.min.y == it.max.y) =>
                {
                    "Add shapes and lights from the Add menu, or drop an OBJ model on this window."
                }
                ("", false) => "Click selects. Drag orbits, right drag pans, the wheel zooms, F fits.",
                (status, _) => status,
            };
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(egui::Label::new(hint).truncate()));
        });
    }
}
