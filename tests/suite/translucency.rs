//! Crossing panes against "over" blending worked out ray by ray on the CPU.

use std::{f32::consts::FRAC_PI_2, sync::Arc};

use fastrand::Rng;
use skerry::{
    glam::{Affine3A, EulerRot, Quat, UVec2, Vec3, Vec4},
    render::Show,
    scene::{Light, Object, Scene, Shape, Sun},
};

use crate::support::*;

const BACKGROUND: Vec3 = Vec3::new(0.1, 0.3, 0.6);
const SIZE: UVec2 = UVec2::new(96, 64);

/// Panes that fill the view and cut through each other in it, in no order.
fn crossing_panes(count: usize, most_opaque: f32) -> Scene {
    let (mut rng, mesh) = (Rng::with_seed(count as u64), Arc::new(Shape::Plane.mesh()));
    let mut random = move || rng.f32();
    let mut scene = bare_scene(Vec3::Z * 10.0, Vec3::ZERO);
    scene.environment.background = skerry::scene::Background::Flat(BACKGROUND);
    let panes = (0..count).map(|_| {
        let mut material = unlit(Vec4::new(random(), random(), random(), most_opaque * (0.2 + 0.8 * random())));
        material.double_sided = true;
        let facing = if random() < 0.5 { FRAC_PI_2 } else { -FRAC_PI_2 };
        let turn = Quat::from_euler(EulerRot::YXZ, random() - 0.5, facing + (random() - 0.5) * 0.6, 0.0);
        Object::new(
            mesh.clone(),
            material,
            Affine3A::from_scale_rotation_translation(Vec3::splat(200.0), turn, Vec3::Z * (random() - 0.5)),
        )
    });
    scene.scenery = panes.collect();
    scene
}

/// The colours along a pixel's ray, farthest first; none where two are too close for the order to be sure.
fn layers(scene: &Scene, size: UVec2, pixel: UVec2) -> Option<Vec<(usize, Vec4)>> {
    let (eye, direction) = (scene.camera.eye, ray(&scene.camera, size, pixel));
    let hit = |(index, pane): (usize, &Object)| {
        let normal = pane.transform.transform_vector3(Vec3::Y);
        ((Vec3::from(pane.transform.translation) - eye).dot(normal) / direction.dot(normal), index, pane.material.color)
    };
    let mut hits: Vec<_> = scene.scenery.iter().enumerate().map(hit).collect();
    hits.sort_by(|one, other| other.0.total_cmp(&one.0));
    hits.windows(2).all(|pair| pair[0].0 - pair[1].0 > 1.5e-3).then(|| hits.iter().map(|hit| (hit.1, hit.2)).collect())
}

fn over(layers: &[(usize, Vec4)]) -> Vec3 {
    layers.iter().fold(BACKGROUND, |behind, (_, color)| behind.lerp(color.truncate(), color.w))
}

fn assert_blends_in_order(scene: &Scene, size: UVec2, tolerance: f32) {
    let mut orders = std::collections::HashSet::new();
    assert_matches(&render(scene, size), tolerance, |pixel| {
        let layers = layers(scene, size, pixel)?;
        orders.insert(layers.iter().map(|layer| layer.0).collect::<Vec<_>>());
        Some(over(&layers))
    });
    assert!(orders.len() > 1, "the panes do not cross");
}

#[test]
fn two_crossing_panes_match_the_over_blend() {
    assert_blends_in_order(&crossing_panes(2, 0.9), SIZE, 3.0);
}

#[test]
fn eight_crossing_panes_match_the_over_blend() {
    assert_blends_in_order(&crossing_panes(8, 0.6), SIZE, 3.0);
}

/// They are faint, so that the farthest still shows; and they overflow the pool that a frame starts with.
#[test]
fn thirty_crossing_panes_match_the_over_blend() {
    assert_blends_in_order(&crossing_panes(30, 0.2), SIZE, 3.0);
}

#[test]
fn layers_past_the_exact_ones_are_merged_rather_than_dropped() {
    // Dropping the farthest sixteen would be wrong by tens of steps.
    assert_blends_in_order(&crossing_panes(48, 0.06), SIZE, 3.0);
}

#[test]
fn more_fragments_than_the_largest_pool_holds_are_sorted_in_bands() {
    let (scene, size) = (crossing_panes(30, 0.2), UVec2::new(800, 480));
    let (picture, report) =
        with_renderer(|renderer| (renderer.render(&scene, size).unwrap(), renderer.report().unwrap()));
    assert!(report.to_string().contains("oit.sort.1"));
    assert_matches(&picture, 3.0, |pixel| {
        layers(&scene, size, pixel).filter(|_| pixel.x % 4 == 0).map(|layers| over(&layers))
    });
}

#[test]
fn an_opaque_pane_hides_what_is_behind_it_and_those_fragments_take_no_nodes() {
    let mut scene = crossing_panes(8, 0.6);
    Arc::make_mut(&mut scene.scenery)[3].material.color.w = 1.0;
    assert_blends_in_order(&scene, SIZE, 3.0);

    let counts = with_renderer(|renderer| renderer.render_buffer(&scene, SIZE, Show::Layers).unwrap());
    let mut shades = std::collections::BTreeMap::new();
    for (pixel, shade) in pixels(&counts) {
        let Some(layers) = layers(&scene, SIZE, pixel) else { continue };
        let in_front = layers.iter().rev().take_while(|(_, color)| color.w < 1.0).count();
        assert_eq!(*shades.entry(in_front).or_insert(shade), shade, "{in_front} layers at {pixel}");
    }
    assert!(shades.len() > 3 && shades.values().zip(shades.values().skip(1)).all(|(fewer, more)| fewer != more));
}

#[test]
fn coplanar_panes_blend_alike_whichever_is_drawn_first() {
    let mut scene = crossing_panes(1, 0.9);
    let (first, mut second) = (scene.scenery[0].clone(), scene.scenery[0].clone());
    second.material.color = Vec4::new(0.0, 1.0, 0.0, first.material.color.w);
    let [one, other] = [[first.clone(), second.clone()], [second, first]].map(|panes| {
        scene.scenery = panes.into();
        render(&scene, SIZE)
    });
    assert!(one.pixels() == other.pixels());
}

#[test]
fn identical_coplanar_panes_all_count() {
    let mut scene = crossing_panes(1, 0.1);
    let pane = scene.scenery[0].clone();
    scene.scenery = vec![pane.clone(); 20].into();
    assert_matches(&render(&scene, SIZE), 3.0, |_| Some(over(&[(0, pane.material.color); 20])));
}

#[test]
fn a_translucent_surface_is_lit_like_an_opaque_one() {
    let picture = |alpha| {
        let mut scene = bare_scene(Vec3::new(0.0, 4.0, 4.0), Vec3::ZERO);
        scene.sun = Some(Sun::default());
        scene.environment.ambient = Some(1500.0);
        scene.lights = vec![Light::default()];
        scene.lights[0].candela = 200_000.0;
        scene.scenery =
            [floor(matte(Vec4::new(0.5, 0.3, 0.2, alpha))), solid(Shape::Cube, matte(Vec4::ONE), Vec3::ONE, Vec3::Y)]
                .into();
        render(&scene, SIZE)
    };
    let (opaque, translucent) = (picture(1.0), picture(0.999));
    assert!(pixels(&opaque).zip(pixels(&translucent)).all(|(one, other)| one.1.abs_diff_eq(other.1, 2.0)));
}

#[test]
fn layers_that_those_in_front_hide_take_no_nodes_and_still_stop_the_light() {
    let color = |index: u32| Vec4::new(index as f32 / 40.0, 0.5, 1.0 - index as f32 / 40.0, 0.6);
    let first = solid(Shape::Cube, unlit(Vec4::ONE), Vec3::new(9.0, 9.0, 0.01), Vec3::ZERO);
    let pane = |index| {
        first.transformed(Affine3A::from_translation(Vec3::Z * -0.05 * index as f32)).with_material(unlit(color(index)))
    };
    let mut scene = bare_scene(Vec3::Z * 2.0, Vec3::ZERO).with_scenery(Vec::from_iter((0..40).map(pane)));
    // So bright that the 2% which the shaded layers let through would show.
    scene.environment.background = skerry::scene::Background::Flat(Vec3::splat(50.0));
    let (picture, [nodes, _]) = with_renderer(|it| (it.render(&scene, SIZE).unwrap(), it.statistics().oit_nodes));
    // 0.4 to the fifth is the first under 2%.
    assert_eq!(nodes, 5 * SIZE.element_product());
    let expected = (0..40).rev().map(color).fold(Vec3::splat(50.0), |behind, it| behind.lerp(it.truncate(), it.w));
    assert_matches(&picture, 3.0, |_| Some(expected));
}
