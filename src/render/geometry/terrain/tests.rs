//! The ground and its grass are read back from the depth buffer.

use super::*;
use crate::{
    render::testing::{drawn_points, looking},
    scene::{Grass, Scene},
};

#[test]
fn the_drawn_ground_lies_on_the_height_field_and_has_no_cracks() {
    let height = |point: Vec2| 1.5 * (point.x * 0.2).sin() * (point.y * 0.15).cos() + 0.002 * point.length_squared();
    let terrain = Terrain::new(Arc::new(HeightField::from_fn(Vec2::new(7.3, -11.1), 250.0, 512, height)));
    // The ground is a bowl, so it fills the picture and any background is a crack.
    let scene = looking(terrain, Vec3::new(3.3, 2.5, 1.7), Vec3::new(-4.0, -2.0, 8.0));
    for tessellates in [true, false] {
        for point in drawn_points(&scene, UVec2::new(1280, 720), tessellates) {
            let point = point.expect("a crack");
            let allowed = 0.004 + 0.001 * point.distance(scene.camera.eye);
            assert!((point.y - height(point.xz())).abs() < allowed, "{point}, tessellated: {tessellates}");
        }
    }
}

#[test]
fn grass_stands_on_the_ground_sways_and_lies_down_where_it_is_parted() {
    let ground = Arc::new(HeightField::from_fn(Vec2::ZERO, 64.0, 8, |point| 0.1 * point.x));
    let blades = |parted_by: Vec<Vec4>, time: f64| {
        let grass = Some(Grass { parted_by, height: 0.5, ..Grass::default() });
        let scene = Scene {
            time,
            ..looking(Terrain { grass, ..Terrain::new(ground.clone()) }, Vec3::new(0.0, 3.0, 1.0), Vec3::ZERO)
        };
        let points = drawn_points(&scene, UVec2::splat(200), true).into_iter().flatten();
        points.map(|point| point.with_y(point.y - 0.1 * point.x)).collect::<Vec<_>>()
    };
    let tallest = |points: &[Vec3], radii: std::ops::Range<f32>| {
        points.iter().filter(|point| radii.contains(&point.xz().length())).fold(0.0, |most, point| point.y.max(most))
    };
    let (standing, parted) = (blades(Vec::new(), 0.0), blades(vec![Vec4::W * 1.2], 0.0));
    assert!(
        (0.25..0.5).contains(&tallest(&standing, 0.0..0.5))
            && standing.iter().all(|point| (-0.05..0.55).contains(&point.y))
    );
    assert!(tallest(&parted, 0.0..0.5) < 0.13, "{}", tallest(&parted, 0.0..0.5));
    assert_eq!(tallest(&parted, 1.6..9.0), tallest(&standing, 1.6..9.0));
    let moved = standing.iter().zip(blades(Vec::new(), 0.5)).filter(|(before, after)| before.distance(*after) > 0.01);
    assert!(moved.count() > standing.len() / 20);
}
