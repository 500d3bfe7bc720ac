//! Pictures of clouds are checked against the spheres that they are heaped from.

use glam::{Affine3A, Quat, Vec4, Vec4Swizzles};

use super::*;
use crate::{
    render::testing::{plain, samples},
    scene::{Background, Material, Object, Scene, Shape, Sun},
};

const CLOUDS: Clouds = Clouds {
    cover: 0.18,
    base: 500.0,
    thickness: 1000.0,
    cirrus: 0.0,
    wind: Vec2::new(30.0, -20.0),
    seed: 2,
    shadows: true,
};
const TIME: f32 = 10.0;
const SIZE: UVec2 = UVec2::splat(96);

/// How near a ray comes to a heap within `reach`, in metres; negative inside one. The layer's sag is left out.
fn clearance(spheres: &[Vec4], origin: Vec3, direction: Vec3, reach: f32) -> f32 {
    let period = heaps::PERIOD * CLOUDS.thickness;
    let to = |sphere: &Vec4| {
        let offset = sphere.xyz() * CLOUDS.thickness + (CLOUDS.wind * TIME).extend(CLOUDS.base).xzy() - origin;
        let offset = offset - (offset / period).round() * period;
        offset.distance(direction * offset.dot(direction).clamp(0.0, reach)) - sphere.w * CLOUDS.thickness
    };
    spheres.iter().map(to).fold(f32::MAX, f32::min)
}

fn sheet(height: f32, color: Vec4, unlit: bool) -> Object {
    let material = Material { color, unlit, double_sided: true, roughness: 1.0, ..Material::default() };
    let transform = Affine3A::from_scale_rotation_translation(Vec3::splat(3e4), Quat::IDENTITY, Vec3::Y * height);
    Object::new(Arc::new(Shape::Plane.mesh()), material, transform)
}

/// A red sun, so that whatever is green has come through the clouds from behind.
fn under_clouds(eye: Vec3, target: Vec3) -> Scene {
    let mut scene = plain(eye, target);
    scene.sun = Some(Sun { direction: Vec3::new(0.4, -1.0, 0.3), color: Vec3::X, ..Sun::default() });
    (scene.environment.clouds, scene.time) = (Some(CLOUDS), TIME.into());
    scene
}

/// Asserts `hidden` of the samples well inside a heap and `clear` of those well outside, and that there are both.
fn check<T: std::fmt::Debug>(
    found: impl Iterator<Item = (f32, T)>,
    hidden: impl Fn(&T) -> bool,
    clear: impl Fn(&T) -> bool,
) {
    let mut counts = [0, 0];
    for (index, (clearance, value)) in found.enumerate() {
        assert!(
            (clearance > -150.0 || hidden(&value)) && (clearance < 200.0 || clear(&value)),
            "sample {index} is {value:?}, {clearance} m off"
        );
        counts = [counts[0] + u32::from(clearance <= -150.0), counts[1] + u32::from(clearance >= 200.0)];
    }
    assert!(counts.iter().all(|count| *count > 10), "{counts:?}");
}

#[test]
fn clouds_hide_what_is_behind_their_heaps_and_nothing_in_front() {
    let (spheres, eye, green) = (heaps::spheres(CLOUDS.cover, CLOUDS.seed), Vec3::new(0.0, -3000.0, 0.0), Vec3::Y);
    for opacity in [1.0, 0.5] {
        let seen = |height: f32| {
            let scene =
                Scene { scenery: [sheet(height, green.extend(opacity), true)].into(), ..under_clouds(eye, Vec3::X) };
            samples(&scene, SIZE, |_| {})
        };
        let found =
            seen(1600.0).into_iter().step_by(3).map(|it| (clearance(&spheres, eye, it.direction, 1e4), it.color));
        check(found, |color| color.y < 0.06 && color.x > 0.005, |color| color.abs_diff_eq(green * opacity, 0.01));
        assert!(
            seen(250.0).iter().all(|it| (it.color.y - opacity).abs() < 0.01 && (opacity < 1.0 || it.color.x == 0.0))
        );
    }
}

#[test]
fn inside_a_cloud_things_fade_by_beers_law() {
    let spheres = heaps::spheres(CLOUDS.cover, CLOUDS.seed);
    let largest = spheres.iter().filter(|it| it.y > 0.2).max_by(|one, other| one.w.total_cmp(&other.w)).unwrap();
    let eye = largest.xyz() * CLOUDS.thickness + (CLOUDS.wind * TIME).extend(CLOUDS.base).xzy();
    // 75 in a thickness, as in `clouds/field.glsl`.
    for metres in [6.0, 14.0, 30.0_f32] {
        let mut scene = under_clouds(eye, eye + Vec3::new(0.001, 1.0, 0.0));
        (scene.camera.fov, scene.scenery) = (10.0, [sheet(eye.y + metres, Vec4::new(0.0, 1.0, 0.0, 1.0), true)].into());
        let left =
            samples(&scene, SIZE, |_| {}).iter().map(|it| it.color.y).sum::<f32>() / SIZE.element_product() as f32;
        assert!((left - (-0.075 * metres).exp()).abs() < 0.07, "{left} is left after {metres} m");
    }
}

#[test]
fn shadows_fall_where_the_heaps_stand_between_the_ground_and_the_sun() {
    let mut scene = under_clouds(Vec3::new(0.0, 400.0, 0.0), Vec3::new(0.0, -3000.0, -1.0));
    (scene.environment.background, scene.scenery) =
        (Background::Flat(Vec3::ZERO), [sheet(-3000.0, Vec4::ONE, false)].into());
    let (sun, spheres) = (scene.sun.unwrap(), heaps::spheres(CLOUDS.cover, CLOUDS.seed));
    let to_sun = -sun.direction.normalize();
    let full = sun.lux * scene.camera.exposure() * to_sun.y / std::f32::consts::PI;
    let found = samples(&scene, SIZE, |_| {}).into_iter().step_by(3);
    let found = found.map(|it| (clearance(&spheres, it.point.unwrap(), to_sun, 1e4), it.color.x / full));
    check(found, |share| *share < 0.2, |share| (share - 1.0).abs() < 0.05);
}
