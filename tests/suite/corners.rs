//! Where a wall meets a floor or a block: no line of light, and no streaks of shade.

use skerry::{
    glam::{Affine3A, UVec2, Vec3, Vec4},
    scene::{Antialiasing, Object, Scene, Shape, Sun},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(192, 144);

/// A wall with no thickness along Z, 3 m high, as `medium` draws it. The eye is on its +X side.
fn beside_wall(others: impl IntoIterator<Item = Object>) -> Scene {
    let grey = matte(Vec4::new(0.6, 0.6, 0.6, 1.0)).with_double_sided(true);
    let sheet = solid(Shape::Plane, grey.clone(), Vec3::new(3.0, 1.0, 12.0), Vec3::X * 1.5);
    let wall = sheet.transformed(Affine3A::from_rotation_z(90_f32.to_radians()));
    let scenery = Vec::from_iter([wall, floor(grey)].into_iter().chain(others));
    let mut scene = bare_scene(Vec3::new(2.6, 1.7, 3.2), Vec3::new(0.0, 0.6, 0.0)).with_scenery(scenery);
    scene.environment.ambient = white_light(&scene).map(|white| 0.4 * white);
    scene.overrides = scene.overrides.with_ambient_occlusion(true).with_antialiasing(Antialiasing::Taa);
    scene
}

#[test]
fn a_sun_behind_a_thin_wall_adds_no_light_along_its_foot() {
    let mut scene = beside_wall([]);
    scene.overrides.shadow_distance = Some(12.0);
    let sunny = scene.clone().with_sun(Sun::default().with_direction(Vec3::new(0.8, -1.0, -0.3)).with_lux(60_000.0));
    let [lit, unlit] = with_renderer(|renderer| [&sunny, &scene].map(|it| renderer.render(it, SIZE).unwrap()));
    // The shadow is 2.4 m wide, and all of the wall's near face is in it.
    assert_matches(&lit, 8.0, |pixel| {
        let at = on_plane(&scene, SIZE, pixel, 0.0)?;
        ((-0.5..1.5).contains(&at.x) && at.z.abs() < 3.0).then(|| linear_at(&unlit, pixel))
    });
    let gain = pixels(&lit).zip(pixels(&unlit)).map(|(lit, unlit)| lit.1.y - unlit.1.y).fold(0.0, f32::max);
    assert!(gain > 60.0, "the sun shines nowhere in the picture: {gain}");
}

#[test]
fn the_shade_that_a_block_casts_on_a_wall_is_smooth() {
    let block = solid(Shape::Cube, matte(Vec4::ONE), Vec3::new(0.8, 2.6, 0.8), Vec3::new(0.65, 1.3, -0.9));
    let scene = beside_wall([block]);
    let picture = render(&scene, SIZE);
    let (mut checked, mut darkest, mut brightest) = (0, 255.0_f32, 0.0_f32);
    let green = |pixel: UVec2| encode(linear_at(&picture, pixel)).y;
    for (pixel, color) in pixels(&picture).filter(|it| it.0.cmpge(UVec2::splat(3)).all() && it.0.cmplt(SIZE - 3).all())
    {
        let direction = ray(&scene.camera, SIZE, pixel);
        let at = scene.camera.eye - direction * scene.camera.eye.x / direction.x;
        if direction.x < 0.0 && (0.5..2.0).contains(&at.y) && (-0.45..1.5).contains(&at.z) {
            // The shade runs up the wall, so a row that stands out from those on both sides is a streak.
            let bump = color.y - green(pixel - UVec2::Y * 2).midpoint(green(pixel + UVec2::Y * 2));
            assert!(bump.abs() < 2.6, "{bump} at {pixel}");
            (checked, darkest, brightest) = (checked + 1, darkest.min(color.y), brightest.max(color.y));
        }
    }
    assert!(checked > 1000 && brightest - darkest > 8.0, "{checked} pixels, from {darkest} to {brightest}");
}
