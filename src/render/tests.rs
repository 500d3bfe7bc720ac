//! The whole renderer on devices that fail, or that differ from this one.

use ash::vk;
use glam::{Affine3A, UVec2, Vec2, Vec3, Vec4};

use super::{testing::*, *};
use crate::{
    gpu::Site,
    scene::{HeightField, Light, Material, Object, Shape, Terrain},
};

const SIZE: UVec2 = UVec2::new(48, 27);

fn glass(color: Vec4) -> Object {
    Object::new(Arc::new(Shape::Sphere.mesh()), Material { color, ..Material::default() }, Affine3A::IDENTITY)
}

#[test]
fn memory_may_run_out_at_any_allocation_with_no_leak_and_the_next_try_draws_the_same_picture() {
    let ground = Arc::new(HeightField::from_fn(Vec2::ZERO, 40.0, 32, |point| 0.1 * point.x));
    let terrain = Terrain { sand: Some(Default::default()), grass: Some(Default::default()), ..Terrain::new(ground) };
    let mut scene = Scene { terrain: Some(terrain), waters: vec![Default::default()], ..Scene::default() };
    (scene.sun, scene.environment.clouds) = (Some(Default::default()), Some(Default::default()));
    (scene.actors, scene.lights) = (vec![glass(Vec4::ONE), glass(Vec4::splat(0.5))], vec![Light::default()]);
    validated(|device| {
        let fresh = || Renderer::new(device, RendererOptions { quality: Quality::Low, ..Default::default() });
        let fail = |nth| device.faults.plan(Site::Allocate, nth, vk::Result::ERROR_OUT_OF_DEVICE_MEMORY);
        let expected = fresh().unwrap().render_next(&scene, SIZE).unwrap();
        let count = device.allocation_count() as i64;
        for nth in 1..=count {
            fail(nth);
            let error = fresh().and_then(|mut it| it.render_next(&scene, SIZE)).err().unwrap().to_string();
            assert!(error.contains("of GPU memory for `") && device.live_allocations() == 0, "{nth}: {error}");
        }
        // One renderer, which keeps what it has got so far.
        let mut renderer = fresh().unwrap();
        let (failures, picture) = (1..=count)
            .find_map(|round| {
                fail(round);
                renderer.render_next(&scene, SIZE).ok().map(|picture| (round, picture))
            })
            .unwrap();
        assert!(count > 20 && failures > 3 && picture.pixels() == expected.pixels(), "{count} {failures}");
    });
}

#[test]
fn a_window_gets_the_same_colours_whether_or_not_its_format_encodes_srgb() {
    let mut scene = plain(Vec3::Z * 1.2, Vec3::ZERO);
    (scene.scenery, scene.environment.ambient) = ([glass(Vec4::new(0.8, 0.3, 0.1, 1.0))].into(), Some(15_000.0));
    let [plain, encoded] = validated(|device| {
        let mut renderer = Renderer::new(device, Default::default()).unwrap();
        [Format::B8G8R8A8_UNORM, Format::B8G8R8A8_SRGB].map(|format| {
            let mut graph = Graph::new();
            let mut window = graph.image("window", ImageDesc::new(SIZE, format));
            renderer.frame.declare(&mut graph, &scene, &mut window, None).unwrap();
            graph.read_back("out", &window);
            renderer.executor.submit(graph).unwrap();
            renderer.finish().unwrap()[0].readback("out").unwrap().to_vec()
        })
    });
    assert!(plain.iter().any(|byte| (60..200).contains(byte)));
    assert!(plain.iter().zip(&encoded).all(|(one, other)| one.abs_diff(*other) <= 1));
}

#[test]
fn a_full_pool_blends_the_rest_unsorted_and_has_grown_by_a_later_frame() {
    let mut scene = plain(Vec3::Z * 0.7, Vec3::ZERO);
    let mut layer = glass(Vec4::new(1.0, 1.0, 1.0, 0.1));
    layer.material.unlit = true;
    scene.scenery = vec![layer; 12].into();
    scene.camera.tonemap = crate::scene::Tonemap::None;
    validated(|device| {
        let mut renderer = Renderer::new(device, Default::default()).unwrap();
        let [(starved, at_first), (fed, in_all)] = [(); 2].map(|()| {
            (renderer.render_next(&scene, UVec2::splat(128)).unwrap(), renderer.statistics().unsorted_fragments)
        });
        assert!(at_first > 50_000 && in_all == at_first, "{at_first} {in_all}");
        // 1 - 0.9^12 is 220 in sRGB.
        assert!([starved, fed].iter().all(|it| it.pixel(UVec2::splat(64))[0].abs_diff(220) <= 2));
    });
}
