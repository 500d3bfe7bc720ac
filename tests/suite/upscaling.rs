//! Temporal upscaling and the motion vectors of plants, against pictures of the same moment at their full size.

use skerry::{
    glam::{Affine3A, Quat, UVec2, Vec3, Vec4},
    render::{Quality, Renderer},
    scene::{Antialiasing, Background, Picture, Scene, Shape, Wind},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(128, 96);

/// Straight down on spokes over a chequered floor. A pixel is a metre.
fn spokes() -> Scene {
    let checks =
        painted(UVec2::splat(256), |at| [[200, 160, 90], [70, 110, 150]][((at.x / 7 + at.y / 7) % 2) as usize]);
    let ground = solid(Shape::Plane, unlit(Vec4::ONE).with_color_map(checks), Vec3::splat(256.0), Vec3::NEG_Y * 0.01);
    let spoke = solid(Shape::Plane, unlit(Vec4::splat(0.6).with_w(1.0)), Vec3::new(90.0, 1.0, 2.0), Vec3::ZERO);
    let spokes = (0..7).map(|index| spoke.transformed(Affine3A::from_rotation_y(0.05 + 0.45 * index as f32)));
    let mut scene = bare_scene(Vec3::Y * 48.0, Vec3::ZERO).with_scenery(Vec::from_iter(spokes.chain([ground])));
    (scene.camera.fov, scene.overrides.antialiasing) = (90.0, Some(Antialiasing::Taa));
    scene
}

/// The root mean square of the difference, in 255ths.
fn error(picture: &Picture, truth: &Picture) -> f32 {
    let squares = pixels(picture).zip(pixels(truth)).map(|(one, other)| one.1.distance_squared(other.1) / 3.0);
    (squares.sum::<f32>() / picture.pixels().len() as f32).sqrt()
}

/// The errors of `picture`, and of the plain resize that a scene without anti-aliasing gets.
fn errors(renderer: &mut Renderer, scene: &Scene, picture: &Picture) -> [f32; 2] {
    let plain = scene.clone().with_overrides(scene.overrides.clone().with_antialiasing(Antialiasing::None));
    let resized = renderer.render(&plain, SIZE).unwrap();
    renderer.set_render_scale(1.0);
    let truth = renderer.render(scene, SIZE).unwrap();
    assert_eq!((picture.size(), resized.size()), (SIZE, SIZE));
    [picture, &resized].map(|it| error(it, &truth))
}

#[test]
fn a_still_picture_has_about_half_the_error_of_a_plain_resize() {
    let scene = spokes();
    with_renderer(|renderer| {
        for scale in [0.33, 0.5, 0.8] {
            renderer.set_render_scale(scale);
            let picture = renderer.render(&scene, SIZE).unwrap();
            assert_eq!(renderer.statistics().size.y, (96.0 * scale).round() as u32);
            let [upscaled, resized] = errors(renderer, &scene, &picture);
            println!("{scale}: {upscaled} {resized}");
            assert!(upscaled < 0.55 * resized, "{upscaled} {resized} at {scale}");
        }
    });
}

#[test]
fn it_beats_the_resize_under_a_moving_camera_and_in_the_first_frame_at_a_new_scale() {
    with_renderer(|renderer| {
        for quality in [Quality::Low, Quality::Medium] {
            let mut scene = spokes();
            renderer.set_quality(quality).unwrap();
            let frames = (0..20).map(|frame| {
                let place = Vec3::new(0.83, 0.0, 0.37) * frame as f32;
                scene.camera = scene.camera.with_eye(place + Vec3::Y * 48.0).with_target(place);
                renderer.set_render_scale(if frame < 19 { 0.5 } else { 0.375 });
                renderer.render_next(&scene, SIZE).unwrap()
            });
            let last = frames.collect::<Vec<_>>().pop().unwrap();
            let [upscaled, resized] = errors(renderer, &scene, &last);
            println!("{quality:?}: {upscaled} {resized}");
            assert!(upscaled < 0.8 * resized, "{upscaled} {resized} at {quality:?}");
        }
    });
}

#[test]
fn what_moves_leaves_no_ghost() {
    // Only the craft is green.
    let (mut scene, craft) =
        (spokes(), solid(Shape::Plane, unlit(Vec4::new(0.0, 0.5, 0.0, 1.0)), Vec3::splat(20.0), Vec3::Y * 0.1));
    let picture = with_renderer(|renderer| {
        renderer.set_render_scale(0.5);
        let frames = (-24..=0).map(|frame| {
            scene.actors = vec![craft.transformed(Affine3A::from_translation(Vec3::X * 3.3 * frame as f32))];
            renderer.render_next(&scene, SIZE).unwrap()
        });
        frames.collect::<Vec<_>>().pop().unwrap()
    });
    for (pixel, color) in pixels(&picture) {
        let outside = (pixel.as_vec2() + 0.5 - SIZE.as_vec2() / 2.0).abs().max_element() - 10.0;
        let green = color.y - color.x.max(color.z);
        assert!(if outside > 4.0 { green < 12.0 } else { outside > -3.0 || green > 180.0 }, "{color} at {pixel}");
    }
}

#[test]
fn a_post_that_the_camera_passes_leaves_no_outlines_on_the_sky() {
    let post = solid(Shape::Cube, unlit(Vec4::W), Vec3::new(10.0, 200.0, 0.1), Vec3::ZERO);
    let mut scene = bare_scene(Vec3::Z, Vec3::ZERO).with_scenery([post]);
    (scene.camera.fov, scene.overrides.antialiasing) = (90.0, Some(Antialiasing::Taa));
    scene.environment.background = Background::Flat(Vec3::ONE);
    let picture = with_renderer(|renderer| {
        renderer.set_render_scale(0.5);
        let frames = (-10..=0).map(|frame| {
            let place = Vec3::X * 5.3 * frame as f32;
            scene.camera = scene.camera.with_eye(place + Vec3::Z * 48.0).with_target(place);
            renderer.render_next(&scene, SIZE).unwrap()
        });
        frames.collect::<Vec<_>>().pop().unwrap()
    });
    // Where it stood in the first frame it had no motion to be told from the sky by.
    for (pixel, color) in pixels(&picture).filter(|(pixel, _)| pixel.x < 108) {
        let outside = (pixel.x as f32 + 0.5 - SIZE.x as f32 / 2.0).abs() - 5.0;
        assert!(if outside > 4.0 { color.x > 245.0 } else { outside > -3.0 || color.x < 30.0 }, "{color} at {pixel}");
    }
}

#[test]
fn the_pattern_on_a_swaying_plant_stays_sharp() {
    let stripes = painted(UVec2::new(256, 4), |at| [if at.x / 4 % 2 == 0 { 220 } else { 90 }; 3]);
    let mut scene = bare_scene(Vec3::new(0.0, 9.0, 5.0), Vec3::Y * 9.0);
    scene.environment.ambient = white_light(&scene);
    (scene.environment.wind, scene.overrides.antialiasing) =
        (Wind::default().with_direction([1.0, 0.0].into()).with_strength(4.0), Some(Antialiasing::Taa));
    // A smooth surface has no room in the G-buffer for its motion, and shows what it is like without.
    let errors = [1.0, 0.6].map(|roughness| {
        let material = matte(Vec4::ONE).with_roughness(roughness).with_color_map(stripes.clone()).with_sway(1.0);
        let card = solid(Shape::Plane, material, Vec3::new(12.0, 1.0, 26.0), Vec3::ZERO);
        scene.scenery = [card.transformed(Affine3A::from_quat(Quat::from_rotation_x(90_f32.to_radians())))].into();
        with_renderer(|renderer| {
            [1.0, 0.5].map(|scale| {
                renderer.set_render_scale(scale);
                let frames = (0..16).map(|frame| {
                    scene.time = 2.0 + f64::from(frame) / 15.0;
                    renderer.render_next(&scene, SIZE).unwrap()
                });
                error(&frames.collect::<Vec<_>>()[15], &renderer.render(&scene, SIZE).unwrap())
            })
        })
    });
    println!("{errors:?}");
    assert!(errors[0].iter().zip(errors[1]).all(|(with, without)| *with < 0.5 * without), "{errors:?}");
}
