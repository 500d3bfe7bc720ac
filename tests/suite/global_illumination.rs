//! Global illumination, against closed forms.

use std::sync::Arc;

use skerry::{
    glam::{Affine3A, UVec2, Vec3, Vec4},
    render::Quality,
    scene::{Background, Environment, Light, Material, Object, Picture, Scene, Shape, Sun},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(64, 48);

fn lit_by(sky: f32, eye: Vec3, target: Vec3) -> Scene {
    let environment = Environment::default().with_background(Background::Flat(Vec3::splat(sky)));
    bare_scene(eye, target).with_environment(environment)
}

/// Walls 15 cm thick round a space 4 by 2.6 by 5 m, off the axes' round numbers.
fn room(material: &Material) -> Vec<Object> {
    let inside = Vec3::new(4.0, 2.6, 5.0);
    let wall = |(axis, side): (Vec3, f32)| {
        let size = (inside + 0.3) * (1.0 - axis) + axis * 0.15;
        solid(Shape::Cube, material.clone(), size, axis * side * (inside + 0.15) / 2.0 + 0.13)
    };
    Vec3::AXES.into_iter().flat_map(|axis| [(axis, -1.0), (axis, 1.0)]).map(wall).collect()
}

fn inside(sky: f32) -> Scene {
    lit_by(sky, Vec3::new(1.2, 0.2, 2.0), Vec3::new(-2.0, -0.6, -2.5))
}

fn mean(picture: &Picture) -> f32 {
    pixels(picture).map(|(pixel, _)| linear_at(picture, pixel).y).sum::<f32>() / picture.pixels().len() as f32
}

#[test]
fn no_light_gets_through_a_wall_15_cm_thick() {
    // The sky is ten times as bright as white, and the sun brighter still.
    let scene = inside(10.0).with_scenery(room(&matte(Vec4::new(0.7, 0.7, 0.7, 1.0))));
    let picture = render(&scene.with_sun(Sun::default().with_lux(1e6)), SIZE);
    let brightest = pixels(&picture).map(|(pixel, _)| linear_at(&picture, pixel).y).fold(0.0, f32::max);
    assert!(mean(&picture) < 0.002 && brightest < 0.03, "{} {brightest}", mean(&picture));
}

#[test]
fn glowing_walls_come_to_the_sum_of_all_their_bounces_and_light_what_moves_or_is_translucent() {
    let mut scene = inside(0.0);
    let glowing = matte(Vec4::new(0.6, 0.6, 0.6, 1.0)).with_emission(Vec3::splat(0.2 / scene.camera.exposure()));
    let white = |material: Material, x| solid(Shape::Sphere, material, Vec3::splat(0.7), Vec3::new(x, 0.0, 0.0));
    scene.scenery = room(&glowing).into();
    scene.actors = vec![white(matte(Vec4::ONE), -1.0), white(matte(Vec4::ONE).with_opacity(0.9), 0.3)];
    // In a furnace a white thing is as bright as the walls, whose albedo has a little specular in it.
    assert_matches(&render(&scene, SIZE), 6.0, |_| Some(Vec3::splat(0.2 / (1.0 - 0.612))));
}

#[test]
fn a_lamp_in_a_closed_room_gives_the_walls_the_mean_light_of_an_integrating_sphere() {
    let (albedo, candela, grey) = (0.512, 20_000.0, matte(Vec4::new(0.5, 0.5, 0.5, 1.0)));
    let lamp = Light::default().with_position(Vec3::splat(0.1)).with_candela(candela).with_range(100.0);
    let mut scene = inside(0.0).with_scenery(room(&grey)).with_lights([lamp]);
    let whole = mean(&render(&scene, SIZE));
    scene.overrides.global_illumination = Some(false);
    let bounced = whole - mean(&render(&scene, SIZE));
    // All its flux lands on 86.8 m², and the share `albedo` of it again and again. The view has only some of them.
    let expected = 4.0 * candela / 86.8 * albedo / (1.0 - albedo) * albedo * scene.camera.exposure();
    assert!((0.85..1.15).contains(&(bounced / expected)), "{bounced} {expected}");
}

#[test]
fn a_black_wall_hides_its_form_factor_of_the_sky_and_probes_follow_its_removal_within_two_seconds() {
    let mut scene = lit_by(0.8, Vec3::new(2.0, 3.0, 0.0), Vec3::X * 2.0);
    let ground = solid(Shape::Cube, matte(Vec4::ONE), Vec3::new(12.0, 0.2, 30.0), Vec3::NEG_Y * 0.1);
    let wall = solid(Shape::Cube, unlit(Vec4::W), Vec3::new(0.3, 3.0, 30.0), Vec3::new(-0.15, 1.5, 0.0));
    scene.scenery = [ground.clone(), wall].into();
    with_renderer(|renderer| {
        let picture = renderer.render(&scene, SIZE).unwrap();
        assert_matches(&picture, 7.0, |pixel| {
            let gap = on_plane(&scene, SIZE, pixel, 0.0).filter(|it| it.x > 0.5)?.x;
            Some(Vec3::splat(0.8 * (0.5 + 0.5 * gap / gap.hypot(3.0))))
        });
        // A picture owes nothing to those before it.
        assert!(renderer.render(&scene, SIZE).unwrap().pixels() == picture.pixels());

        scene.scenery =
            [ground, solid(Shape::Cube, unlit(Vec4::W), Vec3::new(0.1, 3.0, 0.1), Vec3::new(-5.0, 1.5, 14.0))].into();
        (0..119).for_each(|_| _ = renderer.submit(&scene, SIZE).unwrap());
        assert_matches(&renderer.render_next(&scene, SIZE).unwrap(), 3.0, |_| Some(Vec3::splat(0.8)));
    });
}

#[test]
fn at_low_a_stand_of_trees_darkens_the_ground_under_it_about_as_the_probes_do() {
    let texels = (0..64 * 64).map(|index| [20, 40, 20, 255 * u8::from((index / 4 + index / 256) % 2 == 0)]);
    let leaves = Picture::new("leaves", UVec2::splat(64), texels.collect()).map(Arc::new);
    let crown = matte(Vec4::ONE).with_cutout(true).with_double_sided(true).with_sway(1.0).with_color_map(leaves);
    let tree = solid(Shape::Cone, crown, Vec3::new(4.0, 8.0, 4.0), Vec3::Y * 6.0);
    let places = (0..64).map(|index| Vec3::new((index % 8) as f32 - 3.5, 0.0, (index / 8) as f32 - 3.5) * 5.0);
    let ground = solid(Shape::Plane, matte(Vec4::ONE), Vec3::splat(200.0), Vec3::ZERO);
    let wood = Vec::from_iter(places.map(|it| tree.transformed(Affine3A::from_translation(it))).chain([ground]));
    let scene = lit_by(0.8, Vec3::Y, Vec3::ZERO).with_scenery(wood);
    let [traced, under, outside] = with_renderer(|renderer| {
        [(Quality::Medium, Vec3::ZERO), (Quality::Low, Vec3::ZERO), (Quality::Low, Vec3::X * 40.0)].map(
            |(quality, at)| {
                renderer.set_quality(quality).unwrap();
                let scene = scene.clone().with_camera(scene.camera.with_eye(at + Vec3::Y).with_target(at));
                mean(&renderer.render(&scene, SIZE / 4).unwrap()) / 0.8
            },
        )
    });
    println!("{traced} {under} {outside}");
    assert!(traced < 0.6 && (under - traced).abs() < 0.15 && outside > 0.97, "{traced} {under} {outside}");
}
