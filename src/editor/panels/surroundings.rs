//! The numbers of what belongs to the whole scene: sun, sky, weather, water and camera.

use egui::Ui;
use glam::Vec3;

use super::{
    Desk,
    browser::Purpose,
    commands::Command,
    fields::{self, checkbox, choice, heading, slider},
};
use crate::{
    formats::{
        schema::{self, fresh},
        values::{Checked, Fraction, Height, Triple},
    },
    scene::{Background, Clouds, Scene, Sun, Tonemap},
};

/// Edits a table, which is added to the file only if that changes it.
fn table<T: Clone + PartialEq>(held: &mut Option<T>, empty: T, edit: impl FnOnce(&mut T)) {
    let mut table = held.clone().unwrap_or_else(|| empty.clone());
    edit(&mut table);
    if held.is_some() || table != empty {
        *held = Some(table);
    }
}

impl Desk {
    pub(super) fn surroundings(&mut self, ui: &mut Ui) {
        let (mut file, scene) = (self.editor.document().file.clone(), self.editor.scene());
        ui.push_id("sun", |ui| sun(ui, &mut file, scene));
        let wants_skybox = ui.push_id("sky", |ui| sky(ui, &mut file, scene)).inner;
        ui.push_id("clouds", |ui| clouds(ui, &mut file, scene));
        ui.push_id("fog", |ui| fog(ui, &mut file, scene));
        ui.push_id("water", |ui| water(ui, &mut file, scene));
        heading(ui, "Camera");
        table(&mut file.camera, fresh(Default::default()), |camera| {
            let (camera, now) = (camera.get_mut(), scene.camera);
            slider(ui, "Field of view", &mut camera.fov, now.fov, 10.0..=120.0);
            slider(ui, "EV100", &mut camera.ev100, now.ev100, 0.0..=18.0);
            let kinds = [
                (schema::Tonemap::Filmic, "Filmic"),
                (schema::Tonemap::Neutral, "PBR Neutral"),
                (schema::Tonemap::None, "None"),
            ];
            let chosen = [Tonemap::Filmic, Tonemap::PbrNeutral].iter().position(|it| *it == now.tonemap).unwrap_or(2);
            let kind = choice(ui, "Tone map", kinds[chosen].0, &kinds);
            camera.tonemap = kind.or(camera.tonemap);
            checkbox(ui, "Automatic exposure", &mut camera.auto_exposure, now.auto_exposure.is_some());
        });
        if file != self.editor.document().file {
            let outcome = self.editor.edit(|held, _| *held = file);
            self.check(outcome);
        }
        if ui.button("Put the camera at this view").clicked() {
            self.run(Command::SetCamera);
        }
        if wants_skybox {
            self.run(Command::Browse(Purpose::Skybox));
        }
    }
}

fn sun(ui: &mut Ui, file: &mut schema::File, scene: &Scene) {
    heading(ui, "Sun");
    let now = scene.sun.unwrap_or(Sun::default().with_lux(0.0));
    table(&mut file.sun, Default::default(), |sun| {
        fields::direction(ui, &mut sun.direction, now.direction, -1.0);
        fields::color(ui, "Colour", &mut sun.color, now.color);
        slider(ui, "Lux", &mut sun.lux, now.lux, 0.0..=120_000.0);
        checkbox(ui, "Casts shadows", &mut sun.shadows, now.shadows);
    });
}

/// Returns whether a skybox is to be chosen.
fn sky(ui: &mut Ui, file: &mut schema::File, Scene { environment: now, camera, .. }: &Scene) -> bool {
    heading(ui, "Background");
    let (mut wants_skybox, white) = (false, camera.exposure().recip());
    table(&mut file.environment, fresh(Default::default()), |environment| {
        let given = environment.get_mut();
        let kind = match &now.background {
            Background::Flat(_) => 1,
            Background::Skybox(_) => 2,
            _ => 0,
        };
        let chosen = choice(ui, "Kind", kind, &[(0, "Sky"), (1, "Colour"), (2, "Skybox…")]);
        match &now.background {
            Background::Sky => slider(ui, "Haze", &mut given.haze, now.haze, 1e-6..=0.01),
            Background::Flat(color) => fields::color(ui, "Colour", &mut given.background, *color),
            Background::Skybox(skybox) => {
                let name = given.skybox.as_ref().and_then(|names| names.get_ref().as_slice().first());
                let [chooses, removes] = fields::picture(ui, "Picture", name.map(String::as_str));
                (wants_skybox, given.skybox) = (chooses, given.skybox.take().filter(|_| !removes));
                slider(ui, "White, cd/m²", &mut given.skybox_luminance, skybox.luminance.unwrap_or(white), 1.0..=1e5);
            }
            _ => {}
        }
        match chosen {
            Some(2) => wants_skybox = true,
            Some(kind) => {
                (given.skybox, given.background) = (None, (kind == 1).then(|| Triple::nearest([0.1, 0.12, 0.16])))
            }
            None => {}
        }
        let mut is_uniform = now.ambient.is_some();
        if ui.checkbox(&mut is_uniform, "Light the scene evenly instead").changed() {
            given.ambient = is_uniform.then(|| Checked::nearest(f64::from(white / 5.0).round()));
        } else if let Some(ambient) = now.ambient {
            slider(ui, "cd/m²", &mut given.ambient, ambient, 0.0..=f64::from(white).round());
        }
    });
    wants_skybox
}

fn clouds(ui: &mut Ui, file: &mut schema::File, scene: &Scene) {
    heading(ui, "Clouds");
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
            checkbox(ui, "Cast shadows", &mut clouds.shadows, now.shadows);
        }
    });
}

fn fog(ui: &mut Ui, file: &mut schema::File, scene: &Scene) {
    heading(ui, "Fog and water");
    let mut has_fog = file.fog.is_some();
    if ui.checkbox(&mut has_fog, "Fog").changed() {
        file.fog = has_fog.then(Default::default);
    }
    if let Some((fog, now)) = file.fog.as_mut().zip(scene.environment.fog) {
        slider(ui, "Density", &mut fog.density, now.density, 1e-4..=1.0);
        slider(ui, "Level", &mut fog.level, now.level, -50.0..=50.0);
        slider(ui, "Height", &mut fog.height, now.height, 0.5..=500.0);
    }
}

/// The last body of water; any others are left as the file has them.
fn water(ui: &mut Ui, file: &mut schema::File, scene: &Scene) {
    let mut has_water = !file.water.is_empty();
    if ui.add_enabled(file.water.len() < 2, egui::Checkbox::new(&mut has_water, "Water")).changed() {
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
        slider(ui, "Clarity", &mut water.clarity, now.clarity, 0.5..=40.0);
        fields::color(ui, "Colour", &mut water.color, now.color);
    }
}
