//! The shadows of spot and point lights, and the light of lamps in fog.

use std::f32::consts::PI;

use skerry::{
    glam::{UVec2, Vec3, Vec3Swizzles, Vec4},
    scene::{Cone, Fog, Light, Scene, Shape},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::splat(128);

/// A lamp at a height of 6 that shines down, past a shade 2 by 2 at a height of 4.
fn lamp_and_shade(eye: Vec3, target: Vec3, shadows: bool) -> Scene {
    let cone = Cone::default().with_inner_angle(40.0).with_outer_angle(50.0).with_shadows(shadows);
    let light = Light::default().with_position(Vec3::Y * 6.0).with_candela(2e6).with_range(30.0).with_cone(cone);
    let mut scene = bare_scene(eye, target).with_lights([light]);
    scene.scenery =
        [floor(matte(Vec4::ONE)), solid(Shape::Cube, matte(Vec4::W), Vec3::new(2.0, 0.01, 2.0), Vec3::Y * 4.0)].into();
    scene
}

#[test]
fn a_spot_lights_shadow_is_where_its_rays_are_stopped_and_nowhere_else() {
    let [shadowed, plain] = [true, false].map(|shadows| lamp_and_shade(Vec3::new(0.0, 3.0, 7.0), Vec3::ZERO, shadows));
    let unshadowed = render(&plain, SIZE);
    assert!(linear_at(&unshadowed, SIZE / 2).x > 0.5);
    assert_matches(&render(&shadowed, SIZE), 1.0, |pixel| {
        let outside = on_plane(&plain, SIZE, pixel, 0.0)?.xz().abs().max_element() - 3.0;
        (outside.abs() > 0.15).then(|| linear_at(&unshadowed, pixel) * f32::from(outside > 0.0))
    });
}

#[test]
fn fog_scatters_a_lamps_light_as_a_sum_along_the_ray_gives_and_shadows_cut_its_beam() {
    for is_spot in [true, false] {
        let mut scene = lamp_and_shade(Vec3::new(0.0, 2.5, 12.0), Vec3::Y * 2.5, true);
        let fog = Fog::default().with_density(0.02).with_height(1e4);
        scene.environment.fog = Some(fog);
        scene.scenery = [scene.scenery[1].clone()].into();
        scene.lights[0].candela = 2e7;
        scene.lights[0].cone = scene.lights[0].cone.filter(|_| is_spot);
        let scattered = |direction: Vec3, along: f32| {
            let from_lamp = scene.camera.eye + direction * along - Vec3::Y * 6.0;
            let [inner, outer] = [40.0, 50.0_f32].map(|angle| angle.to_radians().cos());
            let in_cone = ((-from_lamp.normalize().y - outer) / (inner - outer)).clamp(0.0, 1.0).powi(2);
            let is_shaded = from_lamp.y < -2.0 && from_lamp.xz().abs().max_element() < -from_lamp.y / 2.0;
            let share = if is_spot { in_cone * f32::from(!is_shaded) } else { 1.0 };
            let phase = 0.96 / (4.0 * PI * (1.04 + 0.4 * from_lamp.normalize().dot(direction)).powf(1.5));
            let in_range = (1.0 - (from_lamp.length() / 30.0).powi(4)).max(0.0).powi(2);
            2e7 * scene.camera.exposure() * share * in_range / from_lamp.length_squared()
                * phase
                * 0.02
                * (-0.02 * along).exp()
        };
        // Samples are jittered, so blocks of pixels are compared.
        let (picture, mut blocks) = (render(&scene, SIZE), [[0.0; 2]; 32]);
        for (pixel, _) in pixels(&picture).filter(|(pixel, _)| pixel.y >= 64) {
            let (direction, block) =
                (ray(&scene.camera, SIZE, pixel), &mut blocks[(pixel.y / 16 % 4 * 8 + pixel.x / 16) as usize]);
            block[0] += linear_at(&picture, pixel).x / 256.0;
            block[1] +=
                (0..400_u16).map(|step| scattered(direction, (f32::from(step) + 0.5) * 0.11) * 0.11).sum::<f32>()
                    / 256.0;
        }
        assert!(
            blocks.iter().all(|[actual, expected]| (actual - expected).abs() < 0.1 * expected + 0.004),
            "{blocks:?}"
        );
        assert!(blocks.iter().any(|[_, expected]| *expected > 0.1));
    }
}

/// Balls all round a point light, over a floor.
fn ringed(light: Vec3) -> (Scene, Vec<Vec3>) {
    let balls: Vec<_> =
        (0..7).map(|it| Vec3::new((it as f32).cos() * 0.8, 1.2 - 0.1 * it as f32, (it as f32).sin() * 0.8)).collect();
    let mut scene = bare_scene(Vec3::Y * 0.4, Vec3::ZERO).with_scenery([floor(matte(Vec4::ONE))]);
    scene.camera = scene.camera.with_orthographic(8.0).with_ev100(6.0);
    scene.actors =
        balls.iter().map(|place| solid(Shape::Sphere, matte(Vec4::ONE), Vec3::splat(0.35), *place)).collect();
    scene.lights = vec![Light::default().with_position(light).with_range(30.0).with_shadows(true)];
    (scene, balls)
}

#[test]
fn point_lights_cast_shadows_all_round_however_many_there_are() {
    let light = Vec3::new(0.1, 1.7, 0.0);
    let (mut scene, balls) = ringed(light);
    let unshadowed = render(&scene.clone().with_actors([]), SIZE);
    // The one that shines comes last, in the last layers of the smallest maps.
    for others in [0, Light::MAX_SHADOWED - 1] {
        scene.lights.splice(0..0, vec![scene.lights[0].with_candela(0.0); others]);
        let mut shadowed = 0;
        assert_matches(&render(&scene, SIZE), 1.5, |pixel| {
            let across = (pixel.as_vec2() + 0.5 - SIZE.as_vec2() / 2.0) * 8.0 / SIZE.y as f32;
            let way = (Vec3::new(across.x, 0.0, across.y) - light).normalize();
            let gap = balls.iter().map(|ball| (ball - light).cross(way).length() - 0.175).fold(f32::MAX, f32::min);
            shadowed += usize::from(gap < -0.045);
            (gap.abs() > 0.045).then(|| linear_at(&unshadowed, pixel) * f32::from(gap > 0.0))
        });
        assert!(shadowed > 200, "{shadowed}");
    }
}

#[test]
fn only_the_shadow_maps_whose_view_has_changed_are_drawn_again() {
    let (mut scene, _) = ringed(Vec3::Y * 1.7);
    with_renderer(|renderer| {
        let mut drawn = |scene: &Scene| {
            let picture = renderer.render_next(scene, SIZE).unwrap();
            let report = serde_json::to_string(&renderer.report().unwrap()).unwrap();
            ((0..6).filter(|layer| report.contains(&format!("\"shadow.lamp.{layer}\""))).count(), picture)
        };
        assert_eq!([drawn(&scene).0, drawn(&scene).0], [6, 0]);
        scene.actors[6].transform.translation.x -= 0.2;
        let (count, cached) = drawn(&scene);
        assert!((1..4).contains(&count) && cached.pixels() == render(&scene, SIZE).pixels(), "{count}");
        scene.lights[0].position.x += 0.1;
        assert_eq!(drawn(&scene).0, 6);
    });
}
