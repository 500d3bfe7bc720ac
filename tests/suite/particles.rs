//! Particles against the laws of motion and of blending.

use skerry::{
    glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4},
    scene::{Emitter, Picture, Scene, Shape, Water},
};

use crate::support::{assert_matches, bare_scene, linear_at, on_plane, pixels, render, solid, unlit, with_renderer};

const SIZE: UVec2 = UVec2::splat(128);

/// Straight down on the plane at zero, where a pixel is a metre.
fn from_above() -> Scene {
    let mut scene = bare_scene(Vec3::Y * 640.0, Vec3::ZERO);
    scene.camera.fov = 2.0 * 0.1_f32.atan().to_degrees();
    scene
}

/// They show as `color` in the dark, and live from 50 to 100 seconds.
fn glowing(scene: &Scene, count: u32, place: Vec3, color: Vec4, radius: f32) -> Emitter {
    Emitter::new(count, place, 0.0)
        .with_lifetime(100.0)
        .with_radii([radius; 2])
        .with_colors([Vec4::W * color.w; 2])
        .with_emissions([color.truncate() / scene.camera.exposure(); 2])
}

/// The picture's red light in all, and its middle.
fn moments(scene: &Scene, picture: &Picture) -> (f32, Vec2) {
    let weighted =
        |(pixel, _)| on_plane(scene, SIZE, pixel, 0.0).unwrap().xz().extend(1.0) * linear_at(picture, pixel).x;
    let sum: Vec3 = pixels(picture).map(weighted).sum();
    (sum.z, sum.truncate() / sum.z)
}

#[test]
fn a_particle_flies_as_small_steps_of_its_forces_would_take_it_and_only_while_it_lives() {
    let mut scene = from_above();
    let mut emitter = glowing(&scene, 1, Vec3::new(-40.0, 0.0, 10.0), Vec4::ONE, 8.0)
        .with_velocity(Vec3::new(30.0, 0.0, -20.0))
        .with_acceleration(Vec3::Z * 9.0);
    with_renderer(|renderer| {
        for drag in [0.0, 0.7] {
            emitter.drag = drag;
            scene.time = 2.5;
            scene.emitters = vec![emitter];
            let (mut place, mut velocity) = (emitter.path[0], emitter.velocity);
            for _ in 0..2500 {
                velocity += (emitter.acceleration - velocity * drag) * 0.001;
                place += velocity * 0.001;
            }
            let (_, middle) = moments(&scene, &renderer.render(&scene, SIZE).unwrap());
            assert!(middle.distance(place.xz()) < 0.15, "{middle}, not {place}");
        }
        for time in [-0.1, 100.0] {
            scene.time = time;
            assert_eq!(moments(&scene, &renderer.render(&scene, SIZE).unwrap()).0, 0.0);
        }
    });
}

#[test]
fn a_particle_is_round_and_soft_and_fades_where_it_nears_a_surface() {
    let mut scene = from_above();
    scene.emitters = vec![glowing(&scene, 1, Vec3::ZERO, Vec4::new(1.0, 0.0, 0.0, 0.8), 50.0)];
    let free = render(&scene, SIZE);
    // Its opacity falls as the square of one less the square of the distance, which sums to a third of its disc.
    let radius = (moments(&scene, &free).0 / 0.8 * 3.0 / std::f32::consts::PI).sqrt();
    let profile = |pixel| {
        let opacity = 0.8 * (1.0 - (on_plane(&scene, SIZE, pixel, 0.0)?.length() / radius).powi(2)).max(0.0).powi(2);
        (!(1e-6..0.1).contains(&opacity)).then_some(Vec3::X * opacity)
    };
    assert!((25.0..=50.5).contains(&radius));
    assert_matches(&free, 2.5, |pixel| profile(pixel).filter(|it| it.x > 0.0 || pixel.x < 10));

    let mut near_floor = scene.clone();
    near_floor.scenery = [solid(Shape::Plane, unlit(Vec4::W), Vec3::splat(500.0), Vec3::NEG_Y * radius / 4.0)].into();
    assert!((moments(&scene, &render(&near_floor, SIZE)).0 / moments(&scene, &free).0 - 0.25).abs() < 0.02);
}

#[test]
fn particles_are_blended_in_order_with_glass_and_dimmed_by_water() {
    let (mut scene, middle) = (from_above(), SIZE / 2);
    let (red, glass) = (Vec4::new(1.0, 0.0, 0.0, 0.6), Vec4::new(0.0, 0.0, 1.0, 0.5));
    scene.scenery = [solid(Shape::Plane, unlit(glass), Vec3::splat(500.0), Vec3::Y)].into();
    let water = Water::default()
        .with_wave_height(0.0)
        .with_ripples(0.0)
        .with_foam(0.0)
        .with_tint(Vec3::splat(0.5))
        .with_clarity(1e4);
    with_renderer(|renderer| {
        for (height, waters, expected) in [
            (2.0, vec![], Vec3::new(0.6, 0.0, 0.5 * 0.4)),
            (-1.0, vec![], Vec3::new(0.6 * 0.5, 0.0, 0.5)),
            (0.5, vec![water], Vec3::new(0.6 * 0.5, 0.0, 0.5)),
            // Down through a metre and up again.
            (-1.0, vec![water], Vec3::new(0.6 * 0.5 * 0.25 * 0.98, 0.0, 0.5)),
        ] {
            scene.emitters = vec![glowing(&scene, 1, Vec3::Y * height, red, 60.0)];
            scene.waters = waters;
            let actual = linear_at(&renderer.render(&scene, SIZE).unwrap(), middle);
            assert!(actual.abs_diff_eq(expected, 0.01), "{actual}, not {expected}, at {height}");
        }
    });
}

#[test]
fn a_hundred_thousand_are_all_drawn_and_the_sun_lights_them() {
    let mut scene = from_above();
    let size = SIZE * 8;
    let mut covered = |count: u32| {
        let mut emitter = glowing(&scene, count, Vec3::ZERO, Vec4::new(1.0, 0.0, 0.0, 0.3), 0.3);
        emitter.spans = [Vec3::X * 60.0, Vec3::Z * 60.0];
        scene.emitters = vec![emitter];
        let picture = render(&scene, size);
        pixels(&picture).map(|(pixel, _)| -(1.0 - linear_at(&picture, pixel).x).ln()).sum::<f32>() / 64.0
    };
    // Radii are spread evenly from half to whole, so their mean square is seven twelfths. Overlaps add a little.
    let each = 0.3 * std::f32::consts::PI / 3.0 * 0.09 * 7.0 / 12.0;
    assert!((1.0..1.16).contains(&(covered(100_000) / (100_000.0 * each))), "{}", covered(100_000));

    scene.emitters = vec![Emitter::new(1, Vec3::ZERO, 0.0).with_radii([50.0; 2])];
    let unlit = linear_at(&render(&scene, SIZE), SIZE / 2);
    scene.sun.get_or_insert_default().color = Vec3::Y;
    let lit = linear_at(&render(&scene, SIZE), SIZE / 2);
    assert!(unlit == Vec3::ZERO && lit.y > 0.3 && lit.x == 0.0, "{lit}");
}
