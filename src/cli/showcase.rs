//! The scene in which a lone model is drawn.

use std::{path::Path, sync::Arc};

use anyhow::{Context, Result};
use glam::{Affine3A, Quat, UVec2, Vec3};

use super::progress::while_reading;
use crate::scene::{Bounds, Camera, Environment, Fog, Material, Object, Scene, Shape, Sun};

/// A model on a floor under the sky, scaled to a radius of one metre, so that any size is lit alike.
pub fn showcase(path: &Path, size: UVec2) -> Result<Scene> {
    let file = while_reading(|library| library.files.model(path))?;
    let [min, max] = file.bounds.map(|corner| (corner - file.origin.as_dvec3()).as_vec3());
    let bounds = Some(Bounds { min, max }).filter(|bounds| bounds.radius().is_normal());
    let bounds =
        bounds.with_context(|| format!("{}: the model has no size, or is too large to draw", path.display()))?;
    // Apart from the fit, so that it cancels a far model's own offset exactly.
    let home = Affine3A::from_translation(-file.origin);
    let parts: Vec<_> = file.parts.iter().map(|part| part.transformed(home)).collect();
    let radius = parts.iter().fold(0.0, |most, part| reach(part, bounds.center()).max(most));
    let fit = Affine3A::from_scale(Vec3::splat(radius.recip())) * Affine3A::from_translation(-bounds.center());
    let fitted = |part: &Object| {
        let mut part = part.transformed(fit);
        // An OBJ is often open or inside out, and a viewer should show all that is there.
        part.material.double_sided |= !file.has_sidedness;
        part
    };
    // Each lights the model as brightly as it did at the model's own size.
    let lights = file.model.lights(&file.model.rest_pose()).into_iter().map(|it| {
        let position = fit.transform_point3(it.position - file.origin);
        it.with_position(position).with_range(it.range / radius).with_candela(it.candela / radius / radius)
    });

    let floor_height = fit.transform_point3(bounds.min).y - 0.002;
    let floor = Object::new(
        Arc::new(Shape::Plane.mesh()),
        Material::default().with_color(Vec3::splat(0.22).extend(1.0)).with_roughness(0.9),
        Affine3A::from_scale_rotation_translation(Vec3::splat(2000.0), Quat::IDENTITY, Vec3::Y * floor_height),
    );
    let fov = 35.0_f32;
    let narrowest = ((fov.to_radians() / 2.0).tan() * (size.x as f32 / size.y as f32).min(1.0)).atan();
    let eye = Vec3::new(0.55, 0.42, 1.0).normalize() * 1.05 / narrowest.sin();
    let mut scene = Scene::default()
        .with_camera(Camera::default().with_eye(eye).with_target(Vec3::ZERO).with_fov(fov).with_ev100(13.4))
        .with_environment(
            Environment::default().with_fog(Fog::default().with_density(0.015).with_level(0.0).with_height(4.0)),
        )
        .with_sun(Sun::default().with_direction(Vec3::new(0.6, -1.0, -0.7)).with_color(Vec3::new(1.0, 0.95, 0.87)))
        .with_scenery(parts.iter().map(fitted).chain([floor]).collect::<Vec<_>>());
    scene.lights = lights.collect();
    (scene.overrides.shadow_cascades, scene.overrides.shadow_distance) = (Some(1), Some(eye.length() + 3.0));
    Ok(scene)
}

/// How far from `center` an object's farthest vertex is.
fn reach(object: &Object, center: Vec3) -> f32 {
    let mesh = object.posed_mesh();
    mesh.vertices.iter().fold(0.0, |most, it| object.transform.transform_point3(it.position).distance(center).max(most))
}
