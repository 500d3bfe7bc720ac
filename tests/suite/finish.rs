//! Temporal anti-aliasing, ambient occlusion, bloom and the tone curve.

use std::sync::Arc;

use skerry::{
    glam::{Affine3A, Quat, UVec2, Vec3, Vec4},
    scene::{Antialiasing, Background, Object, Scene, Shape, Tonemap},
};

use crate::support::{
    assert_matches, bare_scene, encode, floor, linear_at, matte, on_plane, painted, pixels, render, solid, unlit,
    white_light, with_renderer,
};

const SIZE: UVec2 = UVec2::splat(128);

/// Straight down on the plane at zero, where a pixel is a metre.
fn from_above() -> Scene {
    let mut scene = bare_scene(Vec3::Y * 64.0, Vec3::ZERO);
    scene.camera.fov = 90.0;
    scene.overrides.antialiasing = Some(Antialiasing::Taa);
    scene
}

#[test]
fn a_still_picture_settles_on_the_share_of_each_pixel_that_is_covered() {
    let (mut scene, turn) = (from_above(), Quat::from_rotation_y(0.07));
    let half = solid(Shape::Plane, unlit(Vec3::splat(0.3).extend(1.0)), Vec3::splat(400.0), Vec3::X * 200.0);
    scene.scenery = [half.transformed(Affine3A::from_quat(turn))].into();
    let (picture, mut partly) = (render(&scene, SIZE), 0);
    for (pixel, _) in pixels(&picture) {
        let covered = ((turn.inverse() * on_plane(&scene, SIZE, pixel, 0.0).unwrap()).x + 0.5).clamp(0.0, 1.0);
        assert!((linear_at(&picture, pixel).x / 0.3 - covered).abs() < 0.13, "at {pixel}");
        partly += u32::from((0.2..0.8).contains(&covered));
    }
    assert!(partly > 60);
}

#[test]
fn what_moves_leaves_no_ghost_and_stays_sharp_whether_or_not_the_camera_follows() {
    // The ground has both more and less of red than the craft, so confining colours to their neighbours is no help.
    let (mut ground, mut paint) = (unlit(Vec4::ONE), unlit(Vec4::ONE));
    ground.color_map = Some(painted(UVec2::splat(256), |at| [255 * ((at.x + at.y) % 2) as u8; 3]));
    paint.color_map = Some(painted(UVec2::splat(64), |at| [if at.x / 8 % 2 == 0 { 220 } else { 150 }, 120, 120]));
    let mesh = Arc::new(Shape::Plane.mesh());
    for follows in [true, false] {
        let mut scene = from_above();
        scene.scenery = [solid(Shape::Plane, ground.clone(), Vec3::splat(512.0), Vec3::Y * -0.01)].into();
        let (moving, still) = with_renderer(|renderer| {
            let frames: Vec<_> = (-12..=0)
                .map(|frame| {
                    let place = Vec3::X * 3.3 * frame as f32;
                    let transform = Affine3A::from_scale_rotation_translation(Vec3::splat(40.0), Quat::IDENTITY, place);
                    // A grey twin, going the other way, shares the craft's draw of motion and comes first in it.
                    let twin =
                        Affine3A::from_translation(Vec3::Z * 50.0 - place) * Affine3A::from_scale(Vec3::splat(9.0));
                    scene.actors = vec![
                        Object::new(mesh.clone(), unlit(Vec4::ONE), twin),
                        Object::new(mesh.clone(), paint.clone(), transform),
                    ];
                    if follows {
                        scene.camera = scene.camera.with_eye(place + Vec3::Y * 64.0).with_target(place);
                    }
                    renderer.render_next(&scene, SIZE).unwrap()
                })
                .collect();
            (frames[12].clone(), renderer.render(&scene, SIZE).unwrap())
        });
        for ((pixel, color), (_, settled)) in pixels(&moving).zip(pixels(&still)) {
            let outside = (pixel.as_vec2() + 0.5 - 64.0).abs().max_element() - 20.0;
            assert!(outside < 2.0 || color.x - color.y < 4.0, "a ghost of {color} at {pixel}");
            let is_mid_stripe = outside < -2.0 && (1..4).contains(&((pixel.x - 44) % 5));
            assert!(!is_mid_stripe || color.abs_diff_eq(settled, 9.0), "{color}, not {settled}, at {pixel}");
        }
    }
}

#[test]
fn the_foot_of_a_wall_gets_half_the_ambient_light_and_open_ground_all_of_it() {
    let mut scene = bare_scene(Vec3::new(0.0, 5.0, 6.0), Vec3::Z);
    let wall = solid(Shape::Cube, matte(Vec4::ONE), Vec3::new(100.0, 100.0, 2.0), Vec3::NEG_Z);
    scene.environment.ambient = white_light(&scene);
    scene.scenery = [floor(matte(Vec3::splat(0.5).extend(1.0))), wall].into();
    let size = SIZE * 4;
    let open = render(&scene, size);
    scene.overrides.ambient_occlusion = Some(true);
    let occluded = render(&scene, size);
    let share = |span: std::ops::Range<f32>| {
        let within = pixels(&open)
            .map(|it| it.0)
            .filter(|it| on_plane(&scene, size, *it, 0.0).is_some_and(|at| span.contains(&at.z)));
        let shares: Vec<_> = within.map(|pixel| linear_at(&occluded, pixel).x / linear_at(&open, pixel).x).collect();
        shares.iter().sum::<f32>() / shares.len() as f32
    };
    let shares = [0.04..0.15, 0.5..0.7, 2.0..5.0].map(share);
    assert!((0.45..0.68).contains(&shares[0]) && shares.is_sorted() && shares[2] > 0.98, "{shares:?}");
}

#[test]
fn bloom_moves_light_about_but_makes_none() {
    let mut scene = from_above();
    scene.overrides.antialiasing = Some(Antialiasing::None);
    scene.scenery = [solid(Shape::Plane, unlit(Vec4::ONE), Vec3::splat(24.0), Vec3::ZERO)].into();
    scene.overrides.bloom = Some(true);
    let picture = render(&scene, SIZE);
    let total: f32 = pixels(&picture).map(|(pixel, _)| linear_at(&picture, pixel).x).sum();
    let glow = [78, 84, 96].map(|x| linear_at(&picture, UVec2::new(x, 64)).x);
    assert!(
        (total / 576.0 - 1.0).abs() < 0.02 && glow[0] > glow[1] && glow[1] > glow[2] && glow[2] > 0.0,
        "{total}, {glow:?}"
    );
}

#[test]
fn the_filmic_curve_keeps_middle_grey_never_clips_and_dithers_between_levels() {
    let mut scene = bare_scene(Vec3::ZERO, Vec3::X);
    scene.camera.tonemap = Tonemap::Filmic;
    with_renderer(|renderer| {
        let mut shown = |level: f32| {
            scene.environment.background = Background::Flat(Vec3::splat(level));
            renderer.render(&scene, SIZE).unwrap()
        };
        let is_central = |pixel: UVec2| pixel.as_vec2().distance(SIZE.as_vec2() / 2.0) < 18.0;
        assert_matches(&shown(0.18), 1.5, |pixel| is_central(pixel).then_some(Vec3::splat(0.18)));
        // The first three are a third of a level apart.
        let means = [0.18, 0.1808, 0.1816, 1.0, 2.0, 4.0].map(|level| {
            let central: Vec<_> = pixels(&shown(level)).filter(|it| is_central(it.0)).map(|it| it.1.x).collect();
            central.iter().sum::<f32>() / central.len() as f32
        });
        assert!(means[..3].array_windows().all(|[one, next]| (0.2..0.45).contains(&(next - one))), "{means:?}");
        assert!(means.is_sorted() && means[5] < 253.0, "{means:?}");
    });
}

#[test]
fn the_filmic_fit_follows_its_curve_from_black_to_white() {
    let mut scene = bare_scene(Vec3::ZERO, Vec3::X);
    scene.camera.tonemap = Tonemap::Filmic;
    with_renderer(|renderer| {
        for level in [0.0].into_iter().chain((-11..=12).map(|stops| 2_f32.powi(stops))) {
            scene.environment.background = Background::Flat(Vec3::splat(level));
            let picture = renderer.render(&scene, SIZE).unwrap();
            // The vignette takes nothing in the middle, and the dither averages out.
            let central: Vec<_> =
                pixels(&picture).filter(|it| it.0.as_vec2().distance(SIZE.as_vec2() / 2.0) < 6.0).collect();
            let mean = central.iter().map(|it| it.1.x).sum::<f32>() / central.len() as f32;
            let raised = (level / 0.18).powf(1.5) * (0.2 + 0.8 * (level / 0.18).powf(1.0 / 16.0));
            let expected = encode(Vec3::splat(raised / (raised + 0.82 / 0.18))).x;
            assert!((mean - expected).abs() < 0.35, "{level} shows as {mean}, not {expected}");
        }
    });
}

#[test]
fn fxaa_brings_a_slanting_edge_near_its_coverage_whichever_way_it_runs() {
    with_renderer(|renderer| {
        for angle in
            (0..4).flat_map(|quarter| [-0.13, 0.13].map(|it| it + quarter as f32 * std::f32::consts::FRAC_PI_2))
        {
            let (mut scene, turn) = (from_above(), Quat::from_rotation_y(angle));
            let half = solid(Shape::Plane, unlit(Vec4::ONE), Vec3::splat(400.0), Vec3::X * 200.0);
            scene.scenery = [half.transformed(Affine3A::from_quat(turn))].into();
            let [plain, smoothed] = [Antialiasing::None, Antialiasing::Fxaa].map(|antialiasing| {
                scene.overrides.antialiasing = Some(antialiasing);
                // It blends what has been encoded.
                let error = |(pixel, color): (UVec2, Vec3)| {
                    let inside = on_plane(&scene, SIZE, pixel, 0.0).unwrap().dot(turn * Vec3::X);
                    (color.x / 255.0 - (inside + 0.5).clamp(0.0, 1.0)).abs()
                };
                pixels(&renderer.render(&scene, SIZE).unwrap()).map(error).sum::<f32>()
            });
            assert!(plain > 25.0 && smoothed < 0.4 * plain, "at {angle}, from {plain} to {smoothed}");
        }
    });
}
