//! Depth of field against the thin lens's formula, and the clearing in foliage.

use std::sync::Arc;

use skerry::{
    glam::{UVec2, Vec3, Vec4},
    scene::{DepthOfField, Picture, Shape},
};

use crate::support::*;

#[test]
fn an_edge_is_sharp_at_the_focus_and_elsewhere_as_wide_as_its_circle_of_confusion() {
    const SIZE: UVec2 = UVec2::new(64, 400);
    for (distance, focus) in [(4.0, 4.0), (4.0, 2.0), (2.0, 5.0_f32)] {
        let mut scene = bare_scene(Vec3::Z * distance, Vec3::ZERO);
        scene.camera = scene
            .camera
            .with_fov(30.0)
            .with_depth_of_field(DepthOfField::default().with_focus(focus).with_aperture(0.06));
        let half = |color: f32, x: f32| {
            solid(Shape::Cube, unlit(Vec3::splat(color).extend(1.0)), Vec3::new(4.0, 9.0, 0.001), Vec3::X * x)
        };
        scene.scenery = [half(0.0, -2.0), half(1.0, 2.0)].into();
        let picture = render(&scene, SIZE);
        let radius = 0.03 * (1.0 / focus - 1.0 / distance).abs() * 200.0 / 15_f32.to_radians().tan();
        for x in 0..SIZE.x {
            // The share of a disc that lies past a chord.
            let past = ((x as f32 + 0.5 - 32.0) / radius.max(1e-3)).clamp(-1.0, 1.0);
            let expected = 0.5 + (past.asin() + past * (1.0 - past * past).sqrt()) / std::f32::consts::PI;
            let mean = (150..250).map(|y| linear_at(&picture, UVec2::new(x, y)).x).sum::<f32>() / 100.0;
            assert!((mean - expected).abs() < 0.05, "{mean} and not {expected} at {x}, for a radius of {radius}");
        }
    }
}

#[test]
fn leaves_dissolve_before_the_clearing_but_not_beside_or_behind_it() {
    let (size, white) = (UVec2::splat(64), Arc::new(Picture::new("leaf", UVec2::ONE, vec![[255; 4]]).unwrap()));
    for (leaves_at, is_cleared) in [(3.0, true), (-3.0, false)] {
        let mut scene = bare_scene(Vec3::Z * 8.0, Vec3::ZERO);
        scene.camera.clearing = Some(Vec4::W);
        scene.environment.wind.strength = 0.0;
        let leaves = unlit(Vec4::ONE).with_color_map(white.clone()).with_cutout(true).with_sway(0.01);
        scene.scenery = [solid(Shape::Cube, leaves, Vec3::new(20.0, 20.0, 0.01), Vec3::Z * leaves_at)].into();
        assert_matches(&render(&scene, size), 1.0, |pixel| {
            let way = ray(&scene.camera, size, pixel);
            let aside = (way * (8.0 - leaves_at) / way.z).truncate().length();
            ((aside - 1.0).abs() > 0.25).then_some(Vec3::splat(f32::from(aside > 1.0 || !is_cleared)))
        });
    }
}
