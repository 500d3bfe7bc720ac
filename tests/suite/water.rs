//! Water against a mirror, Beer's law and Fresnel's.

use std::sync::Arc;

use skerry::{
    glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4},
    render::{Quality, Renderer, RendererOptions},
    scene::{Background, HeightField, Object, Scene, Shape, Sun, Terrain, Water},
};

use crate::support::{
    assert_matches, bare_scene, linear_at, on_plane, pixels, ray, render, solid, unlit, white_light, with_device,
    with_renderer,
};

const SIZE: UVec2 = UVec2::splat(128);

/// Calm and black, at a height of zero.
fn still_water(eye: Vec3, target: Vec3) -> Scene {
    let water = Water::default().with_wave_height(0.0).with_ripples(0.0).with_foam(0.0);
    bare_scene(eye, target).with_waters([water.with_color(Vec3::ZERO).with_clarity(1000.0)])
}

fn sheet(color: Vec4, height: f32) -> Object {
    solid(Shape::Plane, unlit(color), Vec3::splat(1000.0), Vec3::Y * height)
}

fn schlick(direction: Vec3) -> f32 {
    0.02 + 0.98 * (1.0 - direction.y.abs()).powi(5)
}

#[test]
fn a_posts_reflection_lands_where_a_mirror_puts_it_and_the_skys_follows_fresnel() {
    let (sky, paint) = (Vec3::new(0.0, 0.3, 0.9), Vec3::new(1.0, 0.2, 0.0));
    let mut scene = still_water(Vec3::new(0.0, 1.5, 0.0), Vec3::new(0.0, 0.0, -12.0));
    scene.environment.background = Background::Flat(sky);
    scene.waters[0].clarity = 0.01;
    scene.scenery =
        [solid(Shape::Cube, unlit(paint.extend(1.0)), Vec3::new(1.6, 4.0, 0.01), Vec3::new(2.0, 2.0, -12.0))].into();
    // How far outside the post's mirror image a pixel's ray passes.
    let outside = |pixel| {
        let direction = ray(&scene.camera, SIZE, pixel);
        let in_its_plane = scene.camera.eye + direction * 12.0 / -direction.z;
        (direction.y < -0.03 && (in_its_plane.y < -0.1 || (in_its_plane.x - 2.0).abs() > 1.0))
            .then(|| ((in_its_plane.xy() - Vec2::new(2.0, -2.0)).abs() - Vec2::new(0.8, 2.0)).max_element())
    };
    with_device(|device| {
        for (quality, margin) in [(Quality::High, 0.2), (Quality::Low, 0.2)] {
            let options = RendererOptions::default().with_quality(quality);
            let picture = Renderer::new(device, options).unwrap().render(&scene, SIZE).unwrap();
            let inside: Vec<_> =
                pixels(&picture).map(|it| it.0).filter(|it| outside(*it).is_some_and(|gap| gap < -margin)).collect();
            let is_mirrored = |pixel: &&UVec2| {
                linear_at(&picture, **pixel).abs_diff_eq(paint * schlick(ray(&scene.camera, SIZE, **pixel)), 0.02)
            };
            let share = inside.iter().filter(is_mirrored).count() as f32 / inside.len() as f32;
            assert!(
                inside.len() > 200 && share > if quality == Quality::High { 0.97 } else { 0.75 },
                "{share} at {quality:?}"
            );
            assert_matches(&picture, 2.0, |pixel| {
                (outside(pixel)? > margin).then(|| sky * schlick(ray(&scene.camera, SIZE, pixel)))
            });
        }
    });
    scene.overrides.reflections = Some(false);
    assert_matches(&render(&scene, SIZE), 2.0, |pixel| {
        outside(pixel).map(|_| sky * schlick(ray(&scene.camera, SIZE, pixel)))
    });
}

#[test]
fn a_ridge_far_beyond_the_near_water_is_mirrored_in_it() {
    let (paint, eye) = (Vec3::new(1.0, 0.2, 0.0), Vec3::new(0.0, 1.5, 0.0));
    let mut scene = still_water(eye, Vec3::new(0.0, 1.5, -12.0));
    scene.waters[0].clarity = 0.01;
    let ridge =
        solid(Shape::Cube, unlit(paint.extend(1.0)), Vec3::new(2000.0, 120.0, 1.0), Vec3::new(0.0, 60.0, -400.0));
    scene.scenery = [ridge].into();
    let options = RendererOptions::default().with_quality(Quality::Low);
    let picture = with_device(|device| Renderer::new(device, options).unwrap().render(&scene, SIZE).unwrap());
    let checked = assert_matches(&picture, 3.0, |pixel| {
        let direction = ray(&scene.camera, SIZE, pixel);
        let height_in_the_mirror = -(eye + direction * 400.0 / -direction.z).y;
        (30.0..100.0).contains(&height_in_the_mirror).then(|| paint * schlick(direction))
    });
    assert!(checked > 500, "{checked}");
}

#[test]
fn deeper_water_is_more_opaque_by_beers_law_along_the_refracted_ray() {
    let mut scene = still_water(Vec3::new(0.0, 5.0, 3.0), Vec3::ZERO);
    let (tint, deep) = (Vec3::new(0.5, 0.8, 0.9), Vec3::new(0.0, 0.05, 0.2));
    scene.waters[0].tint = tint;
    scene.waters[0].color = deep;
    scene.environment.ambient = white_light(&scene);
    with_renderer(|renderer| {
        for depth in [0.2, 1.0, 3.0, 12.0] {
            scene.scenery = [sheet(Vec4::ONE, -depth)].into();
            assert_matches(&renderer.render(&scene, SIZE).unwrap(), 2.0, |pixel| {
                let direction = ray(&scene.camera, SIZE, pixel);
                let bent = direction.refract(Vec3::Y, 1.0 / 1.333);
                let left = tint.powf(depth + depth / -bent.y);
                Some((left + deep * (1.0 - left)) * (1.0 - schlick(direction)))
            });
        }
    });
}

#[test]
fn glass_above_and_below_the_surface_is_blended_in_order_with_it() {
    let mut scene = still_water(Vec3::new(0.0, 5.0, 6.0), Vec3::ZERO);
    scene.environment.background = Background::Flat(Vec3::splat(0.7));
    scene.environment.ambient = white_light(&scene);
    // A lake of another colour lies over half of the sea.
    let lake = scene.waters[0]
        .with_level(0.5)
        .with_area([Vec2::new(0.0, -90.0), Vec2::splat(90.0)])
        .with_tint(Vec3::new(0.9, 0.5, 0.3))
        .with_color(Vec3::X * 0.3);
    scene.waters.push(lake);
    let (bottom, under, over) = (sheet(Vec4::ONE, -3.0), Vec4::new(1.0, 0.6, 0.0, 0.6), Vec4::new(0.0, 0.2, 1.0, 0.3));
    with_renderer(|renderer| {
        let mut draw = |objects: &[Object]| {
            let mut scene = scene.clone();
            scene.scenery = objects.into();
            scene.overrides.reflections = Some(false);
            renderer.render(&scene, SIZE).unwrap()
        };
        let (without, were_it_opaque) = (draw(std::slice::from_ref(&bottom)), draw(&[sheet(under.with_w(1.0), -1.0)]));
        assert_matches(&draw(&[bottom, sheet(under, -1.0), sheet(over, 1.0)]), 2.0, |pixel| {
            Some(
                linear_at(&without, pixel)
                    .lerp(linear_at(&were_it_opaque, pixel), under.w)
                    .lerp(over.truncate(), over.w),
            )
        });
        assert!(linear_at(&without, UVec2::new(100, 64)).x > 0.4 && linear_at(&without, UVec2::new(28, 64)).x < 0.1);
    });
}

#[test]
fn foam_keeps_to_the_shore_and_glitter_to_the_suns_mirror_image() {
    let mut scene = still_water(Vec3::new(0.0, 14.0, 0.1), Vec3::ZERO);
    let mut beach = Terrain::new(Arc::new(HeightField::from_fn(Vec2::ZERO, 64.0, 8, |point| 0.3 * point.x - 1.2)));
    Arc::make_mut(&mut beach.materials)[0].color = Vec3::ZERO;
    scene.terrain = Some(beach);
    scene.environment.ambient = white_light(&scene);
    scene.waters[0].foam = 1.0;
    scene.waters[0].wave_height = 0.3;
    let white = |scene: &Scene| -> Vec<Vec3> {
        pixels(&render(scene, SIZE))
            .filter(|it| it.1.x > 150.0)
            .filter_map(|it| on_plane(scene, SIZE, it.0, 0.0))
            .collect()
    };
    // The water is half a metre deep at 2.3 and ends at 4.
    let foam = white(&scene);
    assert!(foam.len() > 40 && foam.iter().all(|point| (1.8..4.4).contains(&point.x)), "{}", foam.len());

    let sun = Sun::default().with_direction(Vec3::new(3.0, -14.0, -2.0));
    scene.sun = Some(sun);
    scene.terrain = None;
    scene.environment.ambient = Some(0.0);
    scene.waters[0].wave_height = 0.0;
    scene.waters[0].ripples = 0.04;
    let glitter = white(&scene);
    let middle = glitter.iter().sum::<Vec3>() / glitter.len() as f32;
    assert!(glitter.len() > 20 && middle.distance(Vec3::new(-3.0, 0.0, 2.1)) < 0.5, "{middle}");
}

#[test]
fn ripples_bend_what_is_under_water_and_nothing_in_front_of_it() {
    let mut scene = still_water(Vec3::new(0.0, 4.0, 0.01), Vec3::ZERO);
    let bar = |color: Vec4, height: f32, x: f32| {
        solid(Shape::Plane, unlit(color), Vec3::new(0.5, 1.0, 50.0), Vec3::new(x, height, 0.0))
    };
    scene.scenery = [
        sheet(Vec4::W, -1.1),
        bar(Vec4::new(0.0, 1.0, 0.0, 1.0), -1.0, -1.0),
        bar(Vec4::new(1.0, 0.0, 0.0, 1.0), 0.5, 1.0),
    ]
    .into();
    let columns = |scene: &Scene, channel: usize| {
        let picture = render(scene, SIZE);
        pixels(&picture)
            .filter(|it| it.1[channel] > 60.0)
            .map(|it| it.0.x)
            .collect::<std::collections::BTreeSet<_>>()
            .len()
    };
    let calm = [0, 1].map(|channel| columns(&scene, channel));
    scene.waters[0].ripples = 0.3;
    assert!(columns(&scene, 0) == calm[0] && columns(&scene, 1) >= calm[1] + 3);
}
