//! The list of the scene's objects and lights.

use egui::Ui;

use super::{
    Desk,
    commands::Command,
    fields::{file_name, list_row},
};
use crate::{editor::Item, formats::schema};

impl Desk {
    pub(super) fn outline(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        if list_row(ui, self.editor.selection().is_empty(), "Sky, sun and camera".into()).clicked() {
            self.editor.select([]);
        }
        ui.separator();
        let (items, height) = (self.editor.items().collect::<Vec<_>>(), ui.spacing().interact_size.y);
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, height, items.len(), |ui, rows| {
            for &item in &items[rows] {
                let name = self.given_name(item).unwrap_or_else(|| self.plain_name(item));
                let response = list_row(ui, self.editor.selection().contains(&item), name.into());
                if response.double_clicked() {
                    self.run(Command::Fit);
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

    fn given_name(&self, item: Item) -> Option<String> {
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
                schema::Object { mesh: Some(mesh), .. } => file_name(mesh).into(),
                object => object.shape.map_or("Cube".into(), |shape| format!("{shape:?}")),
            },
        }
    }
}
