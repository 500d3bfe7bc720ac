//! Cut-outs, their shadows, and the wind.

use std::sync::Arc;

use skerry::{
    glam::{Affine3A, UVec2, Vec2, Vec3, Vec4},
    render::Show,
    scene::{Material, Mesh, Object, Picture, Shape, Sun, Vertex, Wind},
};

use crate::support::{assert_matches, bare_scene, floor, matte, on_plane, pixels, render, solid, unlit, with_renderer};

const SIZE: UVec2 = UVec2::splat(128);

fn cut_out(side: u32, mut is_solid: impl FnMut(u32) -> bool) -> Material {
    let texels = (0..side * side).map(|index| [255, 255, 255, if is_solid(index) { 255 } else { 0 }]);
    let leaves = Picture::new("leaves", UVec2::splat(side), texels.collect()).map(Arc::new);
    unlit(Vec4::ONE).with_cutout(true).with_double_sided(true).with_color_map(leaves)
}

#[test]
fn sparse_leaves_keep_their_cover_at_any_distance() {
    let mut rng = fastrand::Rng::with_seed(1);
    let leaves = cut_out(1024, |_| rng.f32() < 0.3);
    let mut scene = bare_scene(Vec3::Y * 0.5, Vec3::ZERO);
    scene.camera.fov = 90.0;
    with_renderer(|renderer| {
        // From two texels to a pixel up to eight, at which plain averages would all be below a half.
        for width in [4.0, 2.0, 1.0] {
            scene.scenery = [solid(Shape::Plane, leaves.clone(), Vec3::splat(width), Vec3::ZERO)].into();
            let cover =
                pixels(&renderer.render(&scene, SIZE).unwrap()).filter(|it| it.1.x > 0.0).count() as f32 / 16_384.0;
            assert!((cover - 0.3).abs() < 0.07, "{cover} at {width}");
        }
    });
}

#[test]
fn the_sun_shines_through_the_holes() {
    let mut scene = bare_scene(Vec3::Y * 3.0, Vec3::ZERO);
    let screen = solid(Shape::Plane, cut_out(64, |index| index % 64 < 32), Vec3::splat(8.0), Vec3::Y * 5.0);
    let sun = Sun::default().with_direction(Vec3::new(0.1, -1.0, 0.0));
    scene.sun = Some(sun);
    scene.scenery = [floor(matte(Vec4::ONE)), screen].into();
    let shadow = with_renderer(|renderer| renderer.render_buffer(&scene, SIZE, Show::Shadow).unwrap());
    assert_matches(&shadow, 0.5, |pixel| {
        let past_edge = on_plane(&scene, SIZE, pixel, 0.0)?.x - 0.5;
        (past_edge.abs() > 0.1).then_some(Vec3::splat(f32::from(past_edge > 0.0)))
    });
}

#[test]
fn a_plant_sways_at_its_top_and_stays_rooted() {
    let mut stem = unlit(Vec4::ONE);
    stem.sway = 1.0;
    let mut scene = bare_scene(Vec3::Z * 10.0, Vec3::ZERO);
    // Its lower half, below its origin, stands for what is in the ground.
    scene.scenery = [solid(Shape::Cylinder, stem, Vec3::new(0.4, 10.0, 0.4), Vec3::ZERO)].into();
    let edges = [0.0, 1.0, 2.0, 5.0].map(|time| {
        scene.time = time;
        let picture = render(&scene, SIZE * 4);
        [48, 464].map(|row| pixels(&picture).find(|(pixel, color)| pixel.y == row && color.x > 0.0).unwrap().0.x)
    });
    assert!(
        edges.iter().any(|it| it[0].abs_diff(edges[0][0]) >= 2) && edges.iter().all(|it| it[1] == edges[0][1]),
        "{edges:?}"
    );
}

#[test]
fn a_plant_leans_the_way_the_wind_blows_and_as_far_as_it_is_strong() {
    let stem = solid(Shape::Cylinder, unlit(Vec4::ONE).with_sway(1.0), Vec3::new(0.4, 10.0, 0.4), Vec3::ZERO);
    let scene = bare_scene(Vec3::Z * 10.0, Vec3::ZERO).with_scenery([stem]).with_time(1.5);
    let top = |direction: Vec2, strength: f32| {
        let wind = Wind::default().with_direction(direction).with_strength(strength);
        let picture = render(&scene.clone().with_environment(scene.environment.clone().with_wind(wind)), SIZE * 4);
        pixels(&picture).find(|(pixel, color)| pixel.y == 60 && color.x > 0.0).unwrap().0.x as i32
    };
    let calm = top(Vec2::X, 0.0);
    let [east, west, gale] = [top(Vec2::X, 3.0), top(Vec2::NEG_X * 7.0, 3.0), top(Vec2::X, 6.0)].map(|it| it - calm);
    assert!(east > 6 && (east + west).abs() <= 1 && (gale - 2 * east).abs() <= 2, "{east} {west} {gale}");
}

#[test]
fn an_impostor_faces_the_camera_and_the_sun_from_every_side() {
    let mut card = Mesh::default();
    card.add_sheet(1, 1, |u, v| Vertex::new(Vec3::new(2.0 * u - 1.0, 2.0 * v, 0.0), Vec3::Z, Vec2::ZERO));
    let mut mesh = Shape::Cube.mesh();
    mesh.add_impostor(1e-6, &card);
    let turned = Affine3A::from_rotation_y(1.0);
    let objects = [Object::new(Arc::new(mesh), unlit(Vec4::X + Vec4::W), turned), floor(matte(Vec4::ONE))];
    let size = UVec2::splat(64);
    with_renderer(|renderer| {
        for angle in [0.0_f32, 1.3, 3.0, 4.5] {
            // Eight metres across, so eight pixels to the metre.
            let toward = Vec3::new(angle.sin(), 0.0, angle.cos());
            let mut scene = bare_scene(toward * 9.0 + Vec3::Y, Vec3::Y).with_scenery(objects.clone());
            scene.camera = scene.camera.with_orthographic(8.0);
            let red = pixels(&renderer.render(&scene, size).unwrap()).filter(|it| it.1.x > 250.0).count();
            assert_eq!(red, 16 * 16, "{angle}");

            // From 45 degrees up, its shadow is as long as it is high.
            scene.camera = scene.camera.with_eye(Vec3::Y * 9.0).with_target(Vec3::ZERO);
            scene.sun = Some(Sun::default().with_direction(-toward - Vec3::Y));
            let shadow = renderer.render_buffer(&scene, size, Show::Shadow).unwrap();
            let area = pixels(&shadow).filter(|it| it.1.x < 128.0).count();
            assert!(area.abs_diff(16 * 16) < 40, "{angle}: {area}");
        }
    });
}
