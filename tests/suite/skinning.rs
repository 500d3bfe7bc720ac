//! Skinning and morphing on the device, against `Mesh::deformed` on the CPU.

use std::sync::Arc;

use fastrand::Rng;
use skerry::{
    glam::{Affine3A, Quat, UVec2, Vec2, Vec3, Vec4},
    render::{Show, Stage},
    scene::{Mesh, MorphTarget, Object, Picture, Pose, Scene, Shape, Sun},
};

use crate::support::*;

const SIZE: UVec2 = UVec2::new(160, 120);

fn point(rng: &mut Rng) -> Vec3 {
    Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 2.0 - 1.0
}

/// Four joints pull on its sides, and two targets swell and shear it.
fn rigged(shape: Shape) -> Arc<Mesh> {
    let mut mesh = shape.mesh();
    let places: Vec<_> = mesh.vertices.iter().map(|it| it.position).collect();
    mesh.joints = vec![[3, 0, 2, 1]; places.len()];
    mesh.weights = places.iter().map(|it| (Vec4::new(it.x, -it.x, it.y, -it.y) + 0.5) / 2.0).collect();
    let target =
        |delta: fn(&Vec3) -> Vec3| MorphTarget::default().with_positions(Vec::from_iter(places.iter().map(delta)));
    let turned = Vec::from_iter(places.iter().map(|it| Vec3::X * it.y));
    mesh.morph_targets = vec![target(|it| *it * it.y), target(|it| Vec3::X * it.y).with_normals(turned)];
    Arc::new(mesh)
}

fn differing(one: &Picture, other: &Picture) -> usize {
    pixels(one).zip(pixels(other)).filter(|(one, other)| !one.1.abs_diff_eq(other.1, 2.0)).count()
}

#[test]
fn posed_actors_have_the_normals_depths_and_shadows_of_the_cpu_reference() {
    let (rng, meshes) = (&mut Rng::with_seed(1), [Shape::Sphere, Shape::Torus].map(rigged));
    let actors = (0..5).map(|index| {
        let mut joint = || {
            let (scale, turn) = (point(rng) * 0.4 + 1.2, Quat::from_scaled_axis(point(rng) * 0.6));
            Affine3A::from_scale_rotation_translation(scale, turn, point(rng) * 0.5)
        };
        let joints = if index == 2 { Vec::new() } else { (0..4).map(|_| joint()).collect() };
        let weights = if index == 3 { Vec::new() } else { vec![rng.f32(), -rng.f32()] };
        let place = Affine3A::from_translation(Vec3::new(index as f32 * 1.5 - 3.0, 1.2, 0.0));
        Object::new(meshes[index % 2].clone(), matte(Vec4::ONE), place).with_pose(Arc::new(Pose::new(joints, weights)))
    });
    let actors: Vec<_> = actors.collect();
    let mut stage = bare_scene(Vec3::new(0.0, 4.0, 6.0), Vec3::Y).with_sun(Sun::default());
    stage.overrides = stage.overrides.with_lod_error(0.0).with_shadow_size(512).with_shadow_distance(20.0);
    let with = |change: fn(&Object) -> Object| {
        stage.clone().with_scenery([floor(matte(Vec4::ONE))]).with_actors(Vec::from_iter(actors.iter().map(change)))
    };
    let as_scenery = stage.clone().with_scenery([actors.clone(), vec![floor(matte(Vec4::ONE))]].concat());
    let scenes: [Scene; 4] = [
        with(|it| it.clone().with_mesh(it.posed_mesh()).with_pose(None)),
        with(Object::clone),
        as_scenery,
        with(|it| it.clone().with_pose(None)),
    ];
    with_renderer(|renderer| {
        for show in [Show::Normal, Show::Depth, Show::Shadow] {
            let [reference, posed, baked, rest] =
                scenes.each_ref().map(|it| renderer.render_buffer(it, SIZE, show).unwrap());
            let counts = [posed, baked, rest].map(|it| differing(&reference, &it));
            assert!(counts[0] < 20 && counts[1] < 20 && counts[2] > 300, "{show:?}: {counts:?}");
        }
    });
}

#[test]
fn a_joint_that_moves_gives_the_motion_vectors_of_that_move() {
    let mut scene = bare_scene(Vec3::Z * 5.0, Vec3::ZERO);
    scene.camera = scene.camera.with_orthographic(3.0);
    let cube = Object::new(rigged(Shape::Cube), unlit(Vec4::ONE), Affine3A::IDENTITY);
    let shifted =
        |by: Vec3| cube.clone().with_pose(Arc::new(Pose::new(vec![Affine3A::from_translation(by); 4], vec![])));
    let motion = with_renderer(|renderer| {
        renderer.add_pass_at(Stage::AfterOpaque, |graph, images| {
            let motion = images.motion_vectors(graph);
            graph.read_back("motion", &motion);
        });
        for by in [Vec3::ZERO, Vec3::new(0.2, 0.1, 0.0)] {
            renderer.submit(&scene.clone().with_actors([shifted(by)]), SIZE).unwrap();
        }
        let frames = renderer.finish().unwrap();
        bytemuck::pod_collect_to_vec::<_, [half::f16; 2]>(frames.last().unwrap().readback("motion").unwrap())
    });
    let at = |x: usize, y: usize| Vec2::from(motion[y * SIZE.x as usize + x].map(f32::from));
    // There are 40 pixels to the metre, and the vector points to where the surface was.
    assert!(at(88, 56).abs_diff_eq(Vec2::new(-8.0, 4.0), 0.05), "{}", at(88, 56));
    assert!(at(10, 10).length() < 0.01);
}
