//! Automatic exposure, and the PBR Neutral tone map.

use skerry::{
    glam::{UVec2, Vec3},
    scene::{AutoExposure, Background, Scene, Tonemap},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::splat(16);

fn all(color: Vec3) -> Scene {
    let mut scene = bare_scene(Vec3::Z, Vec3::ZERO);
    scene.environment.background = Background::Flat(color);
    scene
}

#[test]
fn exposure_comes_to_middle_grey_within_its_limits_and_adapts_at_its_time_constant() {
    let exposed = |grey: f32, auto: AutoExposure, time: f64| {
        let mut scene = all(Vec3::splat(grey)).with_time(time);
        scene.camera.auto_exposure = Some(auto);
        scene
    };
    let usual = AutoExposure::default();
    with_renderer(|renderer| {
        for (grey, auto, expected) in [
            (0.002, usual, 0.18),
            (0.18 / 16.0, usual.with_strength(0.5), 0.045),
            (0.01, usual.with_most_brightening(1.0), 0.02),
            (2.88, usual.with_most_darkening(2.0), 0.72),
            (2.88, usual, 0.18),
        ] {
            assert_matches(&renderer.render(&exposed(grey, auto, 0.0), SIZE).unwrap(), 1.0, |_| {
                Some(Vec3::splat(expected))
            });
        }
        let later = renderer.render_next(&exposed(0.18, usual, usual.seconds.into()), SIZE).unwrap();
        assert_matches(&later, 1.0, |_| Some(Vec3::splat(0.18 * (-4.0 / std::f32::consts::E).exp2())));
    });
}

#[test]
fn pbr_neutral_gives_back_a_dielectrics_base_colour_and_compresses_highlights() {
    // Worked by hand from Khronos's formula.
    let cases = [
        (Vec3::new(0.7, 0.3, 0.1) + 0.04, Vec3::new(0.7, 0.3, 0.1)),
        (Vec3::splat(0.04), Vec3::splat(0.01)),
        (Vec3::new(2.04, 1.04, 0.54), Vec3::new(0.9611, 0.5453, 0.3374)),
    ];
    with_renderer(|renderer| {
        for (light, shown) in cases {
            let mut scene = all(light);
            scene.camera.tonemap = Tonemap::PbrNeutral;
            assert_matches(&renderer.render(&scene, SIZE).unwrap(), 1.0, |_| Some(shown));
        }
    });
}
