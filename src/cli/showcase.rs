//! The scene in which a lone model is drawn.

use std::{path::Path, sync::Arc};

use anyhow::{Context, Result};
use glam::{Affine3A, UVec2, Vec3};

use super::progress::while_reading;
use crate::{
    editor::{Animator, Metering, Placement, Staging, set_filter, studio},
    formats::{self, ModelFile},
    scene::{Background, Camera, Light, ModelPose, Object, Scene, Skybox, Sun},
};

/// A scene has one sun, so further directional lights become point lights this far off.
const FAR_OFF: f32 = 100.0;

/// A model scaled to a radius of one metre, so that any size is lit alike, in the studio or in a skybox.
/// If it has a clip to play, its objects are the actors and its lights come first.
pub fn showcase(path: &Path, staging: &Staging, size: UVec2) -> Result<(Scene, Option<Animator>)> {
    let skybox = staging.skybox.as_ref().map(formats::load_skybox).transpose()?;
    let file = while_reading(|library| library.files.model(path))?;
    staging.hint(path, &file).into_iter().for_each(|hint| tracing::warn!("{hint}"));
    let staged = staging.apply(path, &file)?;
    let bounds = Some(staged.bounds()).filter(|bounds| bounds.radius().is_normal());
    let bounds =
        bounds.with_context(|| format!("{}: the model has no size, or is too large to draw", path.display()))?;
    let radius = staged.radius(bounds);
    let fit = Affine3A::from_scale(Vec3::splat(radius.recip())) * Affine3A::from_translation(-bounds.center());
    let placement = Placement { transform: fit * staged.upright.transform, ..staged.upright };
    let mut objects = fitted(&file, &staged.pose, placement, radius);
    staging.filter.into_iter().for_each(|filter| set_filter(&mut objects, filter));

    let framed = studio::camera(Vec3::ZERO, 1.0, staged.toward_eye(bounds), size.x as f32 / size.y as f32);
    let mut scene = Scene::default().with_camera(staged.camera(framed, placement)?);
    scene.camera.auto_exposure = Metering::adaptation(&objects);
    let (distance, usual) = (scene.camera.eye.length(), framed.eye.length());
    if distance < 2.0 {
        // Among the model's parts, where the usual 5 cm would be a twentieth of it.
        scene.camera.near.get_or_insert((scene.camera.eye.distance(scene.camera.target) / 20.0).min(0.002));
    }
    scene.overrides.shadow_cascades = (scene.camera == framed).then_some(1);
    scene.overrides.shadow_distance = Some(distance + 3.0);
    scene.overrides.global_illumination = staged.global_illumination();
    let is_in_studio = skybox.is_none();
    if is_in_studio {
        scene.sun = Some(studio::key_light(&framed));
    } else {
        // At this exposure, an emission of 1 is the panorama's white.
        scene.camera.ev100 = Camera::default().ev100;
    }
    scene.environment.background = Background::Skybox(skybox.unwrap_or_else(Skybox::studio));
    add_own_lights(&mut scene, &objects, &file, &staged.pose, placement, radius);

    let floor_height = fit.transform_point3(bounds.min).y - 0.002;
    let is_lit_from_above = scene.sun.is_none_or(|sun| sun.direction.normalize_or_zero().y < -0.1);
    // Points and lines cast no shadow to show on it.
    let is_solid = objects.iter().any(|it| !it.mesh.triangles.is_empty());
    let has_floor = is_in_studio && is_solid && is_lit_from_above && scene.camera.eye.y > floor_height;
    // The floor melts into the backdrop, but the model stays clear from any distance.
    scene.environment.fog = has_floor.then(|| studio::fog(floor_height, (distance / usual).max(1.0)));
    if staged.clip.is_some() {
        scene.actors = std::mem::take(&mut objects);
    }
    scene.scenery = objects.into_iter().chain(has_floor.then(|| studio::floor(Vec3::Y * floor_height, 1.0))).collect();
    Ok((scene, staged.clip.map(|clip| Animator { model: file.model.clone(), clip, placement })))
}

fn fitted(file: &ModelFile, pose: &ModelPose, placement: Placement, radius: f32) -> Vec<Object> {
    let mut objects: Vec<_> = file.model.objects(pose).into_iter().map(|it| placement.object(it)).collect();
    for Object { material, mesh, .. } in &mut objects {
        // An OBJ is often open or inside out, and a viewer should show all that is there.
        material.double_sided |= !file.has_sidedness && !mesh.is_backed;
        let absorbing = material.extended.as_mut().filter(|it| it.volume.is_some());
        if let Some(volume) = absorbing.and_then(|it| Arc::make_mut(it).volume.as_mut()) {
            volume.attenuation_distance /= radius;
        }
    }
    objects
}

/// They become the key lights, and keep their balance with each other.
fn add_own_lights(
    scene: &mut Scene,
    objects: &[Object],
    file: &ModelFile,
    pose: &ModelPose,
    placement: Placement,
    radius: f32,
) {
    let fitted =
        |it: Light| placement.light(it).with_range(it.range / radius).with_candela(it.candela / radius / radius);
    let turned = |it: Sun| it.with_direction(placement.transform.transform_vector3(it.direction * radius));
    let lights: Vec<_> = file.model.lights(pose).into_iter().map(fitted).collect();
    let mut suns: Vec<_> = file.model.suns(pose).into_iter().map(turned).filter(|sun| sun.lux > 0.0).collect();
    let Some(Metering { gain }) = Metering::of(objects, &lights, &suns) else {
        scene.lights = lights;
        return;
    };
    scene.lights = lights.into_iter().map(|it| it.with_candela(it.candela * gain)).collect();
    if let (Some(sun), Background::Skybox(studio)) = (&mut scene.sun, &mut scene.environment.background) {
        sun.lux *= studio::DIMMED;
        studio.luminance = Some(studio::DIMMED / scene.camera.exposure());
    }
    suns.sort_by(|one, other| other.lux.total_cmp(&one.lux));
    let Some((key, others)) = suns.split_first() else { return };
    scene.sun = Some(key.with_lux(key.lux * gain));
    scene.lights.extend(others.iter().map(|sun| {
        let light = Light::default().with_position(sun.direction * -FAR_OFF).with_color(sun.color);
        light.with_candela(sun.lux * gain * FAR_OFF * FAR_OFF).with_range(10.0 * FAR_OFF)
    }));
}
