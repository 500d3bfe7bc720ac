//! Light and shadow against formulas and geometry.

use std::{f32::consts::PI, sync::Arc};

use fastrand::Rng;
use skerry::{
    glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4},
    render::{Quality, Renderer, RendererOptions, Show},
    scene::{Cone, GroundMaterial, HeightField, Light, Scene, Shape, Sun, Terrain},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(240, 160);
const ALBEDO: Vec3 = Vec3::new(0.5, 0.4, 0.3);

fn sun(direction: Vec3, lux: f32) -> Option<Sun> {
    Some(Sun::default().with_direction(direction).with_lux(lux))
}

/// Where a pixel's ray meets the plane y = 0.
fn on_floor(scene: &Scene, size: UVec2, pixel: UVec2) -> Option<Vec3> {
    let direction = ray(&scene.camera, size, pixel);
    (direction.y < -0.01).then(|| scene.camera.eye - direction * scene.camera.eye.y / direction.y)
}

/// Cook-Torrance times the cosine, for a floor, from the textbook terms with exact height-correlated masking.
pub fn reflectance(albedo: Vec3, roughness: f32, metallic: f32, to_eye: Vec3, to_light: Vec3) -> Vec3 {
    let (halfway, alpha2) = ((to_eye + to_light).normalize(), roughness.powi(4));
    let distribution = alpha2 / (PI * (halfway.y.powi(2) * (alpha2 - 1.0) + 1.0).powi(2));
    let lambda = |cosine: f32| ((1.0 + alpha2 * (1.0 / cosine.powi(2) - 1.0)).sqrt() - 1.0) / 2.0;
    let masking = 1.0 / (1.0 + lambda(to_eye.y) + lambda(to_light.y));
    let fresnel = Vec3::splat(0.04).lerp(albedo, metallic).lerp(Vec3::ONE, (1.0 - halfway.dot(to_eye)).powi(5));
    (albedo * (1.0 - metallic) * 0.96 / PI + fresnel * distribution * masking / (4.0 * to_eye.y * to_light.y))
        * to_light.y
}

/// Evenly over the upper hemisphere.
pub fn hemisphere(count: u32) -> impl Iterator<Item = Vec3> {
    (0..count).map(move |index| {
        let (y, (sin, cos)) = ((index as f32 + 0.5) / count as f32, (index as f32 * 2.399_963).sin_cos());
        Vec3::new(cos * (1.0 - y * y).sqrt(), y, sin * (1.0 - y * y).sqrt())
    })
}

/// The share of uniform light that a black dielectric floor reflects.
fn specular_albedo(roughness: f32, to_eye: Vec3) -> f32 {
    hemisphere(200).map(|to_light| reflectance(Vec3::ZERO, roughness, 0.0, to_eye, to_light).x * 2.0 * PI / 200.0).sum()
}

#[test]
fn a_rough_floor_under_a_known_sun_has_lamberts_value() {
    for (direction, lux) in
        [(Vec3::NEG_Y, 80_000.0), (Vec3::new(-1.0, -2.0, -1.0), 50_000.0), (Vec3::new(0.3, -0.5, -1.0), 90_000.0)]
    {
        let mut scene = bare_scene(Vec3::new(0.0, 8.0, 3.0), Vec3::ZERO);
        scene.sun = sun(direction, lux);
        scene.scenery = [floor(matte(ALBEDO.extend(1.0)))].into();
        let luminance = ALBEDO / PI * lux * -direction.normalize().y;
        assert_matches(&render(&scene, SIZE), 3.0, |_| Some(luminance / (1.2 * 2_f32.powi(14))));
    }
}

#[test]
fn uniform_ambient_light_comes_back_scaled_by_the_albedo() {
    let mut scene = bare_scene(Vec3::new(0.0, 8.0, 3.0), Vec3::ZERO);
    scene.environment.ambient = Some(1000.0);
    scene.camera.ev100 = 10.0;
    scene.scenery = [floor(matte(ALBEDO.extend(1.0)))].into();
    assert_matches(&render(&scene, SIZE), 1.5, |pixel| {
        // What the specular lobe does not reflect is left for the diffuse one.
        let specular = specular_albedo(1.0, -ray(&scene.camera, SIZE, pixel));
        Some(ALBEDO.lerp(Vec3::ONE, specular) * 1000.0 / (1.2 * 1024.0))
    });
}

#[test]
fn highlights_follow_cook_torrance() {
    for (roughness, metallic) in [(0.4, 0.0), (0.6, 1.0)] {
        let mut scene = bare_scene(Vec3::new(0.0, 6.0, 3.0), Vec3::ZERO);
        let material = matte(ALBEDO.extend(1.0)).with_roughness(roughness).with_metallic(metallic);
        let to_sun = Vec3::new(0.2, 2.0, -1.0).normalize();
        scene.sun = sun(-to_sun, 30_000.0);
        scene.scenery = [floor(material)].into();
        assert_matches(&render(&scene, SIZE), 2.0, |pixel| {
            let to_eye = -ray(&scene.camera, SIZE, pixel);
            Some(reflectance(ALBEDO, roughness, metallic, to_eye, to_sun) * 30_000.0 * scene.camera.exposure())
        });
    }
}

#[test]
fn a_rough_surface_has_schlicks_grazing_reflection_unless_it_asks_for_micro_occlusion() {
    let mut scene = bare_scene(Vec3::new(0.0, 1.0, 6.0), Vec3::ZERO);
    let to_sun = Vec3::new(0.0, 0.2, -1.0).normalize();
    scene.sun = sun(-to_sun, 100_000.0);
    let level = Terrain::new(Arc::new(HeightField::from_fn(Vec2::ZERO, 256.0, 4, |_| 0.0)));
    let black = GroundMaterial::default().with_color(Vec3::ZERO).with_roughness(1.0);
    for (is_occluded, is_terrain) in [(false, false), (true, false), (false, true), (true, true)] {
        let terrain = level.clone().with_materials([(); 4].map(|()| black.clone())).with_micro_occlusion(is_occluded);
        let object = floor(matte(Vec4::W).with_micro_occlusion(is_occluded));
        let scene = if is_terrain { scene.clone().with_terrain(terrain) } else { scene.clone().with_scenery([object]) };
        assert_matches(&render(&scene, SIZE), 3.0, |pixel| {
            let to_eye = -on_floor(&scene, SIZE, pixel)
                .filter(|it| it.length() < 8.0)
                .map(|_| ray(&scene.camera, SIZE, pixel))?;
            // Black has no diffuse term, so the documented F90 of 0.12 scales all that is reflected.
            let grazing = (1.0 - (to_eye + to_sun).normalize().dot(to_eye)).powi(5);
            let share = if is_occluded { (0.04 + 0.08 * grazing) / (0.04 + 0.96 * grazing) } else { 1.0 };
            Some(reflectance(Vec3::ZERO, 1.0, 0.0, to_eye, to_sun) * share * 100_000.0 * scene.camera.exposure())
        });
    }
}

#[test]
fn over_a_thousand_point_and_spot_lights_add_up_with_none_missing() {
    let mut rng = Rng::with_seed(1);
    let mut between = |low: f32, high: f32| low + (high - low) * rng.f32();
    let mut scene = bare_scene(Vec3::new(0.0, 7.0, 22.0), Vec3::new(0.0, 0.0, 8.0));
    scene.camera.ev100 = 5.0;
    scene.scenery = [floor(matte(ALBEDO.extend(1.0)))].into();
    for index in 0..1500 {
        let (mut light, mut cone) = (Light::default(), Cone::default());
        light.position = Vec3::new(between(-30.0, 30.0), between(0.6, 2.0), between(-30.0, 30.0));
        light.color = Vec3::new(between(0.0, 1.0), between(0.0, 1.0), between(0.0, 1.0));
        // A few reach round the camera and across the whole view.
        light.candela = 60.0;
        light.range = if index % 300 < 2 { 60.0 } else { between(2.0, 5.0) };
        cone.direction = Vec3::new(between(-1.0, 1.0), -1.0, between(-1.0, 1.0));
        cone.outer_angle = between(25.0, 80.0);
        cone.inner_angle = cone.outer_angle * 0.4;
        light.cone = (index % 2 == 0).then_some(cone);
        scene.lights.push(light);
    }
    assert_matches(&render(&scene, SIZE), 3.0, |pixel| {
        let point = on_floor(&scene, SIZE, pixel).filter(|point| point.length() < 60.0)?;
        let shine = |light: &Light| {
            let (distance, to_light) = (light.position.distance(point), (light.position - point).normalize());
            let beam = light.cone.map_or(1.0, |cone| {
                let [inner, outer] = [cone.inner_angle, cone.outer_angle].map(|angle| angle.to_radians().cos());
                ((-to_light.dot(cone.direction.normalize()) - outer) / (inner - outer)).clamp(0.0, 1.0).powi(2)
            });
            let lux = light.candela / distance.powi(2) * (1.0 - (distance / light.range).powi(4)).powi(2) * beam;
            reflectance(ALBEDO, 1.0, 0.0, (scene.camera.eye - point).normalize(), to_light) * light.color * lux
        };
        let in_range = scene.lights.iter().filter(|light| light.position.distance(point) < light.range);
        Some(in_range.map(shine).sum::<Vec3>() * scene.camera.exposure())
    });
}

#[test]
fn a_point_is_lit_by_no_more_than_1024_lights() {
    let lit_by = |count: usize, candela: f32| {
        let mut scene = bare_scene(Vec3::new(0.0, 4.0, 4.0), Vec3::ZERO);
        scene.camera.ev100 = 5.0;
        scene.scenery = [floor(matte(ALBEDO.extend(1.0)))].into();
        let light = Light::default().with_position(Vec3::Y * 2.0).with_candela(candela).with_range(20.0);
        scene.lights = vec![light; count];
        linear_at(&render(&scene, UVec2::splat(16)), UVec2::splat(8))
    };
    let as_one = lit_by(1, 1024.0 * 0.2);
    assert!((0.1..0.8).contains(&as_one.max_element()), "{as_one}");
    assert!([1024, 1500].into_iter().all(|count| lit_by(count, 0.2).abs_diff_eq(as_one, 0.01)));
}

/// How far along a ray it enters a box, if it does.
fn enter_box(from: Vec3, direction: Vec3, center: Vec3, half: Vec3) -> Option<f32> {
    let [one, other] = [-half, half].map(|corner| (center + corner - from) / direction);
    let (entry, exit) = (one.min(other).max_element(), one.max(other).min_element());
    (entry < exit && exit > 0.0).then_some(entry)
}

/// Checks the floor pixels that are clearly in or out of the boxes' shadows; each kind must be common.
fn assert_shadows_fall_right(quality: Quality, mut scene: Scene, has_floor: bool) {
    // One stands in each cascade, and one is behind the camera and throws its shadow into view.
    let boxes = [(-1.0, -4.0, 1.0), (4.0, -16.0, 3.0), (-9.0, -42.0, 8.0), (9.5, 4.0, 4.0)];
    let boxes = boxes.map(|(x, z, side)| (Vec3::new(x, side / 2.0, z), Vec3::splat(side / 2.0)));
    let (to_sun, size) = (Vec3::new(0.8, 0.33, 0.9).normalize(), UVec2::new(480, 270));
    let cubes = boxes.iter().map(|(center, half)| solid(Shape::Cube, matte(Vec4::ONE), *half * 2.0, *center));
    scene.sun = sun(-to_sun, 50_000.0);
    scene.scenery = cubes.chain(has_floor.then(|| floor(matte(Vec4::ONE)))).collect();
    let options = RendererOptions::default().with_quality(quality);
    let picture = with_device(|device| {
        Renderer::new(device, options).unwrap().render_buffer(&scene, size, Show::Shadow).unwrap()
    });

    let mut shadowed = 0;
    assert_matches(&picture, 0.5, |pixel| {
        let point = on_floor(&scene, size, pixel).filter(|point| point.z > -55.0 && point.x.abs() < 55.0)?;
        // The penumbra is a few texels wide, and texels grow with distance.
        let margin = point.distance(scene.camera.eye) * if quality == Quality::Low { 0.035 } else { 0.02 };
        let is_blocked = |from, direction, grown: f32| {
            boxes.iter().any(|(center, half)| enter_box(from, direction, *center, *half + grown).is_some())
        };
        let is_hidden = is_blocked(scene.camera.eye, ray(&scene.camera, size, pixel), 0.05);
        let is_dark = is_blocked(point, to_sun, -margin);
        shadowed += usize::from(is_dark && !is_hidden);
        (!is_hidden && is_dark == is_blocked(point, to_sun, margin)).then_some(Vec3::splat(f32::from(!is_dark)))
    });
    assert!(shadowed > 2000, "only {shadowed} pixels are in shadow");
}

#[test]
fn shadows_fall_where_geometry_says_with_no_acne_at_every_quality() {
    for quality in [Quality::Low, Quality::Medium, Quality::High] {
        assert_shadows_fall_right(quality, bare_scene(Vec3::new(0.0, 3.0, 2.0), Vec3::new(0.0, 0.0, -8.0)), true);
    }
}

#[test]
fn terrain_takes_shadows() {
    let mut scene = bare_scene(Vec3::new(0.0, 3.0, 2.0), Vec3::new(0.0, 0.0, -8.0));
    scene.terrain = Some(Terrain::new(Arc::new(HeightField::from_fn(Vec2::ZERO, 256.0, 4, |_| 0.0))));
    assert_shadows_fall_right(Quality::Medium, scene, false);
}

#[test]
fn a_shadow_starts_at_the_foot_of_what_casts_it() {
    let mut scene = bare_scene(Vec3::new(0.0, 1.5, 2.0), Vec3::ZERO);
    let wall = solid(Shape::Cube, matte(Vec4::ONE), Vec3::new(20.0, 2.0, 0.1), Vec3::new(0.0, 1.0, -0.05));
    scene.sun = sun(Vec3::new(0.2, -1.0, 1.0), 50_000.0);
    scene.scenery = [wall, floor(matte(Vec4::ONE))].into();
    let picture = with_renderer(|renderer| renderer.render_buffer(&scene, SIZE, Show::Shadow).unwrap());
    assert_matches(&picture, 0.5, |pixel| {
        on_floor(&scene, SIZE, pixel).filter(|point| (0.005..1.5).contains(&point.z)).map(|_| Vec3::ZERO)
    });
}

#[test]
fn a_ridge_shadows_the_ground_behind_it() {
    // Four metres high, with the sun at one in four: the shadow ends 16 m from the crest.
    let ridge = |point: Vec2| (4.0 - 2.0 * point.x.abs()).max(0.0);
    let mut scene = bare_scene(Vec3::new(10.0, 25.0, 1.0), Vec3::X * 10.0);
    scene.sun = sun(Vec3::new(4.0, -1.0, 0.0), 50_000.0);
    scene.terrain = Some(Terrain::new(Arc::new(HeightField::from_fn(Vec2::new(9.0, -5.0), 128.0, 256, ridge))));
    let picture = with_renderer(|renderer| {
        // The shadow is cast once, and a frame that fails must not count as that once.
        let mut too_bright = scene.clone();
        too_bright.lights = vec![Light::default(); 70_000];
        assert!(renderer.render(&too_bright, SIZE).unwrap_err().to_string().contains("at most 65536"));
        renderer.render_buffer(&scene, SIZE, Show::Shadow).unwrap()
    });
    let expected =
        |point: Vec2| [(3.0..13.0, 0.0), (17.5..40.0, 1.0)].into_iter().find(|(span, _)| span.contains(&point.x));
    assert_matches(&picture, 0.5, |pixel| Some(Vec3::splat(expected(on_floor(&scene, SIZE, pixel)?.xz())?.1)));
}

#[test]
fn a_metalness_map_does_what_its_value_would() {
    let mut scene = bare_scene(Vec3::new(0.0, 8.0, 3.0), Vec3::ZERO);
    let material = matte(ALBEDO.extend(1.0)).with_metallic(1.0).with_metallic_map(painted(UVec2::ONE, |_| [0, 153, 0]));
    scene.sun = sun(Vec3::NEG_Y, 80_000.0);
    scene.scenery = [floor(material)].into();
    assert_matches(&render(&scene, SIZE), 3.0, |pixel| {
        Some(
            reflectance(ALBEDO, 1.0, 0.6, -ray(&scene.camera, SIZE, pixel), Vec3::Y)
                * 80_000.0
                * scene.camera.exposure(),
        )
    });
}
