//! Roll, the near plane and orthographic projection, against geometry worked out by hand.

use std::sync::Arc;

use skerry::{
    formats,
    glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4},
    render::Show,
    scene::{Antialiasing, Camera, Emitter, Fog, HeightField, Light, Scene, Shape, Sun, Terrain},
};

use crate::{lighting::reflectance, support::*};

const SIZE: UVec2 = UVec2::new(192, 128);
const HEIGHT: f32 = 8.0;

/// Looks down at the origin from 30 m away, through a window 8 m high.
fn orthographic() -> Scene {
    let scene = bare_scene(Vec3::new(1.0, 2.0, 2.0) * 10.0, Vec3::ZERO);
    scene.clone().with_camera(scene.camera.with_orthographic(HEIGHT))
}

/// Where a pixel's parallel ray starts, and where it meets the plane y = 0.
fn parallel_ray(camera: &Camera, pixel: UVec2) -> [Vec3; 2] {
    let forward = (camera.target - camera.eye).normalize();
    let right = forward.cross(Vec3::Y).normalize();
    let across = (pixel.as_vec2() + 0.5 - SIZE.as_vec2() / 2.0) * HEIGHT / SIZE.y as f32;
    let start = camera.eye + right * across.x + forward.cross(right) * across.y;
    [start, start - forward * start.y / forward.y]
}

#[test]
fn a_camera_that_leans_right_sees_the_horizon_rise_on_its_right() {
    for degrees in [25.0, -70.0, 180.0_f32] {
        let mut scene = bare_scene(Vec3::Y * 0.01, Vec3::new(0.0, 0.01, -1.0)).with_scenery([floor(unlit(Vec4::ONE))]);
        scene.camera = scene.camera.with_roll(degrees).with_near(0.001);
        assert_matches(&render(&scene, SIZE), 0.5, |pixel| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            let below = (pixel.as_vec2() + 0.5 - SIZE.as_vec2() / 2.0).dot(Vec2::new(sin, cos));
            (below.abs() > 1.0).then_some(Vec3::splat(f32::from(below > 0.0)))
        });
    }
}

#[test]
fn clouds_and_sea_turn_with_a_camera_that_is_upside_down() {
    let scene = Scene::default().with_sun(Sun::default()).with_waters([Default::default()]);
    let mut scene = scene.with_camera(Camera::new(Vec3::Y * 30.0, Vec3::new(0.0, 35.0, -50.0)));
    scene.environment.clouds = Some(skerry::scene::Clouds::default().with_cover(0.5));
    let [upright, inverted] =
        [0.0, 180.0].map(|roll| render(&scene.clone().with_camera(scene.camera.with_roll(roll)), SIZE));
    let turned_back: Vec<_> = pixels(&inverted).map(|it| it.1).collect();
    let apart: f32 = pixels(&upright).zip(turned_back.iter().rev()).map(|(one, other)| one.1.distance(*other)).sum();
    assert!(apart / (SIZE.element_product() as f32) < 6.0, "{apart}");
}

#[test]
fn nothing_is_drawn_before_the_near_plane_or_beyond_an_orthographic_far_one() {
    let mut scene = bare_scene(Vec3::Y * 2.0, Vec3::NEG_Z * 3.0).with_scenery([floor(unlit(Vec4::ONE))]);
    scene.camera.near = Some(3.0);
    assert_matches(&render(&scene, SIZE), 0.5, |pixel| {
        let ahead =
            (on_plane(&scene, SIZE, pixel, 0.0)? - scene.camera.eye).dot(Vec3::new(0.0, -2.0, -3.0).normalize());
        ((ahead - 3.0).abs() > 0.05 && ahead < 100.0).then_some(Vec3::splat(f32::from(ahead > 3.0)))
    });

    let mut scene = orthographic().with_scenery([floor(unlit(Vec4::ONE))]);
    scene.camera = scene.camera.with_near(28.0).with_far(33.0);
    assert_matches(&render(&scene, SIZE), 0.5, |pixel| {
        let [start, point] = parallel_ray(&scene.camera, pixel);
        let outside = (start.distance(point) - 30.5).abs() - 2.5;
        (outside.abs() > 0.05).then_some(Vec3::splat(f32::from(outside < 0.0)))
    });
}

#[test]
fn a_camera_that_cannot_see_is_an_error_that_says_why() {
    let camera = Camera::default();
    let faults = [
        (camera.with_near(0.0), "near plane above zero"),
        (camera.with_near(f32::NAN), "near plane above zero"),
        (camera.with_orthographic(-1.0), "height above zero"),
        (camera.with_orthographic(1.0).with_near(2.0).with_far(1.0), "far plane beyond"),
    ];
    with_renderer(|renderer| {
        for (camera, expected) in faults {
            let error = renderer.render(&Scene::default().with_camera(camera), SIZE).unwrap_err().to_string();
            assert!(error.starts_with("`camera` needs") && error.contains(expected), "{error}");
        }
    });
}

#[test]
fn under_parallel_rays_lamps_highlights_and_fog_follow_their_formulas() {
    let (albedo, fog) = (Vec3::new(0.5, 0.4, 0.3), Fog::default().with_density(0.08).with_height(12.0));
    let lamp = |x: f32, z: f32| Light::default().with_position(Vec3::new(x, 1.0, z)).with_candela(60.0).with_range(3.0);
    let mut scene = orthographic().with_scenery([floor(matte(albedo.extend(1.0)).with_roughness(0.5))]).with_lights([
        lamp(-5.0, 2.0),
        lamp(0.5, 0.0),
        lamp(4.0, -5.0),
        lamp(5.0, 1.0),
    ]);
    scene.camera.ev100 = 4.0;
    let to_eye = scene.camera.eye.normalize();
    assert_matches(&render(&scene, SIZE), 3.0, |pixel| {
        let point = parallel_ray(&scene.camera, pixel)[1];
        let shine = |light: &Light| {
            let (distance, to_light) = (light.position.distance(point), (light.position - point).normalize());
            let lux = light.candela / distance.powi(2) * (1.0 - (distance / light.range).powi(4)).max(0.0).powi(2);
            reflectance(albedo, 0.5, 0.0, to_eye, to_light) * lux
        };
        Some(scene.lights.iter().map(shine).sum::<Vec3>() * scene.camera.exposure())
    });

    // The higher rows' rays start higher, and cross more of the fog.
    let mut scene = orthographic().with_scenery([floor(unlit(Vec4::ONE))]);
    scene.environment.fog = Some(fog);
    assert_matches(&render(&scene, SIZE), 1.0, |pixel| {
        let [start, point] = parallel_ray(&scene.camera, pixel);
        let density = |step: u8| fog.density * (-start.y * (f32::from(step) + 0.5) / 100.0 / fog.height).exp();
        Some(Vec3::splat((-(0..100).map(density).sum::<f32>() * start.distance(point) / 100.0).exp()))
    });
}

#[test]
fn under_parallel_rays_shadows_fall_on_terrain_where_geometry_says() {
    // High above the view, so that only its shadow is seen.
    let roof = solid(Shape::Cube, matte(Vec4::ONE), Vec3::new(4.0, 0.1, 6.0), Vec3::Y * 40.0);
    let scene = orthographic()
        .with_terrain(Terrain::new(Arc::new(HeightField::from_fn(Vec2::ZERO, 256.0, 4, |_| 0.0))))
        .with_scenery([roof])
        .with_sun(Sun::default().with_direction(Vec3::new(0.05, -1.0, 0.0)));
    let shadow = with_renderer(|renderer| renderer.render_buffer(&scene, SIZE, Show::Shadow).unwrap());
    assert_matches(&shadow, 0.5, |pixel| {
        let outside =
            ((parallel_ray(&scene.camera, pixel)[1].xz() - Vec2::X * 2.0).abs() - Vec2::new(2.0, 3.0)).max_element();
        (outside.abs() > 0.15).then_some(Vec3::splat(f32::from(outside > 0.0)))
    });
}

#[test]
fn under_parallel_rays_glass_a_centimetre_apart_blends_in_order_and_particles_keep_their_size() {
    let pane =
        |color: Vec3, y: f32| solid(Shape::Plane, unlit(color.extend(0.5)), Vec3::splat(4.0), Vec3::new(3.0, y, -3.0));
    let mut scene = orthographic().with_scenery([pane(Vec3::Y, 0.01), pane(Vec3::X, 0.02), pane(Vec3::Z, 0.0)]);
    assert_matches(&render(&scene, SIZE), 1.5, |pixel| {
        let outside = (parallel_ray(&scene.camera, pixel)[1].xz() - Vec2::new(3.0, -3.0)).abs().max_element() - 2.0;
        (outside.abs() > 0.1).then_some(Vec3::new(0.5, 0.25, 0.125) * f32::from(outside < 0.0))
    });

    scene.scenery = [].into();
    let [near, far] = [0.7, -3.0].map(|share| {
        let glow = [Vec3::splat(scene.camera.exposure().recip()); 2];
        let spark =
            Emitter::new(1, scene.camera.eye * share, 0.0).with_seed(1).with_radii([1.0; 2]).with_emissions(glow);
        pixels(&render(&scene.clone().with_emitters([spark]), SIZE)).filter(|it| it.1.x > 20.0).count()
    });
    assert!((150..810).contains(&near) && near.abs_diff(far) <= 4, "{near} {far}");
}

#[test]
fn an_orthographic_camera_that_pans_leaves_no_smear() {
    let cube = solid(Shape::Cube, unlit(Vec4::ONE), Vec3::splat(3.0), Vec3::ZERO);
    let mut scene = orthographic().with_scenery([cube, floor(unlit(Vec4::new(0.0, 0.0, 0.3, 1.0)))]);
    scene.overrides.antialiasing = Some(Antialiasing::Taa);
    with_renderer(|renderer| {
        let mut last = None;
        for _ in 0..10 {
            scene.camera = scene
                .camera
                .with_eye(scene.camera.eye + Vec3::X * 0.2)
                .with_target(scene.camera.target + Vec3::X * 0.2);
            last = Some(renderer.render_next(&scene, SIZE).unwrap());
        }
        let (moving, still) = (last.unwrap(), renderer.render(&scene, SIZE).unwrap());
        // The cube's share of each pixel, which is its red.
        let error = |(pixel, _)| (linear_at(&moving, pixel).x - linear_at(&still, pixel).x).abs();
        let worst = pixels(&still).map(error).fold(0.0, f32::max);
        assert!(worst < 0.4, "{worst}");
    });
}

#[test]
fn a_scene_file_gives_the_camera_and_the_wind() {
    let folder = tempfile::tempdir().unwrap();
    let load = |text: &str| {
        std::fs::write(folder.path().join("a.toml"), format!("version = 1\n{text}")).unwrap();
        formats::load_scene(folder.path().join("a.toml")).map_err(|error| error.to_string())
    };
    let scene = load("[camera]\nroll = -5\nnear = 0.5\nfar = 9\northographic_height = 3\n[environment]\nwind = [0, 2]\nwind_strength = 0").unwrap();
    assert_eq!(scene.camera, Camera::default().with_roll(-5.0).with_near(0.5).with_far(9.0).with_orthographic(3.0));
    assert_eq!((scene.environment.wind.direction, scene.environment.wind.strength), (Vec2::new(0.0, 2.0), 0.0));
    assert!(load("[camera]\nnear = 2\nfar = 1").unwrap_err().contains("a.toml:2: the camera's `far` must be beyond"));
    assert!(load("[environment]\nwind = [0, 0]").unwrap_err().contains("a.toml:2: `wind` is a direction"));
}
