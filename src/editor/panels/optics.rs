//! The numbers of the scene's camera, and of how it is rendered.

use egui::Ui;

use super::fields::{self, checkbox, choice, heading, optional, slider, table, triple};
use crate::{
    formats::{
        schema::{self, Antialiasing, fresh},
        values::{Checked, ClipDistance},
    },
    scene::{Camera, Projection, Tonemap},
};

pub fn camera(ui: &mut Ui, file: &mut schema::File, now: &Camera) {
    let distance = now.eye.distance(now.target);
    table(&mut file.camera, fresh(Default::default()), |camera| {
        let camera = camera.get_mut();
        heading(ui, "Camera");
        triple(ui, "Eye", &mut camera.eye, now.eye, distance / 800.0);
        triple(ui, "Target", &mut camera.target, now.target, distance / 800.0);
        slider(ui, "Roll", &mut camera.roll, now.roll, -180.0..=180.0);
        heading(ui, "Lens");
        let height = 2.0 * distance * (now.fov.to_radians() / 2.0).tan();
        optional(ui, "Orthographic", &mut camera.orthographic_height, Checked::nearest(height.into()));
        let span = f64::from(distance);
        match now.projection {
            Projection::Orthographic { height } => {
                slider(ui, "Height", &mut camera.orthographic_height, height, span / 100.0..=span * 10.0);
                let far = now.far.unwrap_or(2.0 * distance + 100.0 * height);
                slider(ui, "Far", &mut camera.far, far, span..=span * 1e3);
            }
            _ => slider(ui, "Field of view", &mut camera.fov, now.fov, 10.0..=120.0),
        }
        slider(ui, "Near", &mut camera.near, now.near.unwrap_or((distance / 20.0).min(0.05)), span / 1e4..=span);
        // The near plane pushes the far one along.
        if let Some((near, far)) = camera.near.zip(camera.far.as_mut()).filter(|(near, far)| far.get() <= near.get()) {
            *far = ClipDistance::nearest(near.get() * 2.0);
        }

        heading(ui, "Exposure");
        slider(ui, "EV100", &mut camera.ev100, now.ev100, -4.0..=18.0);
        let kinds = [
            (schema::Tonemap::Filmic, "Filmic"),
            (schema::Tonemap::Neutral, "Neutral"),
            (schema::Tonemap::None, "None"),
        ];
        let chosen = [Tonemap::Filmic, Tonemap::PbrNeutral].iter().position(|it| *it == now.tonemap).unwrap_or(2);
        camera.tonemap = choice(ui, "Tone map", kinds[chosen].0, &kinds).or(camera.tonemap);
        checkbox(ui, "Automatic exposure", &mut camera.auto_exposure, now.auto_exposure.is_some());
        if let Some(auto) = now.auto_exposure {
            slider(ui, "Strength", &mut camera.auto_exposure_strength, auto.strength, 0.0..=1.0);
            slider(ui, "Most stops", &mut camera.auto_exposure_stops, auto.most_darkening, 0.0..=12.0);
        }
    });
}

pub fn render(ui: &mut Ui, file: &mut schema::File) {
    table(&mut file.render, Default::default(), |render| {
        heading(ui, "Rendering");
        ui.weak("What is left to the preset follows the quality that is chosen.");
        let kinds = [
            (None, "Preset"),
            (Some(Antialiasing::Taa), "TAA"),
            (Some(Antialiasing::Fxaa), "FXAA"),
            (Some(Antialiasing::None), "Off"),
        ];
        render.antialiasing = choice(ui, "Anti-aliasing", render.antialiasing, &kinds).unwrap_or(render.antialiasing);
        for (label, key) in [
            ("Indirect light", &mut render.global_illumination),
            ("Occlusion", &mut render.ambient_occlusion),
            ("Reflections", &mut render.reflections),
            ("Bloom", &mut render.bloom),
            ("Culling", &mut render.culling),
        ] {
            *key =
                choice(ui, label, *key, &[(None, "Preset"), (Some(true), "On"), (Some(false), "Off")]).unwrap_or(*key);
        }
        fields::overriding(ui, "LOD error", &mut render.lod_error, 0.6, 0.0..=8.0);
        heading(ui, "Sun shadows");
        fields::overriding(ui, "Distance", &mut render.shadow_distance, 120.0, 0.1..=2000.0);
        fields::overriding(ui, "Map size", &mut render.shadow_size, 2048.0, 256.0..=8192.0);
        fields::overriding(ui, "Cascades", &mut render.shadow_cascades, 3.0, 1.0..=4.0);
    });
}
