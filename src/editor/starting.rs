//! The scenes that editing starts from when there is no scene file.

use std::{path::Path, sync::Arc};

use glam::Vec3;

use super::Navigator;
use crate::{
    formats::{
        Document, Error, Files, ModelFile,
        schema::{self, fresh},
        values::{Checked, Density, Direction, ExposureValue, FieldOfView, Fraction, Length, Rgba, Several, Triple},
    },
    scene::{Bounds, Camera, Environment},
};

/// Lit from the left and a little behind the viewer, so that shapes show their form.
fn lit(path: &Path, camera: Camera, size: f32) -> Document {
    let mut document = Document::new(path);
    document.file.camera = Some(fresh(
        schema::Camera::default()
            .with_eye(Triple::nearest(camera.eye))
            .with_target(Triple::nearest(camera.target))
            .with_fov(FieldOfView::nearest(camera.fov.into()))
            .with_ev100(ExposureValue::nearest(13.4))
            .with_tonemap(None),
    ));
    let (direction, color) = (Direction::along(Vec3::new(0.6, -1.0, -0.7)), Some(Triple::nearest([1.0, 0.95, 0.87])));
    document.file.sun = Some(schema::Sun::default().with_direction(direction).with_color(color));
    let shadow_distance = Some(Checked::nearest(f64::from(size) * 10.0));
    document.file.render = Some(schema::Render::default().with_shadow_distance(shadow_distance));
    document
}

pub(super) fn floor(path: &Path) -> Document {
    let camera = Camera::default().with_eye(Vec3::new(4.0, 2.6, 7.5)).with_target(Vec3::Y * 0.7).with_fov(40.0);
    let mut document = lit(path, camera, 4.0);
    // The floor melts into the sky.
    let [density, height] = [0.008, 10.0];
    document.file.fog = Some(
        schema::Fog::default()
            .with_density(Density::nearest(density))
            .with_height(Length::nearest(height))
            .with_level(None),
    );
    document.file.object.push(Arc::new(fresh(
        schema::Object::default()
            .with_name(Some("Floor".into()))
            .with_shape(schema::Shape::Plane)
            .with_scale(Triple::nearest([4000.0, 1.0, 4000.0]))
            .with_color(Rgba(Several::nearest([0.16, 0.15, 0.135, 1.0])))
            .with_roughness(Fraction::nearest(0.9)),
    )));
    document
}

/// Reads a model, and makes the table that puts it in `document`.
pub(super) fn model_object(
    files: &mut Files,
    document: &Document,
    path: &Path,
) -> Result<(schema::Object, Arc<ModelFile>), Error> {
    let name = document.name_for(path)?;
    let model = files.model(&document.path_of(&name))?;
    let mut object = schema::Object::default().with_mesh(name);
    // An OBJ is often open or inside out, and a viewer should show all that is there.
    object.double_sided = (!model.has_sidedness).then_some(true);
    object.pivot = (model.origin != Vec3::ZERO).then(|| Triple::nearest(model.origin));
    Ok((object, model))
}

/// The model keeps its coordinates, unless they are too far out to be drawn steadily.
pub(super) fn around_model(files: &mut Files, path: &Path) -> Result<Document, Error> {
    let named_after_it = Document::new(&path.with_extension("toml"));
    let (object, model) = model_object(files, &named_after_it, path)?;
    let [min, max] = model.bounds.map(|corner| (corner - model.origin.as_dvec3()).as_vec3());
    let (bounds, eye) = (Bounds { min, max }, Vec3::new(0.55, 0.42, 1.0));
    let mut view = Navigator::new(Camera::default().with_eye(eye).with_target(Vec3::ZERO).with_fov(40.0));
    view.frame(bounds, 1.0);

    let mut document = lit(&path.with_extension("toml"), view.camera, bounds.radius());
    document.file.object.push(Arc::new(fresh(object)));
    // A model in millimetres is kilometres across, and would be lost in aerial perspective and cloud.
    if bounds.radius() > 20.0 {
        let haze = Some(Checked::nearest(f64::from(Environment::default().haze * 20.0 / bounds.radius())));
        document.file.environment = Some(fresh(schema::Environment::default().with_haze(haze)));
        let none = Some(Checked::nearest(0.0));
        document.file.clouds = Some(schema::Clouds::default().with_cover(none).with_cirrus(none));
    }
    Ok(document)
}
