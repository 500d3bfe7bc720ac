//! Whole pictures against Blender's Cycles, by their mean FLIP error (Andersson et al. 2020). The scenes and their
//! references are in `tests/path-traced`, and `docs/lighting.md` has the method.

use std::path::Path;

use nv_flip::{FlipImageRgb8, FlipPool};
use skerry::{
    formats,
    glam::{Quat, UVec2, Vec3},
    render::{Quality, Renderer, RendererOptions},
    scene::{Picture, Scene},
};

use crate::support::*;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/path-traced");
const SCENES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/lighting");

fn scene(name: &str) -> Scene {
    formats::load_scene(format!("{SCENES}/{name}.toml")).unwrap()
}

fn for_flip(picture: &Picture) -> FlipImageRgb8 {
    let bytes: Vec<_> = picture.pixels().iter().flat_map(|pixel| &pixel[..3]).copied().collect();
    FlipImageRgb8::with_data(picture.size().x, picture.size().y, &bytes)
}

/// Prints each scene's error, and leaves its picture in Cargo's folder for tests' files.
fn assert_errors(bounds: &[(&str, f32)]) {
    let errors = with_device(|device| {
        let mut renderer = Renderer::new(device, RendererOptions::default().with_quality(Quality::High)).unwrap();
        let error = |&(name, _): &(&str, f32)| {
            let reference = formats::load_picture(format!("{FOLDER}/{name}.png")).unwrap();
            let ours = renderer.render(&scene(name), reference.size()).unwrap();
            formats::save_png(&ours, Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"))).unwrap();
            let errors = nv_flip::flip(for_flip(&reference), for_flip(&ours), nv_flip::DEFAULT_PIXELS_PER_DEGREE);
            let mean = FlipPool::from_image(&errors).mean();
            println!("{name}: {mean:.3}");
            mean
        };
        bounds.iter().map(error).collect::<Vec<_>>()
    });
    assert!(errors.iter().zip(bounds).all(|(error, bound)| *error <= bound.1), "{errors:?} {bounds:?}");
}

#[test]
fn a_panoramas_sun_and_stained_glass_match_the_path_tracer() {
    assert_errors(&[("noon", 0.07), ("stained", 0.08)]);
}

#[test]
#[ignore = "slow: scripts/test-long runs it"]
fn the_other_scenes_match_the_path_tracer() {
    assert_errors(&[
        ("direct", 0.03),
        ("lamps", 0.08),
        ("studio", 0.12),
        ("polish", 0.14),
        ("court", 0.16),
        ("room", 0.16),
    ]);
}

#[test]
#[ignore = "slow: scripts/test-long runs it"]
fn a_moving_camera_sees_no_flicker_and_no_ghosts() {
    let size = UVec2::new(320, 180);
    for name in ["room", "polish"] {
        let mut scene = scene(name);
        let (frames, still) = with_renderer(|renderer| {
            renderer.settle(&scene, size).unwrap();
            let frames = (0..24).map(|_| {
                let offset = Quat::from_rotation_y(0.002) * (scene.camera.eye - scene.camera.target);
                scene.camera.eye = scene.camera.target + offset;
                renderer.render_next(&scene, size).unwrap()
            });
            (frames.collect::<Vec<_>>(), renderer.render(&scene, size).unwrap())
        });
        let colors = |picture: &Picture| pixels(picture).map(|it| it.1).collect::<Vec<_>>();
        let share_over = |limit: f32, errors: &mut dyn Iterator<Item = Vec3>| {
            errors.filter(|it| it.abs().max_element() > limit).count() as f32 / size.element_product() as f32
        };
        // Steady motion changes a pixel steadily, so a second difference is flicker.
        let [before, middle, after] = [21, 22, 23].map(|index| colors(&frames[index]));
        let flicker = share_over(6.0, &mut (0..after.len()).map(|at| middle[at] - before[at].midpoint(after[at])));
        let ghosts = share_over(24.0, &mut after.iter().zip(colors(&still)).map(|(moving, still)| moving - still));
        println!("{name}: {flicker:.4} flicker, {ghosts:.4} ghosts");
        assert!(flicker < 0.01 && ghosts < 0.01, "{name}: {flicker} {ghosts}");
    }
}

#[test]
#[ignore = "slow: scripts/test-long runs it"]
fn indirect_light_does_not_boil_under_a_slowly_moving_sun() {
    let size = UVec2::new(160, 90);
    for name in ["room", "court"] {
        let [whole, direct] = [true, false].map(|has_probes| {
            let mut scene = scene(name);
            scene.overrides.global_illumination = Some(has_probes);
            let frames = with_renderer(|renderer| {
                renderer.settle(&scene, size).unwrap();
                let frames = (0..97).map(|_| {
                    // The pace of a day of four minutes, at 60 frames a second.
                    scene
                        .sun
                        .iter_mut()
                        .for_each(|sun| sun.direction = Quat::from_rotation_y(0.000_44) * sun.direction);
                    renderer.render_next(&scene, size).unwrap()
                });
                frames.collect::<Vec<_>>()
            });
            // Boiling is slow, so the frames are a quarter of a second apart. They have the same jitter.
            let [before, middle, after] =
                [64, 80, 96].map(|index| Vec::from_iter(pixels(&frames[index]).map(|it| it.1)));
            Vec::from_iter((0..after.len()).map(|at| (middle[at] - before[at].midpoint(after[at])).abs().max_element()))
        });
        // The edges of the sun's shadows move in steps, which is not the probes' doing.
        let boils = whole.iter().zip(&direct).filter(|(whole, direct)| **whole > 4.0 && **direct <= 1.0);
        let boiling = boils.count() as f32 / whole.len() as f32;
        println!("{name}: {boiling:.4} boiling");
        assert!(boiling < 0.01, "{name}: {boiling}");
    }
}
