//! Triplanar and detail maps, which go by the world's coordinates and not by UVs.

use skerry::{
    glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4},
    render::Show,
    scene::{Material, Shape},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::splat(128);

/// Looks along each axis at a stretched box, and holds the albedo to `expected` of the place on that face.
fn check(material: &Material, distance: f32, expected: impl Fn(Vec2) -> Option<f32>) {
    type Flatten = fn(Vec3) -> Vec2;
    let planes: [(Vec3, Flatten); 3] = [
        (Vec3::X, |it| it.zy() * Vec2::new(1.0, -1.0)),
        (Vec3::Y, |it| it.xz()),
        (Vec3::Z, |it| it.xy() * Vec2::new(1.0, -1.0)),
    ];
    with_renderer(|renderer| {
        for (axis, on_plane) in planes {
            let mut scene = bare_scene(axis * distance, Vec3::ZERO);
            scene.scenery =
                [solid(Shape::Cube, material.clone(), Vec3::new(8.0, 30.0, 14.0), -axis * Vec3::new(4.0, 15.0, 7.0))]
                    .into();
            assert_matches(&renderer.render_buffer(&scene, SIZE, Show::Albedo).unwrap(), 3.0, |pixel| {
                let way = ray(&scene.camera, SIZE, pixel);
                expected(on_plane(scene.camera.eye - way * distance / way.dot(axis))).map(Vec3::splat)
            });
        }
    });
}

/// Whether a place is in the first quarter of its tile; none near an edge.
fn is_in_first_quarter(tiles: Vec2) -> Option<bool> {
    (((tiles * 2.0).fract_gl() - 0.5).abs().max_element() < 0.35).then(|| tiles.fract_gl().max_element() < 0.5)
}

#[test]
fn a_triplanar_map_has_its_tile_on_every_face_of_a_stretched_box() {
    let map = painted(UVec2::splat(32), |at| [if at.max_element() < 16 { 255 } else { 0 }; 3]);
    let material = matte(Vec4::ONE).with_color_map(map).with_triplanar(2.0);
    check(&material, 3.0, |place| is_in_first_quarter(place / 2.0).map(f32::from));
}

#[test]
fn a_detail_map_shades_from_close_by_and_is_gone_from_afar() {
    let map = painted(UVec2::splat(32), |at| [128, 128, if at.max_element() < 16 { 191 } else { 64 }]);
    let material = matte(Vec4::new(0.4, 0.4, 0.4, 1.0)).with_detail_map(map);
    check(&material, 0.5, |place| is_in_first_quarter(place / 0.4).map(|is_light| if is_light { 0.6 } else { 0.2 }));
    check(&material, 3.0, |_| Some(0.4));
}
