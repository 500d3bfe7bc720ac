//! The game and the renderer together. These share one world, where each run of the command would build its own.

use std::sync::{Arc, LazyLock};

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};

use crate::{
    game::{Autopilot, Game, Mode, Progress, Shot, ShotPlayer, Stage},
    gpu::{Device, DeviceOptions},
    graph::ExecutorOptions,
    render::{Quality, Renderer, RendererOptions, Show},
    scene::{Antialiasing, Camera, Overrides, Picture, Scene},
    world::{self, layout},
};

const SIZE: UVec2 = UVec2::new(160, 90);

static SHOTS: LazyLock<Vec<Scene>> = LazyLock::new(|| {
    Shot::ALL.iter().map(|shot| ShotPlayer::new(world::shared(), shot).expect(shot.name).scene().clone()).collect()
});

fn shot(name: &str) -> &'static Scene {
    &SHOTS[Shot::ALL.iter().position(|shot| shot.name == name).unwrap()]
}

fn validated<T>(test: impl FnOnce(&Arc<Device>) -> T) -> T {
    validated_with(DeviceOptions::default(), test)
}

fn validated_with<T>(options: DeviceOptions, test: impl FnOnce(&Arc<Device>) -> T) -> T {
    let device = Device::open(&options.with_validate(true)).unwrap();
    let (errors, result) = (device.validation_errors(), test(&device));
    drop(device);
    assert_eq!(errors.messages(), [""; 0]);
    result
}

fn draw_shots(device: DeviceOptions, quality: Quality, aliasing: bool, size: UVec2) -> Vec<Picture> {
    validated_with(device, |device| {
        let executor = ExecutorOptions::default().with_aliasing(aliasing);
        let mut renderer =
            Renderer::new(device, RendererOptions::default().with_quality(quality).with_executor(executor)).unwrap();
        // What overflows the pool of translucency is blended in no fixed order, so the pool is grown first.
        renderer.render_buffer(shot("maze"), size, Show::Layers).unwrap();
        // The second frame is the first to read what an earlier one kept.
        let mut draw = |scene: &Scene| renderer.render_next(scene, size).unwrap();
        SHOTS.iter().map(|scene| (draw(scene), draw(scene)).1).collect()
    })
}

/// Fills memory with garbage, and has only the formats that every device has.
fn unforgiving() -> DeviceOptions {
    DeviceOptions::default().with_faults("garbage,required-formats".parse().unwrap())
}

/// The mean, of 255.
fn difference(one: &Picture, other: &Picture) -> f32 {
    let bytes = one.pixels().as_flattened().iter().zip(other.pixels().as_flattened());
    bytes.map(|(one, other)| f32::from(one.abs_diff(*other))).sum::<f32>() / (one.pixels().len() * 4) as f32
}

#[test]
fn every_shot_is_clean_under_validation_alike_at_every_quality_and_unchanged_by_aliasing_and_garbage() {
    let [low, medium, high] = [Quality::Low, Quality::Medium, Quality::High]
        .map(|it| draw_shots(Default::default(), it, it != Quality::Medium, SIZE));
    let spoilt = draw_shots(unforgiving(), Quality::Medium, true, SIZE);
    for (index, shot) in Shot::ALL.iter().enumerate() {
        assert!(medium[index].pixels() == spoilt[index].pixels(), "{}", shot.name);
        let [from_low, from_medium, from_next_shot] =
            [&low[index], &medium[index], &high[(index + 1) % high.len()]].map(|it| difference(&high[index], it));
        assert!(
            from_low.max(from_medium) < 12.0 && from_next_shot > 15.0,
            "{}: {from_low}, {from_medium}, {from_next_shot}",
            shot.name
        );
    }
}

#[test]
#[ignore = "takes minutes and a second driver; scripts/test-long runs it"]
fn garbage_changes_no_shot_at_the_other_qualities_and_swiftshader_draws_them_as_lavapipe_does() {
    for quality in [Quality::Low, Quality::High] {
        let on = |name: &str, options: DeviceOptions| {
            draw_shots(options.with_device(name.to_owned()), quality, true, SIZE * 2)
        };
        let [plain, spoilt, other] =
            [on("llvmpipe", Default::default()), on("llvmpipe", unforgiving()), on("swiftshader", unforgiving())];
        let apart: Vec<_> = plain.iter().zip(&other).map(|(one, other)| difference(one, other)).collect();
        println!("{quality:?}: the drivers differ by {apart:.1?}");
        for (index, shot) in Shot::ALL.iter().enumerate() {
            assert!(plain[index].pixels() == spoilt[index].pixels() && apart[index] < 4.0, "{}", shot.name);
        }
    }
}

#[test]
fn the_busiest_shot_takes_fewer_than_300_draws() {
    let draws = validated(|device| {
        let mut renderer = Renderer::new(device, RendererOptions::default().with_quality(Quality::High)).unwrap();
        renderer.submit(shot("maze"), UVec2::new(1280, 720)).unwrap().draw_calls
    });
    assert!((50..300).contains(&draws), "{draws}");
}

#[test]
fn each_buffer_can_be_shown_and_all_differ() {
    let pictures = validated(|device| {
        let mut renderer = Renderer::new(device, RendererOptions::default().with_quality(Quality::Low)).unwrap();
        [Show::Albedo, Show::Normal, Show::Depth, Show::Shadow, Show::Layers, Show::Sand]
            .map(|show| renderer.render_buffer(shot("pillars"), SIZE, show).unwrap().pixels().to_vec())
    });
    assert!(pictures.iter().all(|pixels| pixels.iter().any(|pixel| *pixel != pixels[0])), "one is flat");
    assert_eq!(std::collections::HashSet::from(pictures).len(), 6);
}

#[test]
fn overlapping_frames_are_clean_under_validation_at_each_number_in_flight() {
    for frames_in_flight in 1..=3 {
        validated(|device| {
            let executor = ExecutorOptions::default().with_frames_in_flight(frames_in_flight);
            let mut renderer = Renderer::new(device, RendererOptions::default().with_executor(executor)).unwrap();
            let mut scene = shot("pillars").clone();
            for _ in 0..5 {
                (scene.time, scene.camera.eye) = (scene.time + 0.02, scene.camera.eye + Vec3::X * 0.05);
                renderer.submit(&scene, SIZE / 2).unwrap();
            }
            assert_eq!(renderer.finish().unwrap().len(), 5);
        });
    }
}

#[test]
fn the_warm_up_makes_every_pipeline_that_play_needs() {
    validated(|device| {
        let (mut renderer, mut stage) =
            (Renderer::new(device, Default::default()).unwrap(), Stage::new(world::shared()));
        renderer.warm_up(&stage.warm_up_scenes()).unwrap();
        let mut check = |scene: &Scene, when: String| {
            let missing = renderer.cold_pipelines(scene, SIZE).unwrap();
            assert!(missing.is_empty(), "{when}: {missing:?}");
        };
        for mode in [Mode::Story, Mode::Drive, Mode::SkyRun] {
            let (mut game, mut pilot) = (Game::new(world::shared(), mode, &Progress::default()), Autopilot::default());
            while !game.is_played_out() {
                game.step(pilot.input(&game)).into_iter().for_each(|event| stage.note(event));
                if game.ticks() % 60 == 0 {
                    stage.show(&game.snapshot());
                    check(stage.scene(), format!("{mode:?} at {} s", game.seconds()));
                }
            }
        }
        Shot::ALL.iter().for_each(|it| check(shot(it.name), it.name.into()));
    });
}

/// Where each pixel's surface is, from the depth buffer.
fn drawn_points(scene: &Scene, size: UVec2) -> impl Iterator<Item = Vec3> {
    use glam::camera::rh::{proj::vulkan::perspective_infinite_reverse, view::look_at_mat4};
    let frames = validated(|device| {
        let mut renderer = Renderer::new(device, RendererOptions::default().with_quality(Quality::High)).unwrap();
        renderer.add_pass(|graph, images| graph.read_back("depth", &images.depth));
        renderer.submit(scene, size).unwrap();
        renderer.finish().unwrap()
    });
    let Camera { eye, target, fov, .. } = scene.camera;
    let projection = perspective_infinite_reverse(fov.to_radians(), size.x as f32 / size.y as f32, 0.05);
    let eye_from_clip = (projection * look_at_mat4(Vec3::ZERO, target - eye, Vec3::Y)).inverse();
    let depths: Vec<f32> = bytemuck::pod_collect_to_vec(frames[0].readback("depth").unwrap());
    (0..).zip(depths).filter(|(_, depth)| *depth > 0.0).map(move |(index, depth)| {
        let ndc = (UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5) / size.as_vec2() * 2.0 - 1.0;
        eye + eye_from_clip.project_point3(ndc.extend(depth))
    })
}

#[test]
fn the_ground_is_drawn_at_the_heights_that_are_walked_on() {
    let world = world::shared();
    for place in [layout::WAKING_PLACE, layout::DESERT, layout::FOREST + Vec2::new(45.0, 20.0)] {
        let feet = world.on_ground(place);
        let scene = Scene::default()
            .with_terrain(world.terrain.clone().with_grass(None))
            .with_camera(Camera::new(feet + Vec3::Y * 1.7, feet + Vec3::X * 2.0))
            .with_overrides(Overrides::default().with_antialiasing(Antialiasing::None));
        let points = drawn_points(&scene, UVec2::new(640, 360));
        let near: Vec<_> = points.filter(|point| point.distance(feet) < 6.0).collect();
        let worst = near.iter().fold(0.0, |most, point| (point.y - world.on_ground(point.xz()).y).abs().max(most));
        assert!(near.len() > 50_000 && worst < 0.02, "{worst} m off at {place}");
    }
}
