//! The numbers of the selected object or light.

use std::sync::Arc;

use egui::Ui;
use glam::Vec3;

use super::{
    Desk,
    browser::{MapKey, Purpose},
    commands::Command,
    fields::{self, checkbox, heading, slider, triple},
};
use crate::{
    editor::Item,
    formats::{
        schema::{self, LightKind, Paint, Shape},
        values::{Checked, Fraction, Rgba, Several},
    },
    scene::{Material, Picture},
};

impl Desk {
    pub(super) fn inspector(&mut self, ui: &mut Ui) {
        let Some(&item) = self.editor.selection().last() else { return self.surroundings(ui) };
        // A number that is being typed must not land in whatever is selected next.
        ui.push_id(item, |ui| {
            heading(ui, &self.plain_name(item));
            if self.editor.selection().len() > 1 {
                ui.weak(format!(
                    "The last of {} selected. The material applies to all.",
                    self.editor.selection().len()
                ));
            }
            match item {
                Item::Object(index) => {
                    self.object(ui, index);
                    self.materials(ui, item);
                }
                Item::Light(index) => self.light(ui, index),
            }
        });
    }

    fn object(&mut self, ui: &mut Ui, index: usize) {
        let document = self.editor.document().clone();
        let mut object = document.file.object[index].get_ref().clone();
        let ((scale, _, position), rotation) = (object.pose(), object.rotation.map_or(Vec3::ZERO, Into::into));
        name(ui, &mut object.name, &self.plain_name(Item::Object(index)));
        triple(ui, "Position", &mut object.position, position, self.view.distance() / 800.0);
        triple(ui, "Rotation", &mut object.rotation, rotation, 0.5);
        triple(ui, "Scale", &mut object.scale, scale, scale.abs().max_element().max(0.01) / 200.0);
        if matches!(object.shape, Some(Shape::Prism | Shape::Frustum)) {
            let sides = object.sides.map_or(schema::Object::DEFAULT_SIDES, Into::into);
            slider(ui, "Sides", &mut object.sides, sides as f32, 3.0..=24.0);
        }
        if object != *document.file.object[index].get_ref() {
            let outcome = self.editor.edit(|file, _| *Arc::make_mut(&mut file.object[index]).get_mut() = object);
            self.check(outcome);
        }
    }

    fn materials(&mut self, ui: &mut Ui, item: Item) {
        heading(ui, "Material");
        let parts = self.editor.parts_of(item);
        let names: Vec<_> = parts.iter().map(|part| part.material.name.as_deref().unwrap_or_default()).collect();
        self.material.take_if(|chosen| names.len() < 2 || !names.contains(&chosen.as_str()));
        if names.len() > 1 {
            let shown = |name: Option<&str>| match name {
                None => format!("All {}", names.len()),
                Some("") => "(unnamed)".into(),
                Some(name) => name.into(),
            };
            let list = egui::ComboBox::from_id_salt("part")
                .selected_text(shown(self.material.as_deref()))
                .width(184.0)
                .truncate();
            fields::row(ui, "Edit", |ui| {
                list.show_ui(ui, |ui| {
                    for name in [None].into_iter().chain(names.iter().copied().map(Some)) {
                        ui.selectable_value(&mut self.material, name.map(Into::into), shown(name));
                    }
                })
            });
        }
        let now = self.editor.material_of(item, self.material.as_deref()).cloned().unwrap_or_default();
        let selection = self.editor.selection().iter();
        let shown = selection.clone().flat_map(|it| self.editor.material_of(*it, self.material.as_deref()));
        let others = selection.filter(|_| self.material.is_none()).flat_map(|it| self.editor.parts_of(*it));
        // Opacity is kept with the colour, so setting it on unlike materials would paint them alike.
        let is_alike =
            shown.chain(others.map(|part| &part.material)).all(|it| it.color.truncate() == now.color.truncate());
        let (change, wanted) =
            ui.push_id(&self.material, |ui| material(ui, &now, self.camera().exposure().recip(), is_alike)).inner;
        if change != Paint::default() {
            let outcome = self.editor.paint(self.material.as_deref(), &change);
            self.check(outcome);
        }
        wanted.into_iter().for_each(|key| self.run(Command::Browse(Purpose::Map(key))));
    }

    fn light(&mut self, ui: &mut Ui, index: usize) {
        let (document, now) = (self.editor.document().clone(), self.editor.scene().lights[index]);
        let mut light = document.file.light[index].get_ref().clone();
        name(ui, &mut light.name, &self.plain_name(Item::Light(index)));
        let kind = if now.cone.is_some() { LightKind::Spot } else { LightKind::Point };
        if let Some(kind) = fields::choice(ui, "Kind", kind, &[(LightKind::Point, "Point"), (LightKind::Spot, "Spot")])
        {
            light.kind = Some(kind);
        }
        triple(ui, "Position", &mut light.position, now.position, self.view.distance() / 800.0);
        fields::color(ui, "Colour", &mut light.color, now.color);
        slider(ui, "Candela", &mut light.candela, now.candela, 1.0..=1e7);
        slider(ui, "Range", &mut light.range, now.range, 0.1..=1000.0);
        if let Some(cone) = now.cone {
            heading(ui, "Cone");
            fields::direction(ui, &mut light.direction, cone.direction, 1.0);
            let (mut inner, mut outer) = (None, None);
            slider(ui, "Inner angle", &mut inner, cone.inner_angle, 0.0..=90.0);
            slider(ui, "Outer angle", &mut outer, cone.outer_angle, 0.0..=90.0);
            // Each angle pushes the other along.
            if let Some(angle) = inner {
                (light.inner_angle, light.outer_angle) =
                    (inner, Some(Checked::nearest(Checked::get(angle).max(cone.outer_angle.into()))));
            } else if let Some(angle) = outer {
                (light.outer_angle, light.inner_angle) =
                    (outer, Some(Checked::nearest(Checked::get(angle).min(cone.inner_angle.into()))));
            }
        }
        checkbox(ui, "Casts shadows", &mut light.shadows, now.casts_shadows());
        if light != *document.file.light[index].get_ref() {
            let outcome = self.editor.edit(|file, _| *Arc::make_mut(&mut file.light[index]).get_mut() = light);
            self.check(outcome);
        }
    }
}

fn name(ui: &mut Ui, key: &mut Option<String>, otherwise: &str) {
    let mut text = key.clone().unwrap_or_default();
    if fields::row(ui, "Name", |ui| {
        ui.add(egui::TextEdit::singleline(&mut text).hint_text(otherwise).desired_width(178.0))
    })
    .changed()
    {
        *key = Some(text).filter(|text| !text.is_empty());
    }
}

/// Returns the keys that have been changed, and the map that a picture is wanted for.
fn material(ui: &mut Ui, now: &Material, white: f32, is_alike: bool) -> (Paint, Option<MapKey>) {
    let (mut change, mut wanted, mut opacity) = (Paint::default(), None, None::<Fraction>);
    let color = fields::row(ui, "Colour", |ui| fields::swatch(ui, now.color.truncate()));
    ui.add_enabled_ui(is_alike, |ui| slider(ui, "Opacity", &mut opacity, now.color.w, 0.0..=1.0));
    let color = color.map(|it| it.extend(now.color.w)).or(opacity.map(|it| now.color.with_w(it.into())));
    change.color = color.map(|color| Rgba(Several::nearest(color)));
    slider(ui, "Roughness", &mut change.roughness, now.roughness, 0.0..=1.0);
    slider(ui, "Metalness", &mut change.metallic, now.metallic, 0.0..=1.0);
    fields::glow(ui, "Emission", &mut change.emission, now.emission, white);
    slider(ui, "Sway", &mut change.sway, now.sway, 0.0..=1.0);
    ui.horizontal(|ui| {
        checkbox(ui, "Unlit", &mut change.unlit, now.unlit);
        checkbox(ui, "Both sides", &mut change.double_sided, now.double_sided);
        checkbox(ui, "Alpha cut-out", &mut change.cutout, now.cutout);
    });
    heading(ui, "Textures");
    let maps: [(&str, &Option<Arc<Picture>>, MapKey); 5] = [
        ("Colour map", &now.color_map, |paint| &mut paint.texture),
        ("Normals", &now.normal_map, |paint| &mut paint.normal_map),
        ("Roughness", &now.roughness_map, |paint| &mut paint.roughness_map),
        ("Metalness", &now.metallic_map, |paint| &mut paint.metallic_map),
        ("Emission", &now.emission_map, |paint| &mut paint.emission_map),
    ];
    for (label, picture, key) in maps {
        match ui.push_id("map", |ui| fields::picture(ui, label, picture.as_deref().map(Picture::name))).inner {
            [true, _] => wanted = Some(key),
            [_, true] => *key(&mut change) = Some(String::new()),
            _ => {}
        }
    }
    (change, wanted)
}
