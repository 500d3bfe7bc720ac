//! Reflections in smooth surfaces, against mirror images worked out by hand.

use skerry::{
    glam::{UVec2, Vec3},
    scene::{Material, Picture, Scene, Shape},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(160, 120);
const RED: Vec3 = Vec3::new(0.8, 0.1, 0.1);

/// A red card a metre square that stands at `height` over a mirror.
fn over_mirror(roughness: f32, height: f32) -> Scene {
    let mirror = Material::default().with_metallic(1.0).with_roughness(roughness);
    let card = solid(Shape::Cube, unlit(RED.extend(1.0)), Vec3::new(1.0, 1.0, 0.01), Vec3::Y * (height + 0.5));
    let floor = solid(Shape::Plane, mirror, Vec3::splat(8.0), Vec3::ZERO);
    bare_scene(Vec3::new(0.3, 1.2, 3.0), Vec3::ZERO).with_scenery([card, floor])
}

fn assert_mirrored(scene: &Scene, picture: &Picture, height: f32) {
    let mut reds = 0;
    assert_matches(picture, 4.0, |pixel| {
        let direction = ray(&scene.camera, SIZE, pixel);
        let at_card = scene.camera.eye - direction * scene.camera.eye.z / direction.z;
        let outside = at_card.x.abs().max((at_card.y + height + 0.5).abs()) - 0.5;
        reds += usize::from(outside < -0.2);
        (at_card.y < -0.1 && outside.abs() > 0.2).then_some(if outside < 0.0 { RED } else { Vec3::ZERO })
    });
    assert!(reds > 100, "{reds}");
}

#[test]
fn a_mirror_shows_what_is_on_screen_unless_reflections_are_off() {
    let mut scene = over_mirror(0.0, 0.0);
    assert_mirrored(&scene, &render(&scene, SIZE), 0.0);
    scene.overrides.reflections = Some(false);
    assert!(pixels(&render(&scene, SIZE)).all(|(pixel, color)| pixel.y < 65 || color == Vec3::ZERO));
}

#[test]
fn with_global_illumination_it_shows_what_is_off_screen_too() {
    let mut scene = over_mirror(0.0, 1.0);
    scene.camera = scene.camera.with_target(Vec3::NEG_Y * 1.5).with_fov(40.0);
    scene.overrides.global_illumination = Some(true);
    assert_mirrored(&scene, &render(&scene, SIZE), 1.0);
}

#[test]
fn a_rougher_mirror_blurs_the_image_more() {
    let partly_red = [0.0, 0.2, 0.35].map(|roughness| {
        let picture = render(&over_mirror(roughness, 0.0), SIZE);
        pixels(&picture).filter(|(pixel, color)| pixel.y > 62 && (30.0..200.0).contains(&color.x)).count()
    });
    assert!(partly_red.is_sorted_by(|one, next| 3 * one < 2 * next), "{partly_red:?}");
}
