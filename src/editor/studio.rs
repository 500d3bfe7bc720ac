//! The light, the backdrop and the first camera for a lone model, in the viewer and in the commands alike.

use std::sync::Arc;

use glam::{Affine3A, Quat, Vec3};

use super::outlook::USUAL;
use crate::{
    formats::{
        schema::{self, fresh},
        values::{Checked, Direction, ExposureValue, Triple},
    },
    scene::{Camera, Fog, Material, Object, Shape, Sun, Tonemap},
};

pub const EV100: f64 = 13.4;
pub const KEY_LUX: f32 = 20_000.0;
/// The share of the studio's light that is left on beside a model's own.
pub const DIMMED: f32 = 0.5;
/// Under the studio's light it is as bright as the backdrop.
pub const FLOOR_COLOR: Vec3 = Vec3::new(0.175, 0.186, 0.203);
const FOV: f32 = 35.0;

/// Looks at a ball from where it just fits a picture with this ratio of width to height.
pub fn camera(center: Vec3, radius: f32, toward_eye: Vec3, aspect: f32) -> Camera {
    let narrowest = ((FOV.to_radians() / 2.0).tan() * aspect.min(1.0)).atan();
    // Never so near that 32 bits could not tell the eye from the target.
    let distance = (radius * 1.05 / narrowest.sin()).min(1e8).max(center.length() * 1e-4).max(1e-6);
    let camera = Camera::new(center + toward_eye.normalize() * distance, center);
    camera.with_fov(FOV).with_ev100(EV100 as f32).with_tonemap(Tonemap::PbrNeutral)
}

/// Casts the shadows. From the usual view it shines from the studio's key softbox. It follows any other view round,
/// and sinks with it, so as to shine into a box.
pub fn key_light(view: &Camera) -> Sun {
    let (toward_eye, heading) = ((view.eye - view.target).normalize_or(USUAL), |it: Vec3| it.x.atan2(it.z));
    let direction = match toward_eye.y {
        ..0.15 => Quat::from_rotation_y(heading(toward_eye)) * Vec3::new(0.4, -0.45, -1.0),
        _ => Quat::from_rotation_y(heading(toward_eye) - heading(USUAL)) * Vec3::new(0.6, -1.0, -0.7),
    };
    Sun::default().with_direction(direction).with_color(Vec3::new(1.0, 0.97, 0.92)).with_lux(KEY_LUX)
}

/// Gives a scene file the studio's skybox, key light and exposure.
pub fn light(file: &mut schema::File, view: &Camera) {
    let key = key_light(view);
    let sun = schema::Sun::default().with_direction(Direction::along(key.direction));
    file.sun = Some(sun.with_color(Some(Triple::nearest(key.color))).with_lux(Some(Checked::nearest(key.lux.into()))));
    file.environment.get_or_insert_with(|| fresh(Default::default())).get_mut().studio = Some(true);
    let camera = file.camera.get_or_insert_with(|| fresh(Default::default())).get_mut();
    (camera.ev100, camera.tonemap) = (Some(ExposureValue::nearest(EV100)), Some(schema::Tonemap::Neutral));
}

/// Under a model of this radius, which stands on `foot`.
pub fn floor(foot: Vec3, radius: f32) -> Object {
    Object::new(
        Arc::new(Shape::Plane.mesh()),
        Material::new(FLOOR_COLOR).with_roughness(1.0),
        Affine3A::from_scale_rotation_translation(Vec3::splat(2000.0 * radius), Quat::IDENTITY, foot),
    )
}

/// Melts a floor at `level` into the backdrop, and leaves a model of this radius clear.
pub fn fog(level: f32, radius: f32) -> Fog {
    Fog::default().with_density(0.012 / radius).with_level(level).with_height(radius)
}
