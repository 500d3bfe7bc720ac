//! Meshes, materials, instancing and culling, against ray casting on the CPU.

use std::sync::Arc;

use fastrand::Rng;
use skerry::{
    glam::{Affine3A, Quat, UVec2, Vec3, Vec4},
    render::{Renderer, RendererOptions, Show},
    scene::{Mesh, Object, Picture, Shape, Sun},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(160, 120);

fn picture_of(width: u32, pixels: &[[u8; 4]]) -> Option<Arc<Picture>> {
    Picture::new("test", UVec2::new(width, pixels.len() as u32 / width), pixels.to_vec()).map(Arc::new)
}

/// `Show::Normal` is not sRGB, so this undoes the encoding that `assert_matches` applies.
fn as_shown(normal: Vec3) -> Vec3 {
    (normal * 0.5 + 0.5).map(|it| if it <= 0.04045 { it / 12.92 } else { ((it + 0.055) / 1.055).powf(2.4) })
}

#[test]
fn culling_and_levels_of_detail_keep_every_one_of_many_spheres() {
    let (mut rng, mesh) = (Rng::with_seed(1), Arc::new(Shape::Sphere.mesh()));
    let mut point = || Vec3::new(rng.f32(), rng.f32(), rng.f32());
    let spheres: Vec<_> = (0..1200).map(|_| (point() * 120.0 - 60.0, 0.5 + 2.0 * point().x, point())).collect();
    let object = |&(center, radius, color): &(Vec3, f32, Vec3)| {
        Object::new(
            mesh.clone(),
            unlit(color.extend(1.0)),
            Affine3A::from_scale_rotation_translation(Vec3::splat(2.0 * radius), Quat::IDENTITY, center),
        )
    };
    let mut scene = bare_scene(Vec3::new(1.0, 2.0, 3.0), Vec3::new(10.0, 5.0, -4.0));
    scene.scenery = spheres[200..].iter().map(object).collect();
    scene.actors = spheres[..200].iter().map(object).collect();
    let mut seen = std::collections::HashSet::new();
    assert_matches(&render(&scene, SIZE), 1.5, |pixel| {
        let direction = ray(&scene.camera, SIZE, pixel);
        // Outlines may move by about a pixel, so only rays that agree for larger and smaller spheres count.
        let nearest = |grown: f32| {
            let hits = spheres.iter().enumerate().filter_map(|(index, (center, radius, _))| {
                let (offset, along) = (*center - scene.camera.eye, (*center - scene.camera.eye).dot(direction));
                let inside = (radius + grown * along).max(0.0).powi(2) - (offset.length_squared() - along * along);
                (along > 0.0 && inside > 0.0).then(|| (along - inside.sqrt(), index))
            });
            hits.min_by(|one, other| one.0.total_cmp(&other.0)).map(|hit| hit.1)
        };
        let hit = Some(nearest(0.012)).filter(|hit| *hit == nearest(-0.012) && *hit == nearest(0.0))?;
        seen.extend(hit);
        Some(hit.map_or(Vec3::ZERO, |index| spheres[index].2))
    });
    assert!(seen.len() > 40 && seen.iter().any(|index| *index < 200));
}

#[test]
fn normals_are_right_under_stretching_and_mirroring() {
    for scale in [Vec3::new(4.0, 1.5, 2.0), Vec3::new(-4.0, 1.5, 2.0)] {
        let mut scene = bare_scene(Vec3::new(0.0, 1.0, 3.0), Vec3::ZERO);
        scene.scenery = [solid(Shape::Sphere, matte(Vec4::ONE), scale, Vec3::ZERO)].into();
        let options = RendererOptions::default().with_quality(skerry::render::Quality::High);
        let picture = with_device(|device| {
            Renderer::new(device, options).unwrap().render_buffer(&scene, SIZE, Show::Normal).unwrap()
        });
        assert_matches(&picture, 6.0, |pixel| {
            let (from, along) = (scene.camera.eye * 2.0 / scale, (ray(&scene.camera, SIZE, pixel) / scale).normalize());
            let inside = Some(1.0 - from.reject_from(along).length_squared()).filter(|inside| *inside > 0.3)?;
            Some(as_shown(((from.reject_from(along) - along * inside.sqrt()) / scale).normalize()))
        });
    }
}

#[test]
fn maps_lie_the_right_way_up_and_multiply_their_values() {
    // Seen from above with -Z up the picture, the plane shows its texture as stored.
    let mut scene = bare_scene(Vec3::new(0.0, 1.0, 1e-3), Vec3::ZERO);
    let corners = [Vec3::X, Vec3::Y, Vec3::Z, Vec3::ONE];
    let texels: Vec<_> = (0..64)
        .map(|index| corners[index / 32 * 2 + index % 8 / 4].extend(1.0).to_array().map(|it| it as u8 * 255))
        .collect();
    let quadrant = |pixel: UVec2| {
        let offset = pixel.as_ivec2() - SIZE.as_ivec2() / 2;
        offset
            .abs()
            .to_array()
            .iter()
            .all(|it| (10..42).contains(it))
            .then(|| corners[usize::from(offset.y > 0) * 2 + usize::from(offset.x > 0)])
    };
    let (mut painted, mut glowing, mut bumpy) =
        (unlit(Vec4::new(0.5, 0.5, 0.5, 1.0)), matte(Vec4::W), matte(Vec4::ONE));
    painted.color_map = picture_of(8, &texels);
    glowing.emission = Vec3::splat(0.5 / scene.camera.exposure());
    glowing.emission_map = picture_of(8, &texels);
    bumpy.normal_map = picture_of(1, &[[170, 212, 212, 255]]);
    with_renderer(|renderer| {
        for material in [painted, glowing] {
            scene.scenery = [solid(Shape::Plane, material, Vec3::ONE, Vec3::ZERO)].into();
            assert_matches(&renderer.render(&scene, SIZE).unwrap(), 2.0, |pixel| Some(quadrant(pixel)? * 0.5));
        }
        scene.scenery = [solid(Shape::Plane, bumpy, Vec3::ONE, Vec3::ZERO)].into();
        let normals = renderer.render_buffer(&scene, SIZE, Show::Normal).unwrap();
        assert_matches(&normals, 2.0, |pixel| quadrant(pixel).map(|_| as_shown(Vec3::new(1.0, 2.0, -2.0) / 3.0)));
    });
}

#[test]
fn back_faces_show_only_when_double_sided() {
    for double_sided in [false, true] {
        let (mut scene, mut material) = (bare_scene(Vec3::new(0.0, -2.0, 0.5), Vec3::ZERO), unlit(Vec4::ONE));
        material.double_sided = double_sided;
        scene.scenery = [floor(material)].into();
        assert_matches(&render(&scene, SIZE), 0.5, |_| Some(Vec3::splat(f32::from(double_sided))));
    }
}

#[test]
fn memory_is_flat_while_scenes_and_sizes_come_and_go() {
    with_device(|device| {
        let mut renderer = Renderer::new(device, RendererOptions::default()).unwrap();
        let mut memory = Vec::new();
        for round in 0..24 {
            let (mut scene, mut material) = (bare_scene(Vec3::ONE, Vec3::ZERO), matte(Vec4::ONE));
            material.color_map = picture_of(1024, &vec![[9; 4]; 1 << 20]);
            scene.scenery = [floor(material)].into();
            renderer.render(&scene, UVec2::new(1 + round, 24 - round)).unwrap();
            memory.push(device.memory_bytes());
        }
        assert_eq!(memory[23], memory[5], "{memory:?}");
    });
}

#[test]
fn a_broken_mesh_or_an_impossible_size_is_an_error_and_the_renderer_carries_on() {
    with_renderer(|renderer| {
        let (mut scene, mut mesh) = (bare_scene(Vec3::ONE, Vec3::ZERO), Shape::Cube.mesh());
        assert!(
            renderer.render(&scene, UVec2::new(0, 5)).unwrap_err().to_string().starts_with("`picture` cannot be 0x5")
        );
        mesh.triangles.push([0, 1, 99]);
        scene.actors = vec![Object::new(Arc::new(mesh), matte(Vec4::ONE), Affine3A::IDENTITY)];
        assert_eq!(
            renderer.render(&scene, SIZE).unwrap_err().to_string(),
            "`cube` has a triangle that uses a vertex it does not have"
        );
        let mut wire = Shape::Cube.mesh();
        wire.lines.push([0, 99]);
        scene.actors[0].mesh = Arc::new(wire);
        assert!(renderer.render(&scene, SIZE).unwrap_err().to_string().starts_with("`cube`"));
        scene.actors.clear();
        assert_matches(&renderer.render(&scene, SIZE).unwrap(), 0.5, |_| Some(Vec3::ZERO));
    });
}

#[test]
fn with_no_lod_error_meshes_are_drawn_whole_in_the_picture_and_in_the_shadow_map() {
    let mut vanishing = Shape::Cube.mesh();
    vanishing.add_lod(1e-4, &Mesh::default());
    let cube =
        Object::new(Arc::new(vanishing), unlit(Vec4::new(1.0, 0.0, 0.0, 1.0)), Affine3A::from_translation(Vec3::Y));
    let mut scene = bare_scene(Vec3::new(0.0, 4.0, 3.0), Vec3::ZERO).with_sun(Sun::default());
    scene.scenery = [cube, floor(matte(Vec4::ONE))].into();
    let counts = [None, Some(0.0)].map(|error| {
        scene.overrides.lod_error = error;
        let picture = render(&scene, SIZE);
        [Vec3::X * 255.0, Vec3::ZERO].map(|color| pixels(&picture).filter(|it| it.1 == color).count() > 200)
    });
    assert_eq!(counts, [[false; 2], [true; 2]]);
}
