//! Builds a scene in code and draws it with no window: `cargo run --example headless`.

use std::{f32::consts::TAU, sync::Arc};

use skerry::{
    formats,
    glam::{Affine3A, Quat, UVec2, Vec3},
    gpu::Device,
    render::Renderer,
    scene::{Material, Object, Scene, Shape, Sun},
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut ground = Material::default();
    (ground.color, ground.roughness) = (Vec3::splat(0.25).extend(1.0), 0.9);
    let mut objects =
        vec![Object::new(Arc::new(Shape::Plane.mesh()), ground, Affine3A::from_scale(Vec3::splat(500.0)))];

    // Objects that share a mesh are drawn as instances of it.
    let ball = Arc::new(Shape::Sphere.mesh());
    for index in 0..12 {
        let (share, mut material) = (index as f32 / 12.0, Material::default());
        let opacity = if index % 3 == 0 { 0.5 } else { 1.0 };
        material.color = Vec3::new(0.9 - 0.8 * share, 0.25, 0.1 + 0.8 * share).extend(opacity);
        (material.roughness, material.metallic) = (0.2 + 0.5 * share, f32::from(index % 3 == 1));
        let place = Quat::from_rotation_y(share * TAU) * Vec3::new(2.4, 0.5, 0.0);
        objects.push(Object::new(ball.clone(), material, Affine3A::from_translation(place)));
    }

    let mut scene = Scene::default();
    (scene.scenery, scene.sun) = (objects.into(), Some(Sun::default()));
    (scene.camera.eye, scene.camera.fov) = (Vec3::new(0.0, 3.0, 7.0), 40.0);

    let mut renderer = Renderer::new(&Device::open(&Default::default())?, Default::default())?;
    formats::save_png(&renderer.render(&scene, UVec2::new(1280, 720))?, "headless.png")?;
    println!("headless.png");
    Ok(())
}
