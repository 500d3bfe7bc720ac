//! The scenes that editing starts from when there is no scene file.

use std::{path::Path, sync::Arc};

use glam::Vec3;

use super::{Metering, Staging, motion::rounded, staging::Staged, studio};
use crate::{
    formats::{
        Document, Error, Files, ModelFile,
        schema::{self, Names, Paint, fresh},
        values::{Amount, Checked, Density, ExposureValue, FieldOfView, Fraction, Length, Triple},
    },
    scene::{Camera, Filter, Projection, Sun},
};

const EV100: f64 = studio::EV100;

/// In the studio.
fn lit(path: &Path, camera: Camera, size: f32) -> Document {
    let mut document = Document::new(path);
    document.file.camera = Some(fresh(
        schema::Camera::default()
            .with_eye(Triple::nearest(camera.eye))
            .with_target(Triple::nearest(camera.target))
            .with_fov(FieldOfView::nearest(camera.fov.into()))
            .with_roll((camera.roll != 0.0).then(|| Checked::nearest(camera.roll.into())))
            .with_near(camera.near.map(|near| Checked::nearest(near.into())))
            .with_far(camera.far.map(|far| Checked::nearest(far.into())))
            .with_orthographic_height(match camera.projection {
                Projection::Orthographic { height } => Some(Length::nearest(height.into())),
                _ => None,
            }),
    ));
    studio::light(&mut document.file, &camera);
    let shadow_distance = Some(Checked::nearest(f64::from(size) * 10.0));
    document.file.render = Some(schema::Render::default().with_shadow_distance(shadow_distance));
    document
}

pub(super) fn floor(path: &Path) -> Document {
    let camera = Camera::default().with_eye(Vec3::new(4.0, 2.6, 7.5)).with_target(Vec3::Y * 0.7).with_fov(40.0);
    let mut document = lit(path, camera, 4.0);
    add_floor(&mut document.file, Vec3::ZERO, 4.0);
    document
}

/// The studio's, for what has this radius and stands on `foot`.
fn add_floor(file: &mut schema::File, foot: Vec3, radius: f32) {
    let step = 10_f32.powf(radius.log10().floor());
    let foot = ((foot / step / 10.0).round() * step * 10.0).with_y((foot.y / step * 1e3).floor() * step / 1e3);
    let (floor, fog) = (studio::floor(foot, radius), studio::fog(foot.y, radius));
    let brief = |value: f32| format!("{value:.1e}").parse().unwrap_or_default();
    file.floor = Some(
        schema::Floor::default()
            .with_position((foot != Vec3::ZERO).then(|| rounded(foot)))
            .with_size(Amount::nearest(brief(floor.transform.x_axis.x)))
            .with_color(Triple::nearest(floor.material.color.truncate()))
            .with_roughness(Fraction::nearest(floor.material.roughness.into())),
    );
    file.fog = Some(
        schema::Fog::default()
            .with_density(Density::nearest(brief(fog.density)))
            .with_level((fog.level != 0.0).then(|| rounded(foot).0[1]))
            .with_height(Length::nearest(brief(fog.height))),
    );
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

/// The model keeps its coordinates, unless they are too far out to be drawn steadily. Also returns the clip to play.
pub(super) fn around_model(
    files: &mut Files,
    path: &Path,
    staging: &Staging,
) -> Result<(Document, Option<usize>), Error> {
    let named_after_it = Document::new(&path.with_extension("toml"));
    let (mut object, model) = model_object(files, &named_after_it, path)?;
    files.warnings.extend(staging.hint(path, &model).inspect(|hint| tracing::warn!("{hint}")));
    let staged = staging.apply(path, &model)?;
    object.up = staging.is_z_up.then_some(schema::Up::Z);
    let key_of = |filter| if filter == Filter::Nearest { schema::Filter::Nearest } else { schema::Filter::Linear };
    object.filter = staging.filter.map(key_of);
    let bounds = staged.bounds();
    let radius = Some(staged.radius(bounds)).filter(|radius| radius.is_normal()).unwrap_or(1.0);
    let framed = studio::camera(bounds.center(), radius, staged.toward_eye(bounds), 1.0);

    let mut document = lit(named_after_it.path(), staged.camera(framed, staged.upright)?, radius);
    studio::light(&mut document.file, &framed);
    document.file.render.iter_mut().for_each(|it| it.global_illumination = staged.global_illumination());
    if let Some((camera, auto)) = document.file.camera.as_mut().zip(Metering::adaptation(&model.parts)) {
        let camera = camera.get_mut();
        (camera.auto_exposure, camera.auto_exposure_strength) =
            (Some(true), Some(Checked::nearest(auto.strength.into())));
        camera.auto_exposure_stops = Some(Checked::nearest(auto.most_brightening.into()));
    }
    let mut environment = document.file.environment.take().map(|it| it.into_inner()).unwrap_or_default();
    if let Some(skybox) = &staging.skybox {
        let name = document.name_for(skybox)?;
        files.picture(&document.path_of(&name))?;
        (environment.skybox, environment.studio, document.file.sun) = (Some(fresh(Names::One(name))), None, None);
    }
    expose_for_own_lights(&mut document.file, &mut environment, &mut object, &model, &staged);
    // A floor would shade a model whose own sun is low.
    let is_lit_from_above = |sun: &Sun| staged.upright.transform.transform_vector3(sun.direction).normalize().y < -0.1;
    if staging.skybox.is_none() && model.model.suns(&staged.pose).first().is_none_or(is_lit_from_above) {
        add_floor(&mut document.file, bounds.center().with_y(bounds.min.y - radius * 2e-3), radius);
    }
    document.file.environment = (environment != schema::Environment::default()).then(|| fresh(environment));
    document.file.object.push(Arc::new(fresh(object)));
    Ok((document, staged.clip))
}

/// A scene file takes a model's lights as they are written, so the exposure and all other light give way to them.
fn expose_for_own_lights(
    file: &mut schema::File,
    environment: &mut schema::Environment,
    object: &mut schema::Object,
    model: &ModelFile,
    staged: &Staged,
) {
    let (lights, mut suns) = (model.model.lights(&staged.pose), model.model.suns(&staged.pose));
    suns.truncate(1);
    let Some(metering) = Metering::of(&model.parts, &lights, &suns) else { return };
    let ev100 = ExposureValue::nearest(((EV100 - f64::from(metering.gain).log2()) * 10.0).round() / 10.0);
    let gain = (EV100 - ev100.get()).exp2() as f32;
    file.camera.iter_mut().for_each(|camera| camera.get_mut().ev100 = Some(ev100));
    let dimmed = |it: f32| f64::from(it * studio::DIMMED / gain);
    file.sun = file
        .sun
        .take()
        .filter(|_| suns.is_empty())
        .map(|it| it.with_lux(Some(Checked::nearest(dimmed(studio::KEY_LUX)))));
    if environment.skybox.is_none() {
        let white = Camera::default().with_ev100(EV100 as f32).exposure().recip();
        environment.skybox_luminance = Some(Checked::nearest(dimmed(white)));
    }
    for (material, _) in model.materials.iter().filter(|(material, _)| material.emission != Vec3::ZERO) {
        let paint = Paint::default().with_name(material.name.as_deref().map(String::from));
        object.material.push(paint.with_emission(Triple::nearest(material.emission / gain)));
    }
}

#[test]
fn a_staged_model_is_stood_up_seen_from_the_eye_and_exposed_for_its_light_which_is_no_item() {
    use crate::{
        formats::{model_of, save_glb},
        scene::{Light, Material, Object, Scene, Shape},
    };

    // The light gives the small cube 1 lux.
    let cube = Object::new(Arc::new(Shape::Cube.mesh()), Material::default(), glam::Affine3A::IDENTITY);
    let light = Light::default().with_position(Vec3::Z * 100.0).with_candela(1e4).with_range(1e4);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.glb");
    save_glb(&model_of(&Scene::default().with_lights([light]).with_scenery([cube])), &path).unwrap();
    let mut editor = super::Editor::new(|_| ());
    let staging = Staging { is_z_up: true, eye: Some(Vec3::new(1.0, -5.0, 2.0)), ..Staging::default() };
    editor.open_model(&path, &staging).unwrap();
    let scene = editor.scene();
    assert_eq!((scene.camera.eye, editor.lights().len()), (Vec3::new(1.0, 2.0, 5.0), 0));
    assert!(scene.lights[0].position.abs_diff_eq(Vec3::Y * 100.0, 1e-3));
    assert!((scene.camera.ev100 - (13.4 - 25_000_f32.log2())).abs() < 0.1, "{}", scene.camera.ev100);
    assert!(scene.camera.auto_exposure.is_some() && scene.camera.auto_exposure == Metering::adaptation(&scene.scenery));
}
