//! The car, as objects and lights.

use std::sync::{Arc, LazyLock};

use glam::{Affine3A, Quat, Vec3, Vec3Swizzles};

use crate::{
    game::movement::car::{Car, WHEEL_RADIUS, WHEELS},
    scene::{Clearcoat, Cone, Extended, Light, Scene},
    world::World,
};

/// The right headlamp, just clear of the bumper's shadow.
const HEADLAMP: Vec3 = Vec3::new(0.6, 0.82, -1.62);
const BEAM_COLOR: Vec3 = Vec3::new(1.0, 0.86, 0.62);
/// How far a wheel can rise or drop from where the body would have it.
const TRAVEL: f32 = 0.14;

static PAINT: LazyLock<Arc<Extended>> = LazyLock::new(|| {
    Arc::new(Extended::default().with_clearcoat(Clearcoat::default().with_factor(0.8).with_roughness(0.1)))
});

pub fn dress(world: &World, car: &Car, scene: &mut Scene) {
    let pose = car.pose(world).transform();
    scene.actors.extend(world.models.car.iter().map(|part| {
        let mut part = part.transformed(pose);
        part.material.emission *= f32::from(car.has_lights_on);
        part.material.extended = (part.material.name.as_deref() == Some("car")).then(|| PAINT.clone());
        part
    }));
    for wheel in WHEELS {
        let contact = pose.transform_point3(Vec3::new(wheel.x, 0.0, -wheel.y));
        let hub = Vec3::new(
            wheel.x,
            WHEEL_RADIUS + (world.ground.height_at(contact.xz()) - contact.y).clamp(-TRAVEL, TRAVEL),
            -wheel.y,
        );
        let turn = Quat::from_rotation_y(if wheel.y > 0.0 { -car.steer } else { 0.0 })
            * Quat::from_rotation_x(-car.rolled / WHEEL_RADIUS);
        scene.actors.extend(
            world
                .models
                .wheel
                .iter()
                .map(|part| part.transformed(pose * Affine3A::from_rotation_translation(turn, hub))),
        );
    }
    if car.has_lights_on {
        scene.lights.extend([-1.0, 1.0].map(|side| {
            Light::default()
                .with_position(pose.transform_point3(HEADLAMP * Vec3::new(side, 1.0, 1.0)))
                .with_color(BEAM_COLOR)
                .with_candela(1_300_000.0)
                .with_range(65.0)
                .with_cone(
                    Cone::default()
                        .with_direction(pose.transform_vector3(Vec3::new(0.09 * side, -0.02, -1.0)))
                        .with_inner_angle(6.0)
                        .with_outer_angle(27.0)
                        .with_shadows(true),
                )
        }));
        let position = pose.transform_point3(Vec3::new(0.0, 0.7, 2.3));
        scene.lights.push(
            Light::default()
                .with_position(position)
                .with_color(Vec3::new(1.0, 0.03, 0.01))
                .with_candela(500.0)
                .with_range(4.0)
                .with_cone(None),
        );
    }
}
