//! Builds a scene in code and draws it with no window: `cargo run --example headless`.

use std::{f32::consts::TAU, sync::Arc};

use skerry::{
    formats,
    glam::{Affine3A, Quat, UVec2, Vec3},
    gpu::Device,
    render::Renderer,
    scene::{Camera, Material, Object, Scene, Shape, Sun},
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ground = Material::new(Vec3::splat(0.25)).with_roughness(0.9);
    let mut objects =
        vec![Object::new(Arc::new(Shape::Plane.mesh()), ground, Affine3A::from_scale(Vec3::splat(500.0)))];

    // Objects that share a mesh are drawn as instances of it.
    let ball = Arc::new(Shape::Sphere.mesh());
    for index in 0..12 {
        let share = index as f32 / 12.0;
        let material = Material::new(Vec3::new(0.9 - 0.8 * share, 0.25, 0.1 + 0.8 * share))
            .with_opacity(if index % 3 == 0 { 0.5 } else { 1.0 })
            .with_roughness(0.2 + 0.5 * share)
            .with_metallic(f32::from(index % 3 == 1));
        let place = Quat::from_rotation_y(share * TAU) * Vec3::new(2.4, 0.5, 0.0);
        objects.push(Object::new(ball.clone(), material, Affine3A::from_translation(place)));
    }
    let camera = Camera::new(Vec3::new(0.0, 3.0, 7.0), Vec3::ZERO).with_fov(40.0);
    let scene = Scene::default().with_scenery(objects).with_sun(Sun::default()).with_camera(camera);

    let mut renderer = Renderer::new(&Device::open(&Default::default())?, Default::default())?;
    formats::save_png(&renderer.render(&scene, UVec2::new(1280, 720))?, "headless.png")?;
    println!("headless.png");
    Ok(())
}
