//! The terrain's materials, as the G-buffer holds them.

use std::sync::Arc;

use skerry::{
    glam::{UVec2, Vec2, Vec3},
    render::Show,
    scene::{HeightField, Picture, Sand, Scene, Terrain},
};

use crate::support::{bare_scene, linear_at, on_plane, painted, pixels, with_renderer};

const SIZE: UVec2 = UVec2::splat(256);

/// Straight down on 32 metres of level ground, eight pixels to a metre.
fn from_above(change: impl FnOnce(&mut Terrain)) -> Scene {
    let mut scene = bare_scene(Vec3::new(100.0, 16.0, 50.0), Vec3::new(100.0, 0.0, 50.0));
    let mut terrain = Terrain::new(Arc::new(HeightField::from_fn(Vec2::new(100.0, 50.0), 32.0, 4, |_| 0.0)));
    change(&mut terrain);
    scene.camera.fov = 90.0;
    scene.terrain = Some(terrain);
    scene
}

fn buffer(scene: &Scene, show: Show) -> Picture {
    with_renderer(|renderer| renderer.render_buffer(scene, SIZE, show).unwrap())
}

#[test]
fn the_blend_map_puts_each_material_and_the_sand_map_the_sand_in_its_place() {
    let colors =
        [Vec3::new(0.5, 0.1, 0.1), Vec3::new(0.1, 0.5, 0.1), Vec3::new(0.1, 0.1, 0.5), Vec3::new(0.4, 0.4, 0.05)];
    let sand_color = Vec3::new(0.5, 0.05, 0.5);
    let scene = from_above(|terrain| {
        Arc::make_mut(&mut terrain.materials)
            .iter_mut()
            .zip(colors)
            .for_each(|(material, color)| material.color = color);
        let shares = [[0, 0, 0], [255, 0, 0], [0, 255, 0], [0, 0, 255]];
        terrain.blend_map = Some(painted(UVec2::splat(64), |at| shares[at.x as usize / 16]));
        let map = painted(UVec2::splat(50), |at| [if at.y < 10 { 255 } else { 0 }, 0, 0]);
        terrain.sand = Some(Sand::default().with_color(sand_color).with_map(map));
    });
    let albedo = buffer(&scene, Show::Albedo);
    for (pixel, _) in pixels(&albedo) {
        let point = on_plane(&scene, SIZE, pixel, 0.0).unwrap() - Vec3::new(84.0, 0.0, 34.0);
        if (point.z - 6.4).abs() > 0.4 && (0.3..7.7).contains(&(point.x % 8.0)) {
            // Mottling and ripples change how light it is, but hardly its hue.
            let ratio =
                linear_at(&albedo, pixel) / if point.z < 6.4 { sand_color } else { colors[point.x as usize / 8] };
            assert!(
                ratio.min_element() > 0.75
                    && ratio.max_element() < 1.25
                    && ratio.max_element() / ratio.min_element() < 1.12,
                "{ratio} at {point}"
            );
        }
    }
}

#[test]
fn a_material_does_not_repeat_with_its_tile_and_keeps_its_contrast() {
    let blotch = painted(UVec2::splat(32), |at| [if at.x < 16 && at.y < 16 { 255 } else { 60 }; 3]);
    let scene = from_above(|terrain| {
        let material = &mut Arc::make_mut(&mut terrain.materials)[0];
        material.color = Vec3::splat(0.8);
        material.tile = 2.0;
        material.color_map = Some(blotch);
    });
    let albedo = buffer(&scene, Show::Albedo);
    let values: Vec<_> = pixels(&albedo).map(|(pixel, _)| linear_at(&albedo, pixel).x).collect();
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let covariance = |shift: usize| {
        values.iter().zip(&values[shift..]).map(|(one, other)| (one - mean) * (other - mean)).sum::<f32>()
            / (values.len() - shift) as f32
    };
    // Plain tiling would correlate fully at each multiple of 16 pixels, across and down.
    assert!([16, 32, 64, 16 * 256, 32 * 256].iter().all(|shift| covariance(*shift) < 0.15 * covariance(0)));
    assert!(
        (mean - 0.8 * (0.25 + 0.75 * 0.045)).abs() < 0.02 && covariance(0) > 0.5 * 0.8_f32.powi(2) * 0.171,
        "{mean}"
    );
}

#[test]
fn a_normal_map_tilts_the_ground_by_its_own_angle() {
    let scene = from_above(|terrain| {
        Arc::make_mut(&mut terrain.materials)[0].normal_map = Some(painted(UVec2::ONE, |_| [191, 128, 238]))
    });
    let steepest =
        pixels(&buffer(&scene, Show::Normal)).fold(1.0, |least, (_, normal)| (normal.y / 127.5 - 1.0).min(least));
    assert!((steepest.acos().to_degrees() - 30.0).abs() < 1.5, "{steepest}");
}
