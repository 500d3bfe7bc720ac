//! Transmission, against Fresnel's, Snell's and Beer's laws.

use std::sync::Arc;

use skerry::{
    glam::{Affine3A, Quat, UVec2, Vec3, Vec4},
    scene::{Background, Extended, Material, Scene, Shape, Sun, Transmission, Volume},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(120, 90);

fn glass(color: Vec3, volume: Option<Volume>) -> Material {
    let extended = Extended::default().with_transmission(Transmission::default().with_factor(1.0)).with_volume(volume);
    Material::new(color).with_roughness(0.0).with_extended(Arc::new(extended))
}

/// Looks along -Z through a window 2 m high.
fn head_on() -> Scene {
    let scene = bare_scene(Vec3::Z * 10.0, Vec3::ZERO);
    scene.clone().with_camera(scene.camera.with_orthographic(2.0))
}

#[test]
fn panes_filter_each_channel_in_order_with_blended_layers() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut color = || Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 0.5 + 0.5;
    // More than one walk of the list takes, from the back to the front.
    let layers: Vec<_> = (0..11).map(|index| (index % 3 != 1, color())).collect();
    let pane = |(index, &(is_glass, color)): (usize, &(bool, Vec3))| {
        let material = if is_glass { glass(color, None) } else { unlit(color.extend(0.4)) };
        solid(Shape::Cube, material, Vec3::new(9.0, 9.0, 0.01), Vec3::Z * index as f32 * 0.3)
    };
    let mut panes: Vec<_> = layers.iter().enumerate().map(pane).collect();
    rng.shuffle(&mut panes);
    let mut scene = head_on().with_scenery(panes);
    scene.environment.background = Background::Flat(Vec3::ONE);
    scene.environment.ambient = white_light(&scene);
    // Each pane reflects 4% of the white surroundings.
    let over = |behind: Vec3, &(is_glass, color): &(bool, Vec3)| match is_glass {
        true => behind * color * 0.96 + 0.04,
        false => behind.lerp(color, 0.4),
    };
    assert_matches(&render(&scene, SIZE), 2.5, |_| Some(layers.iter().fold(Vec3::ONE, over)));
}

#[test]
fn a_thick_slab_shifts_what_is_behind_it_by_snells_law_and_absorbs_by_beers() {
    let (tilt, thickness, tint) = (0.7_f32, 0.8, Vec3::new(0.9, 0.5, 0.2));
    let volume = Volume::default().with_thickness(1.0).with_attenuation_color(tint).with_attenuation_distance(0.4);
    let mut slab = solid(Shape::Cube, glass(Vec3::ONE, Some(volume)), Vec3::ONE, Vec3::ZERO);
    slab.transform = Affine3A::from_scale_rotation_translation(
        Vec3::new(9.0, 9.0, thickness),
        Quat::from_rotation_y(tilt),
        Vec3::ZERO,
    );
    let right_half = solid(Shape::Cube, unlit(Vec4::ONE), Vec3::new(8.0, 8.0, 0.1), Vec3::new(4.0, 0.0, -6.0));
    // As in glTF, `thickness` is the length of the ray's path.
    let shift = thickness * (tilt - (tilt.sin() / 1.5).asin()).sin();
    assert_matches(&render(&head_on().with_scenery([slab, right_half]), SIZE), 3.0, |pixel| {
        let seen = (pixel.x as f32 + 0.5 - 60.0) / 45.0 - shift;
        (seen.abs() > 0.03).then(|| tint.powf(thickness / 0.4) * 0.96 * f32::from(seen > 0.0))
    });
}

#[test]
fn glass_tints_the_sunlight_on_what_is_behind_it_and_not_on_what_is_before_it() {
    let (blue, yellow) = (Vec3::new(0.2, 0.6, 0.9), Vec3::new(0.9, 0.8, 0.3));
    let mut scene = bare_scene(Vec3::Y * 4.0, Vec3::ZERO).with_sun(Sun::default().with_direction(Vec3::NEG_Y));
    let pane = |material, place| solid(Shape::Cube, material, Vec3::new(20.0, 0.01, 20.0), place);
    let open = scene.clone().with_scenery([floor(matte(Vec4::ONE))]);
    scene.scenery = [
        floor(matte(Vec4::ONE)),
        pane(glass(blue, None), Vec3::new(10.0, 6.0, 0.0)),
        pane(glass(yellow, None), Vec3::new(0.0, 7.0, 10.0)),
        pane(glass(Vec3::ZERO, None), Vec3::NEG_Y),
        pane(matte(Vec4::ONE).with_opacity(0.5), Vec3::Y * 8.0),
    ]
    .into();
    let plain = render(&open, SIZE);
    assert_matches(&render(&scene, SIZE), 2.5, |pixel| {
        let point = on_plane(&scene, SIZE, pixel, 0.0).filter(|it| it.x.abs().min(it.z.abs()) > 0.1)?;
        let through = |is_under: bool, color: Vec3| if is_under { color * 0.96 * 0.96 } else { Vec3::ONE };
        Some(linear_at(&plain, pixel) * through(point.x > 0.0, blue) * through(point.z > 0.0, yellow))
    });
}
