//! Image-based lighting, against sums over the hemisphere on the CPU.

use std::{
    f32::consts::{PI, TAU},
    sync::Arc,
};

use skerry::{
    glam::{UVec2, Vec3, Vec4},
    graph::Queries,
    render::Renderer,
    scene::{Background, Environment, Material, Panorama, Picture, Scene, Shape, Skybox, Sun},
};

use crate::{
    lighting::{hemisphere, reflectance},
    support::*,
};

const SIZE: UVec2 = UVec2::new(96, 72);
const PANORAMA: UVec2 = UVec2::new(256, 128);

fn texel_direction(index: u32) -> Vec3 {
    let uv = (UVec2::new(index % PANORAMA.x, index / PANORAMA.x).as_vec2() + 0.5) / PANORAMA.as_vec2();
    let (longitude, colatitude) = ((uv.x - 0.5) * TAU, uv.y * PI);
    Vec3::new(longitude.sin() * colatitude.sin(), colatitude.cos(), -longitude.cos() * colatitude.sin())
}

/// Lit by nothing but this panorama.
fn under(light: impl Fn(u32) -> Vec3, eye: Vec3) -> Scene {
    let picture = Picture::from_radiance("sky", PANORAMA, (0..PANORAMA.element_product()).map(light)).unwrap();
    let background = Background::Skybox(Skybox::new(Panorama::Equirectangular(Arc::new(picture))));
    let mut scene = bare_scene(eye, Vec3::ZERO).with_environment(Environment::default().with_background(background));
    scene.overrides = scene.overrides.with_global_illumination(false).with_reflections(false);
    scene
}

#[test]
fn white_things_vanish_in_a_white_furnace_at_every_roughness() {
    let ball = |index: u32| {
        let material =
            Material::default().with_roughness((index % 5) as f32 / 4.0).with_metallic((index / 5) as f32 / 2.0);
        solid(Shape::Sphere, material, Vec3::ONE, Vec3::new((index % 5) as f32 - 2.0, (index / 5) as f32 - 1.0, 0.0))
    };
    let scene = under(|_| Vec3::splat(0.5), Vec3::Z * 3.5).with_scenery(Vec::from_iter((0..15).map(ball)));
    assert_matches(&render(&scene, SIZE), 2.5, |_| Some(Vec3::splat(0.5)));
}

#[test]
fn diffuse_and_specular_light_are_the_panoramas_integrals() {
    let light = |way: Vec3| Vec3::new(1.5, 1.0, 0.3) * way.dot(Vec3::new(0.3, 0.7, -0.65)).max(0.0).powi(6) + 0.08;
    let scene = under(|index| light(texel_direction(index)), Vec3::new(0.0, 4.0, 2.0));
    let ways: Vec<_> = hemisphere(3000).collect();
    with_renderer(|renderer| {
        // The split sum takes a lobe to be round, which a rough one is not.
        for (roughness, metallic, tolerance) in [(1.0, 0.0, 4.0), (0.3, 1.0, 8.0), (0.6, 1.0, 14.0)] {
            let floor = floor(Material::default().with_roughness(roughness).with_metallic(metallic));
            let picture = renderer.render(&scene.clone().with_scenery([floor]), SIZE).unwrap();
            assert_matches(&picture, tolerance, |pixel| {
                let to_eye =
                    Some(-ray(&scene.camera, SIZE, pixel)).filter(|it| (pixel.x + pixel.y) % 5 == 0 && it.y > 0.8)?;
                // White reflects all, so what is left is the lobe's weighted mean.
                let weigh =
                    |way: &Vec3| light(*way).extend(1.0) * reflectance(Vec3::ONE, roughness, metallic, to_eye, *way).x;
                let sum: Vec4 = ways.iter().map(weigh).sum();
                Some(sum.truncate() / sum.w)
            });
        }
    });
}

#[test]
fn a_small_sun_keeps_its_energy_past_the_range_of_half_floats_and_casts_shadows() {
    let (sun, luminance) = (30 * PANORAMA.x + 64, 131_072.0);
    let (toward, mut scene) =
        (texel_direction(sun), under(|it| Vec3::splat(if it == sun { luminance } else { 8.0 }), Vec3::Y * 6.0));
    let Background::Skybox(skybox) = &mut scene.environment.background else { unreachable!() };
    skybox.luminance = Some(0.02 / scene.camera.exposure());
    let solid_angle = (1.0 - toward.y * toward.y).sqrt() * PI * TAU / PANORAMA.element_product() as f32;
    let (sky, sunlight) = (8.0 * 0.02, luminance * 0.02 * solid_angle * toward.y / PI);
    let place = toward * 12.0 / toward.y;
    scene.scenery = [floor(matte(Vec4::ONE)), solid(Shape::Sphere, matte(Vec4::ONE), Vec3::splat(3.0), place)].into();
    assert_matches(&render(&scene, SIZE), 3.0, |pixel| {
        let off_axis = (on_plane(&scene, SIZE, pixel, 0.0)? - place).cross(toward).length();
        ((off_axis - 1.5).abs() > 0.15).then(|| Vec3::splat(sky + sunlight * f32::from(off_axis > 1.5)))
    });
}

#[test]
fn the_sky_is_prefiltered_again_for_each_change_and_for_nothing_else() {
    let ball = solid(Shape::Sphere, Material::default().with_metallic(1.0), Vec3::ONE, Vec3::ZERO);
    let mut scene = bare_scene(Vec3::Z * 1.5, Vec3::ZERO).with_scenery([ball]).with_sun(Sun::default());
    scene.environment = Environment::default();
    scene.environment.clouds = None;
    scene.overrides = scene.overrides.with_global_illumination(false).with_reflections(false);
    let changes: [fn(&mut Scene); 5] = [
        |scene| scene.sun.as_mut().unwrap().direction.x += 0.02,
        |scene| scene.camera.ev100 += 0.1,
        |scene| scene.environment.ground_color = Some(Vec3::X),
        |scene| (scene.environment.ambient, scene.sun.as_mut().unwrap().lux) = (Some(100.0), 30_000.0),
        |scene| scene.environment.ambient = None,
    ];
    with_device(|device| {
        let [mut renderer, mut fresh] = [(); 2].map(|()| Renderer::new(device, Default::default()).unwrap());
        renderer.set_queries(Queries::PassCounts);
        renderer.render_next(&scene, SIZE).unwrap();
        for (index, change) in changes.into_iter().enumerate() {
            change(&mut scene);
            let expected = fresh.render(&scene, SIZE).unwrap();
            for _ in 0..2 {
                assert!(renderer.render_next(&scene, SIZE).unwrap().pixels() == expected.pixels(), "change {index}");
            }
            let prefiltered = renderer.statistics().pass_counts.iter().find(|it| it.0 == "ibl.prefilter");
            assert_eq!(prefiltered.map(|it| it.1.fragments), (index != 3).then_some(0), "change {index}");
        }
    });
}
