//! What the effects' own tests share.

use std::sync::Arc;

use glam::{UVec2, Vec3, Vec4};
use half::f16;

use super::{Renderer, RendererOptions, settings::Quality, view::lens::Lens};
use crate::{
    gpu::{Device, DeviceOptions},
    scene::{Antialiasing, Background, Camera, Scene, Terrain},
};

pub fn validated<T>(test: impl FnOnce(&Arc<Device>) -> T) -> T {
    let device = Device::open(&DeviceOptions::default().with_validate(true)).unwrap();
    let (errors, result) = (device.validation_errors(), test(&device));
    drop(device);
    assert_eq!(errors.messages(), [""; 0]);
    result
}

/// Against black, and with no jitter.
pub fn plain(eye: Vec3, target: Vec3) -> Scene {
    let mut scene = Scene { camera: Camera { eye, target, ..Camera::default() }, ..Scene::default() };
    scene.environment.background = Background::Flat(Vec3::ZERO);
    (scene.overrides.bloom, scene.overrides.ambient_occlusion) = (Some(false), Some(false));
    scene.overrides.antialiasing = Some(Antialiasing::None);
    scene
}

pub fn looking(terrain: Terrain, eye: Vec3, target: Vec3) -> Scene {
    Scene { terrain: Some(terrain), ..plain(eye, target) }
}

/// What one frame holds at a pixel.
pub struct Sample {
    pub direction: Vec3,
    /// None for the background.
    pub point: Option<Vec3>,
    /// Pre-exposed.
    pub color: Vec3,
}

pub fn samples(scene: &Scene, size: UVec2, prepare: impl FnOnce(&mut Renderer)) -> Vec<Sample> {
    let frames = validated(|device| {
        let mut renderer =
            Renderer::new(device, RendererOptions { quality: Quality::High, ..Default::default() }).unwrap();
        prepare(&mut renderer);
        renderer.add_pass(|graph, images| {
            graph.read_back("depth", &images.depth);
            graph.read_back("color", &images.color);
        });
        renderer.submit(scene, size).unwrap();
        renderer.finish().unwrap()
    });
    let lens = Lens::new(&scene.camera, size);
    let depths: Vec<f32> = bytemuck::pod_collect_to_vec(frames[0].readback("depth").unwrap());
    let colors: Vec<[f16; 4]> = bytemuck::pod_collect_to_vec(frames[0].readback("color").unwrap());
    let sample = |(index, (depth, color)): (u32, (f32, [f16; 4]))| {
        let ndc = (UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5) / size.as_vec2() * 2.0 - 1.0;
        let ray = lens.forward + lens.right * ndc.x + lens.down * ndc.y;
        let point = (depth > 0.0).then(|| lens.eye + ray * lens.near / depth);
        Sample { direction: ray.normalize(), point, color: Vec4::from(color.map(f16::to_f32)).truncate() }
    };
    (0..).zip(depths.into_iter().zip(colors)).map(sample).collect()
}

/// Where each pixel's surface is, from the depth buffer; none for the background.
pub fn drawn_points(scene: &Scene, size: UVec2, tessellates: bool) -> Vec<Option<Vec3>> {
    let prepare = |renderer: &mut Renderer| {
        if !tessellates {
            let device = renderer.device().clone();
            renderer.frame.effects.terrain.use_grid(&device).unwrap();
        }
    };
    samples(scene, size, prepare).into_iter().map(|sample| sample.point).collect()
}
