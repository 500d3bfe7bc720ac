//! Culling and cached shadows save work and change no pixel: each frame is held against one that draws everything.

use std::sync::Arc;

use fastrand::Rng;
use skerry::{
    glam::{Affine3A, EulerRot, Quat, UVec2, Vec2, Vec3, Vec4},
    graph::Queries,
    render::{Renderer, RendererOptions},
    scene::{Camera, Extended, Light, Map, Material, Mesh, Object, Scene, Shape, Sun, Vertex},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(160, 90);

/// A closed ball of about `4 * rows * rows` triangles, with dents so that its clusters face all ways.
fn dented_ball(rows: u32) -> Arc<Mesh> {
    let mut mesh = Mesh::default();
    mesh.add_sheet(2 * rows, rows, |u, v| {
        let (across, up) = (Vec2::from_angle(u * std::f32::consts::TAU), Vec2::from_angle(v * std::f32::consts::PI));
        let normal = Vec3::new(across.y * up.y, -up.x, across.x * up.y);
        Vertex::new(normal * (0.5 + 0.05 * (9.0 * normal.x).sin() * (7.0 * normal.y).sin()), normal, Vec2::new(u, v))
    });
    Arc::new(mesh)
}

fn point(rng: &mut Rng) -> Vec3 {
    Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 2.0 - 1.0
}

/// Walls, and among them things of every kind: large and small, mirrored and stretched, swaying, translucent, glowing.
fn yard(rng: &mut Rng) -> Scene {
    let meshes = [Arc::new(Shape::Cube.mesh()), Arc::new(Shape::Torus.mesh()), dented_ball(36)];
    let occlusion = Extended::default().with_occlusion_map(Map::new(painted(UVec2::ONE, |_| [60; 3])));
    let (occlusion, mut objects) = (Arc::new(occlusion), vec![floor(matte(Vec4::ONE))]);
    for index in 0..330 {
        let mut material = matte((point(rng) * 0.4 + 0.5).extend(1.0));
        match index % 11 {
            0 => material.color.w = 0.3,
            1 => material.sway = 1.0,
            2 => material.emission = Vec3::X * 3000.0,
            3 => material.extended = Some(occlusion.clone()),
            _ => {}
        }
        let (mesh, size) = match index {
            0..24 => (0, Vec3::new(9.0, 7.0, 0.4)),
            24..48 => (2, Vec3::new(3.0, -2.0, 2.0) + point(rng)),
            _ => (usize::from(index % 8 == 0), Vec3::splat(0.05 + rng.f32().powi(3) * 2.0)),
        };
        let turn = Quat::from_euler(EulerRot::YXZ, rng.f32() * 6.0, rng.f32() * 0.3, rng.f32() * 0.3);
        let place = point(rng) * Vec3::new(30.0, 0.8, 30.0) + Vec3::Y;
        objects.push(Object::new(
            meshes[mesh].clone(),
            material,
            Affine3A::from_scale_rotation_translation(size, turn, place),
        ));
    }
    let sun = Sun::default().with_direction(Vec3::new(1.0, -0.6, 0.4));
    let mut scene =
        bare_scene(Vec3::Y, Vec3::Z).with_actors(objects.split_off(300)).with_scenery(objects).with_sun(sun);
    scene
        .lights
        .push(Light::default().with_position(Vec3::Y * 3.0).with_candela(2e5).with_range(9.0).with_shadows(true));
    (scene.environment.ambient, scene.overrides.shadow_size, scene.overrides.shadow_distance) =
        (Some(3000.0), Some(256), Some(50.0));
    scene.overrides.reflections = Some(false);
    scene
}

#[test]
fn culling_changes_no_pixel_while_the_camera_walks_jumps_and_cuts_and_things_move() {
    for (seed, faults, frames) in [(1, "garbage", 40), (2, "single-draws", 12)] {
        let rng = &mut Rng::with_seed(seed);
        let mut scene = yard(rng);
        with_faulty_device(faults, |device| {
            let mut renderers = [(); 2].map(|()| Renderer::new(device, RendererOptions::default()).unwrap());
            let (mut eye, mut heading) = (Vec3::Y * 1.7, 0.0_f32);
            for frame in 0..frames {
                heading += if frame % 5 == 4 { 0.8 } else { 0.03 };
                let forward = Vec3::new(heading.sin(), -0.1, heading.cos());
                // A jump this short is not taken for a cut, so the depth pyramid is simply wrong.
                eye = if frame % 7 == 6 { (point(rng) * 9.0).with_y(1.7) } else { eye + forward.with_y(0.0) * 0.3 };
                scene.camera = Camera::new(eye, eye + forward * 10.0).with_tonemap(scene.camera.tonemap);
                match frame {
                    9 | 20 => renderers.iter_mut().for_each(Renderer::reset_history),
                    10 | 11 | 30 => scene.camera = scene.camera.with_eye(eye + Vec3::Y * 8.0).with_orthographic(20.0),
                    15 => scene.sun.as_mut().unwrap().direction.x = -0.5,
                    25 => drop(scene.actors.pop()),
                    _ => {}
                }
                scene.time += 0.4;
                scene.actors[frame / 16 + 4].transform.translation = (eye + forward * 4.0).into();

                let [culled, whole] = [0, 1].map(|index| {
                    scene.overrides.culling = Some(index == 0);
                    renderers[index].render_next(&scene, SIZE).unwrap()
                });
                let differing = pixels(&culled).zip(pixels(&whole)).find(|(one, other)| one != other);
                assert_eq!(differing, None, "seed {seed}, frame {frame}");
                let [early, single] = renderers.each_ref().map(|it| it.report().unwrap().to_string());
                assert!(early.contains("gbuffer.late") && !single.contains("gbuffer.late"));
            }
        });
    }
}

/// The triangles that the passes whose names begin so have drawn, in each of four frames.
fn triangles(scene: &Scene, prefix: &str) -> Vec<u64> {
    with_renderer(|renderer| {
        renderer.set_queries(Queries::PassCounts);
        let frame = |_| {
            renderer.submit(scene, SIZE).unwrap();
            let frame = renderer.finish().unwrap().remove(0);
            frame.counts.iter().filter(|it| it.0.starts_with(prefix)).map(|it| it.1.triangles).sum()
        };
        (0..4).map(frame).collect()
    })
}

fn balls(count: u32, rows: u32) -> Vec<Object> {
    let (mesh, place) = (dented_ball(rows), |index| Vec3::new((index % 10) as f32 - 4.5, 0.5, -((index / 10) as f32)));
    (0..count)
        .map(|index| Object::new(mesh.clone(), Material::default(), Affine3A::from_translation(place(index))))
        .collect()
}

fn whole(objects: Vec<Object>) -> Scene {
    let mut scene = bare_scene(Vec3::new(0.0, 1.0, 12.0), Vec3::Y).with_scenery(objects);
    scene.overrides.lod_error = Some(0.0);
    scene
}

#[test]
fn what_a_wall_hides_is_not_drawn_and_neither_is_its_shadow() {
    let (mut objects, sun) = (balls(100, 20), Sun::default().with_direction(Vec3::new(0.1, -1.0, -0.3)));
    let all = 100 * objects[0].mesh.triangles.len() as u64;
    assert_eq!(triangles(&whole(objects.clone()), "gbuffer")[0], all);
    objects.push(solid(Shape::Cube, Material::default(), Vec3::new(80.0, 80.0, 1.0), Vec3::Z * 4.0));
    let scene = whole(objects).with_sun(sun);
    assert_eq!(triangles(&scene, "gbuffer"), [12; 4]);
    assert!(triangles(&scene, "shadow")[0] <= 3 * 12);
}

#[test]
fn a_large_mesh_loses_the_clusters_that_face_away() {
    let scene = whole(balls(1, 100));
    let share = triangles(&scene, "gbuffer")[3] as f32 / scene.scenery[0].mesh.triangles.len() as f32;
    assert!((0.45..0.85).contains(&share), "{share}");
}

#[test]
fn still_casters_are_drawn_once_whether_scenery_or_actors() {
    let mut objects = balls(20, 8);
    let scene = whole(objects.split_off(10)).with_actors(objects).with_sun(Sun::default());
    let drawn = triangles(&scene, "shadow");
    assert!(drawn[0] >= 20 * scene.actors[0].mesh.triangles.len() as u64 && drawn[1..] == [0; 3], "{drawn:?}");
}
