//! The scene in which a lone model is drawn.

use std::{path::Path, sync::Arc};

use anyhow::{Context, Result};
use glam::{Affine3A, Quat, UVec2, Vec3};

use super::progress::while_reading;
use crate::scene::{Bounds, Camera, Environment, Fog, Material, Object, Scene, Shape, Sun};

/// A model on a floor under the sky, scaled to a radius of one metre, so that any size is lit alike.
pub fn showcase(path: &Path, size: UVec2) -> Result<Scene> {
    let parts = &while_reading(|library| library.files.model(path))?.parts;
    let points = || parts.iter().flat_map(|part| &part.mesh.vertices).map(|vertex| vertex.position);
    let bounds = Bounds::around(points()).filter(|bounds| bounds.radius().is_normal());
    let bounds =
        bounds.with_context(|| format!("{}: the model has no size, or is too large to draw", path.display()))?;
    let radius = points().fold(0.0, |most, point| point.distance(bounds.center()).max(most));
    let fit = Affine3A::from_scale(Vec3::splat(radius.recip())) * Affine3A::from_translation(-bounds.center());
    // Models are often open or inside out, and a viewer should show all that is there.
    let both_sides = |part: &Object| {
        Object::new(part.mesh.clone(), Material::default(), fit)
            .with_material(part.material.clone().with_double_sided(true))
    };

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
        .with_scenery(parts.iter().map(both_sides).chain([floor]).collect::<Vec<_>>());
    (scene.overrides.shadow_cascades, scene.overrides.shadow_distance) = (Some(1), Some(eye.length() + 3.0));
    Ok(scene)
}
