//! Fog and haze against their formula, summed step by step.

use skerry::{
    glam::{UVec2, Vec3, Vec4},
    scene::{Background, Fog, Shape, Sun},
};

use crate::support::{assert_matches, bare_scene, floor, linear_at, on_plane, render, solid, unlit};

const SIZE: UVec2 = UVec2::new(96, 64);

fn transmittance(fog: &Fog, from: Vec3, to: Vec3) -> f32 {
    let density =
        |step: u16| fog.density * ((fog.level - from.lerp(to, (f32::from(step) + 0.5) / 500.0).y) / fog.height).exp();
    (-(0..500).map(density).sum::<f32>() / 500.0 * from.distance(to)).exp()
}

#[test]
fn fog_follows_its_formula_on_opaque_and_translucent_surfaces_from_above_and_below() {
    let (behind, ground, glass) = (Vec3::new(0.6, 0.7, 0.9), Vec3::new(0.8, 0.1, 0.0), Vec4::new(0.0, 0.9, 0.1, 0.6));
    let fog = Fog::default().with_density(0.05).with_level(2.0).with_height(6.0);
    for (eye, pane_height) in [(Vec3::Y * 12.0, 5.0), (Vec3::Y * -9.0, -4.0)] {
        let mut scene = bare_scene(eye, Vec3::new(0.0, 0.0, -12.0));
        let mut sheets = [
            floor(unlit(ground.extend(1.0))),
            solid(Shape::Plane, unlit(glass), Vec3::splat(1000.0), Vec3::Y * pane_height),
        ];
        sheets.iter_mut().for_each(|sheet| sheet.material.double_sided = true);
        scene.environment.background = Background::Flat(behind);
        scene.environment.fog = Some(fog);
        scene.scenery = sheets.into();
        assert_matches(&render(&scene, SIZE), 1.5, |pixel| {
            let seen = |color: Vec3, height| {
                Some(behind.lerp(color, transmittance(&fog, eye, on_plane(&scene, SIZE, pixel, height)?)))
            };
            Some(seen(ground, 0.0)?.lerp(seen(glass.truncate(), pane_height)?, glass.w))
        });
    }
}

#[test]
fn what_is_lost_in_fog_or_haze_has_the_colour_of_the_sky_behind_it() {
    let sun = Sun::default().with_direction(Vec3::new(1.0, -0.1, 0.6));
    for (fog, range) in [(Some(Fog::default()), 400.0), (None, 60_000.0)] {
        let mut scene = bare_scene(Vec3::Y, Vec3::new(0.0, 1.0, -10.0));
        scene.environment.background = Background::Sky;
        scene.environment.fog = fog;
        scene.sun = Some(sun);
        let open = render(&scene, SIZE);
        scene.scenery =
            [solid(Shape::Cube, unlit(Vec4::W), Vec3::new(4.0 * range, range, 1.0), Vec3::NEG_Z * range)].into();
        let walled = render(&scene, SIZE);
        let horizon = |x: u32| UVec2::new(x, SIZE.y / 2 - 1);
        assert!((0..SIZE.x).all(|x| linear_at(&walled, horizon(x)).abs_diff_eq(linear_at(&open, horizon(x)), 0.03)));
        // The sun is to the left, so it is not one colour all along.
        assert!(linear_at(&walled, horizon(0)).x > 1.5 * linear_at(&walled, horizon(SIZE.x - 1)).x);
    }
}
