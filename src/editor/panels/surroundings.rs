//! The numbers of what belongs to the whole scene: its light, floor, weather and water.

use egui::Ui;
use glam::{Vec2, Vec3};

use super::{
    Desk,
    browser::Purpose,
    commands::Command,
    fields::{self, checkbox, choice, optional, section, slider, table},
    optics,
};
use crate::{
    formats::{
        schema::{self, fresh},
        values::{Checked, Fraction, Height, Pair, Triple},
    },
    scene::{Background, Camera, Clouds, Scene, Sun},
};

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Page {
    World,
    Camera,
    Render,
}

impl Desk {
    pub(super) fn surroundings(&mut self, ui: &mut Ui) {
        let (mut file, scene) = (self.editor.document().file.clone(), self.editor.scene());
        let (before, size, mut command) = (scene.camera, f64::from(self.view.handy_size()), None);
        ui.push_id(self.page, |ui| match self.page {
            Page::Render => optics::render(ui, &mut file),
            Page::Camera => {
                optics::camera(ui, &mut file, &scene.camera);
                ui.add_space(6.0);
                for (label, it) in
                    [("Look through it", Command::ToCamera), ("Put the camera at this view", Command::SetCamera)]
                {
                    if ui.button(label).clicked() {
                        command = Some(it);
                    }
                }
            }
            Page::World => {
                section(ui, "Sun", true, |ui| sun(ui, &mut file.sun, scene.sun, scene));
                section(ui, "Background", true, |ui| {
                    command = background(ui, &mut file, scene).then_some(Command::Browse(Purpose::Skybox))
                });
                let lowest = self.editor.extent().map_or(0.0, |bounds| bounds.min.y);
                section(ui, "Floor", true, |ui| floor(ui, &mut file, scene, lowest, size));
                section(ui, "Fog", false, |ui| fog(ui, &mut file, scene, size));
                section(ui, "Clouds", false, |ui| clouds(ui, &mut file, scene));
                section(ui, "Wind", false, |ui| wind(ui, &mut file, scene));
                if scene.moon.is_some() {
                    section(ui, "Moon", false, |ui| sun(ui, &mut file.moon, scene.moon, scene));
                }
                section(ui, "Water", false, |ui| water(ui, &mut file, scene));
                if let Some((given, now)) = file.terrain.as_mut().zip(scene.terrain.as_ref()) {
                    let key = &mut given.get_mut().micro_occlusion;
                    section(ui, "Terrain", false, |ui| checkbox(ui, "Micro-occlusion", key, now.micro_occlusion));
                }
            }
        });
        if file != self.editor.document().file {
            let outcome = self.editor.edit(|held, _| *held = file);
            self.check(outcome);
            // A change to the camera is best judged through it.
            let aim = |it: Camera| (it.eye, it.target, it.roll, it.projection, it.near, it.far);
            command = command.or((aim(before) != aim(self.editor.scene().camera)).then_some(Command::ToCamera));
        }
        match command {
            // As a command it would end the step of undo, amid a drag.
            Some(Command::ToCamera) => self.view.go_to(self.editor.scene().camera),
            other => other.into_iter().for_each(|command| self.run(command)),
        }
    }
}

fn sun(ui: &mut Ui, held: &mut Option<schema::Sun>, now: Option<Sun>, scene: &Scene) {
    let now = now.unwrap_or(Sun::default().with_lux(0.0));
    table(held, Default::default(), |sun| {
        fields::direction(ui, &mut sun.direction, now.direction, -1.0);
        fields::color(ui, "Colour", &mut sun.color, now.color);
        slider(ui, "Lux", &mut sun.lux, now.lux, 0.0..=f64::from(9.0 / scene.camera.exposure()));
        checkbox(ui, "Casts shadows", &mut sun.shadows, now.shadows);
    });
}

/// Returns whether a skybox is to be chosen.
fn background(ui: &mut Ui, file: &mut schema::File, Scene { environment: now, camera, .. }: &Scene) -> bool {
    let (mut wants_skybox, white) = (false, camera.exposure().recip());
    table(&mut file.environment, fresh(Default::default()), |environment| {
        let given = environment.get_mut();
        let kind = match &now.background {
            _ if given.studio == Some(true) => 0,
            Background::Flat(_) => 2,
            Background::Skybox(_) => 3,
            _ => 1,
        };
        let chosen = choice(ui, "", kind, &[(0, "Studio"), (1, "Sky"), (2, "Colour"), (3, "Skybox…")]);
        match &now.background {
            Background::Sky => slider(ui, "Haze", &mut given.haze, now.haze, 1e-6..=0.01),
            Background::Flat(color) => fields::color(ui, "Colour", &mut given.background, *color),
            Background::Skybox(skybox) => {
                if let Some(name) = given.skybox.as_ref().and_then(|names| names.get_ref().as_slice().first()) {
                    let [chooses, removes] = fields::picture(ui, "Picture", Some(name));
                    (wants_skybox, given.skybox) = (chooses, given.skybox.take().filter(|_| !removes));
                }
                let usual = f64::from(white) / 100.0..=f64::from(white) * 10.0;
                slider(ui, "White, cd/m²", &mut given.skybox_luminance, skybox.luminance.unwrap_or(white), usual);
            }
            _ => {}
        }
        match chosen {
            Some(3) => wants_skybox = true,
            Some(kind) => {
                (given.skybox, given.studio) = (None, (kind == 0).then_some(true));
                given.background = (kind == 2).then(|| Triple::nearest([0.1, 0.12, 0.16]));
            }
            None => {}
        }
        optional(ui, "Light the scene evenly instead", &mut given.ambient, Checked::nearest(f64::from(white / 5.0)));
        if let Some(ambient) = now.ambient.filter(|_| given.ambient.is_some()) {
            slider(ui, "cd/m²", &mut given.ambient, ambient, 0.0..=f64::from(white));
        }
        if matches!(now.background, Background::Sky) {
            optional(ui, "Choose the light from below", &mut given.ground_color, Triple::nearest([0.2; 3]));
            if let Some(color) = given.ground_color {
                fields::color(ui, "Ground", &mut given.ground_color, color.into());
            }
        }
    });
    wants_skybox
}

/// A new floor goes at the `lowest` of the objects.
fn floor(ui: &mut Ui, file: &mut schema::File, scene: &Scene, lowest: f32, size: f64) {
    let first = schema::Floor::default().with_position(Triple::nearest(Vec3::Y * lowest));
    optional(ui, "A floor, which is not exported", &mut file.floor, first);
    if let Some((floor, now)) = file.floor.as_mut().zip(scene.scenery.last().filter(|it| it.mesh.is_backdrop)) {
        fields::triple(ui, "Position", &mut floor.position, now.transform.translation.into(), size as f32 / 100.0);
        slider(ui, "Size", &mut floor.size, now.transform.x_axis.x, size..=size * 1e4);
        fields::color(ui, "Colour", &mut floor.color, now.material.color.truncate());
        slider(ui, "Roughness", &mut floor.roughness, now.material.roughness, 0.0..=1.0);
        slider(ui, "Metalness", &mut floor.metallic, now.material.metallic, 0.0..=1.0);
    }
}

fn wind(ui: &mut Ui, file: &mut schema::File, scene: &Scene) {
    table(&mut file.environment, fresh(Default::default()), |environment| {
        let (given, now) = (environment.get_mut(), scene.environment.wind);
        fields::bearing(ui, "Bearing", &mut given.wind, now.direction);
        slider(ui, "Strength", &mut given.wind_strength, now.strength, 0.0..=4.0);
    });
}

fn clouds(ui: &mut Ui, file: &mut schema::File, scene: &Scene) {
    let now =
        scene.environment.clouds.unwrap_or(Clouds::default().with_cover(0.0).with_cirrus(0.0).with_shadows(false));
    // The table's defaults differ from what there is without it.
    let as_they_are = schema::Clouds::default()
        .with_cover(Fraction::nearest(now.cover.into()))
        .with_cirrus(Fraction::nearest(now.cirrus.into()))
        .with_shadows(now.shadows);
    table(&mut file.clouds, as_they_are, |clouds| {
        slider(ui, "Cover", &mut clouds.cover, now.cover, 0.0..=1.0);
        slider(ui, "Cirrus", &mut clouds.cirrus, now.cirrus, 0.0..=1.0);
        if now.cover > 0.0 {
            slider(ui, "Base", &mut clouds.base, now.base, 0.0..=3000.0);
            slider(ui, "Thickness", &mut clouds.thickness, now.thickness, 100.0..=3000.0);
            slider(ui, "Seed", &mut clouds.seed, now.seed as f32, 0.0..=100.0);
            fields::pair(ui, "Drift", &mut clouds.wind, now.wind, 0.1);
            checkbox(ui, "Cast shadows", &mut clouds.shadows, now.shadows);
        }
    });
}

fn fog(ui: &mut Ui, file: &mut schema::File, scene: &Scene, size: f64) {
    optional(ui, "Fog that thins with height", &mut file.fog, Default::default());
    if let Some((fog, now)) = file.fog.as_mut().zip(scene.environment.fog) {
        slider(ui, "Density", &mut fog.density, now.density, 1e-4 / size..=1.0 / size);
        slider(ui, "Level", &mut fog.level, now.level, -50.0 * size..=50.0 * size);
        slider(ui, "Height", &mut fog.height, now.height, 0.5 * size..=500.0 * size);
    }
}

/// The last body of water; any others are left as the file has them.
fn water(ui: &mut Ui, file: &mut schema::File, scene: &Scene) {
    let mut has_water = !file.water.is_empty();
    if ui.add_enabled(file.water.len() < 2, egui::Checkbox::new(&mut has_water, "A sea or a lake")).changed() {
        let sea = schema::Water::default()
            .with_position(Triple::nearest(Vec3::Y * 0.3))
            .with_wave_height(Height::nearest(0.1));
        file.water = has_water.then(|| fresh(sea)).into_iter().collect();
    }
    if let Some((water, now)) = file.water.last_mut().zip(scene.waters.last()) {
        let water = water.get_mut();
        let position = water.position.map_or(Vec3::ZERO, Into::into);
        fields::triple(ui, "Position", &mut water.position, position, 0.02);
        slider(ui, "Wave height", &mut water.wave_height, now.wave_height, 0.0..=2.0);
        slider(ui, "Wavelength", &mut water.wavelength, now.wavelength, 1.0..=100.0);
        fields::bearing(ui, "Bearing", &mut water.direction, now.direction);
        slider(ui, "Ripples", &mut water.ripples, now.ripples, 0.0..=1.0);
        slider(ui, "Foam", &mut water.foam, now.foam, 0.0..=1.0);
        slider(ui, "Clarity", &mut water.clarity, now.clarity, 0.5..=40.0);
        fields::color(ui, "Colour", &mut water.color, now.color);
        fields::color(ui, "Tint", &mut water.tint, now.tint);
        fields::color(ui, "Bed", &mut water.bed_color, now.bed_color);
        optional(ui, "It has shores of its own", &mut water.size, Pair::nearest([40.0, 30.0]));
        if let Some(size) = water.size {
            fields::pair(ui, "Size", &mut water.size, Vec2::from(size), 0.1);
        }
    }
}
