//! The numbers of the selected object, part or light.

use std::sync::Arc;

use egui::Ui;
use glam::Vec3;

use super::{
    Desk,
    browser::{MapKey, Purpose},
    commands::Command,
    fields::{self, checkbox, heading, section, slider, triple},
};
use crate::{
    editor::{Flag, Item, edit_part},
    formats::{
        schema::{self, Filter, LightKind, Paint, Shape, Up},
        values::{Checked, Fraction, Number, Rgba, Several, Triple},
    },
    scene::{Extended, Light, Material, Picture},
};

impl Desk {
    pub(super) fn inspector(&mut self, ui: &mut Ui) {
        let Some(&item) = self.editor.selection().last() else { return self.surroundings(ui) };
        // A number that is being typed must not land in whatever is selected next.
        ui.push_id(item, |ui| {
            heading(
                ui,
                ["Object", "Light", "Part"][match item {
                    Item::Object(_) => 0,
                    Item::Light(_) => 1,
                    Item::Part(..) => 2,
                }],
            );
            self.name_field(ui, item);
            let count = self.editor.selection().len();
            if count > 1 {
                ui.weak(format!("The last of {count} selected. The material applies to all."));
            }
            if self.editor.is(item, Flag::Locked) {
                ui.weak("It is locked.");
                ui.disable();
            }
            match item {
                Item::Object(index) => self.object(ui, index),
                Item::Light(index) => self.light(ui, index),
                Item::Part(object, node) => self.part(ui, object, node),
            }
            if self.editor.selection().last() == Some(&item) && !self.editor.parts_of(item).is_empty() {
                self.materials(ui, item);
            }
        });
    }

    fn name_field(&mut self, ui: &mut Ui, item: Item) {
        let (label, takes_focus) = (self.editor.label(item), std::mem::take(&mut self.is_renaming));
        let typed = fields::row(ui, "Name", |ui| match item {
            Item::Part(..) => {
                ui.add(egui::Label::new(&label).truncate());
                None
            }
            _ => fields::text(ui, &label, 180.0, takes_focus),
        });
        let outcome = typed.map_or(Ok(()), |name| self.editor.rename(item, &name));
        self.check(outcome);
    }

    /// The keys are position, rotation and scale.
    fn pose(&self, ui: &mut Ui, first_label: &str, [position, rotation, scale]: [&mut Option<Triple<Number>>; 3]) {
        let now = |key: &Option<Triple<Number>>, otherwise| key.map_or(Vec3::splat(otherwise), Into::into);
        let (offset, angles, size) = (now(position, 0.0), now(rotation, 0.0), now(scale, 1.0));
        triple(ui, first_label, position, offset, self.view.reach() / 800.0);
        triple(ui, "Rotation", rotation, angles, 0.5);
        triple(ui, "Scale", scale, size, size.abs().max_element().max(0.01) / 200.0);
    }

    fn object(&mut self, ui: &mut Ui, index: usize) {
        let document = self.editor.document().clone();
        let mut object = document.file.object[index].get_ref().clone();
        self.pose(ui, "Position", [&mut object.position, &mut object.rotation, &mut object.scale]);
        if matches!(object.shape, Some(Shape::Prism | Shape::Frustum)) {
            let sides = object.sides.map_or(schema::Object::DEFAULT_SIDES, Into::into);
            slider(ui, "Sides", &mut object.sides, sides as f32, 3.0..=24.0);
        }
        if object.mesh.is_some() {
            let pivot = object.pivot.map_or(Vec3::ZERO, Into::into);
            triple(ui, "Pivot", &mut object.pivot, pivot, self.view.reach() / 800.0);
            let up = fields::choice(ui, "Up axis", object.up.unwrap_or(Up::Y), &[(Up::Y, " Y "), (Up::Z, " Z ")]);
            object.up = up.map_or(object.up, |up| (up != Up::Y).then_some(up));
        }
        let filters = [(None, "Own"), (Some(Filter::Linear), "Linear"), (Some(Filter::Nearest), "Nearest")];
        object.filter = fields::choice(ui, "Texture filter", object.filter, &filters).unwrap_or(object.filter);
        let suits_floor = self.editor.is_ground(Item::Object(index)) && self.editor.as_floor(index).is_some();
        let hint = "The world's floor looks the same, but is no object: it is not selected or exported";
        let outcome = if suits_floor && ui.button("Make it the world's floor").on_hover_text(hint).clicked() {
            self.editor.make_floor_of(index)
        } else if object != *document.file.object[index].get_ref() {
            let was_up = document.file.object[index].get_ref().up;
            let (is_turned, before) = (object.up != was_up, self.editor.bounds_of(&[Item::Object(index)]));
            let outcome = self.editor.edit(|file, _| *Arc::make_mut(&mut file.object[index]).get_mut() = object);
            outcome.and_then(|()| before.filter(|_| is_turned).map_or(Ok(()), |it| self.editor.stand_in(index, it)))
        } else {
            Ok(())
        };
        self.check(outcome);
    }

    fn part(&mut self, ui: &mut Ui, object: usize, node: usize) {
        let name = self.editor.label(Item::Part(object, node));
        let before = self.editor.part_table(object, node).cloned().unwrap_or_default();
        let mut part = before.clone();
        self.pose(ui, "Offset", [&mut part.position, &mut part.rotation, &mut part.scale]);
        let is_moved = part.position.or(part.rotation).or(part.scale).is_some();
        if ui.add_enabled(is_moved, egui::Button::new("Put it back")).clicked() {
            (part.position, part.rotation, part.scale) = Default::default();
        }
        if part != before {
            let part = part.with_name(name.clone());
            let outcome = self.editor.edit(|file, _| edit_part(file, object, &name, |held| *held = part));
            self.check(outcome);
        }
    }

    fn materials(&mut self, ui: &mut Ui, item: Item) {
        heading(ui, "Material");
        let parts = self.editor.parts_of(item);
        let mut names: Vec<_> = parts.iter().map(|part| part.material.name.as_deref().unwrap_or_default()).collect();
        names.sort_unstable();
        names.dedup();
        if let (Item::Part(..), [name]) = (item, &names[..]) {
            ui.add(
                egui::Label::new(egui::RichText::new(format!("{name}, wherever the model uses it")).weak()).truncate(),
            );
        }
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
        let (change, wanted) = ui
            .push_id(&self.material, |ui| material(ui, &now, self.editor.scene().camera.exposure().recip(), is_alike))
            .inner;
        if change != Paint::default() {
            let outcome = self.editor.paint(self.material.as_deref(), &change);
            self.check(outcome);
        }
        wanted.into_iter().for_each(|key| self.run(Command::Browse(Purpose::Map(key))));
    }

    fn light(&mut self, ui: &mut Ui, index: usize) {
        let (document, now) = (self.editor.document().clone(), self.editor.scene().lights[index]);
        let mut light = document.file.light[index].get_ref().clone();
        let kind = if now.cone.is_some() { LightKind::Spot } else { LightKind::Point };
        if let Some(kind) = fields::choice(ui, "Kind", kind, &[(LightKind::Point, "Point"), (LightKind::Spot, "Spot")])
        {
            light.kind = Some(kind);
        }
        triple(ui, "Position", &mut light.position, now.position, self.view.reach() / 800.0);
        fields::color(ui, "Colour", &mut light.color, now.color);
        // A hidden light gives none, whatever its keys say.
        let (candela, shadows) =
            (light.candela.map_or(Light::default().candela, Into::into), light.shadows == Some(true));
        let (span, white) =
            (f64::from(self.view.handy_size()), f64::from(self.editor.scene().camera.exposure().recip()));
        slider(ui, "Candela", &mut light.candela, candela, span * span * white / 1e3..=span * span * white * 1e4);
        slider(ui, "Range", &mut light.range, now.range, span / 10.0..=span * 1e3);
        checkbox(ui, "Casts shadows", &mut light.shadows, shadows);
        if shadows {
            slider(ui, "Shadow near", &mut light.shadow_near, now.shadow_near, span / 1e3..=span * 10.0);
        }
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
        if light != *document.file.light[index].get_ref() {
            let outcome = self.editor.edit(|file, _| *Arc::make_mut(&mut file.light[index]).get_mut() = light);
            self.check(outcome);
        }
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
    ui.horizontal(|ui| {
        checkbox(ui, "Unlit", &mut change.unlit, now.unlit);
        checkbox(ui, "Both sides", &mut change.double_sided, now.double_sided);
        checkbox(ui, "Alpha cut-out", &mut change.cutout, now.cutout);
    });
    let usual = Extended::default();
    let layers = now.extended.as_deref().unwrap_or(&usual);
    let (transmission, coat) =
        (layers.transmission.as_ref().map_or(0.0, |it| it.factor), layers.clearcoat.clone().unwrap_or_default());
    section(ui, "Glass", transmission > 0.0, |ui| {
        slider(ui, "Transmission", &mut change.transmission, transmission, 0.0..=1.0);
        slider(ui, "IOR", &mut change.ior, layers.ior, 1.0..=2.5);
        slider(
            ui,
            "Thickness",
            &mut change.thickness,
            layers.volume.as_ref().map_or(0.0, |it| it.thickness),
            0.0..=2.0,
        );
    });
    section(ui, "Clear coat", coat.factor > 0.0, |ui| {
        slider(ui, "Amount", &mut change.clearcoat, coat.factor, 0.0..=1.0);
        slider(ui, "Roughness", &mut change.clearcoat_roughness, coat.roughness, 0.0..=1.0);
    });
    section(ui, "Foliage", now.sway > 0.0, |ui| {
        slider(ui, "Sway", &mut change.sway, now.sway, 0.0..=1.0);
        checkbox(ui, "Micro-occlusion", &mut change.micro_occlusion, now.micro_occlusion);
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
