//! Loads textures, and an HDR panorama if one is given: `cargo run --example pictures -- [PANORAMA.hdr]`.

use std::{path::Path, sync::Arc};

use skerry::{
    formats,
    glam::{Affine3A, UVec2, Vec3},
    gpu::Device,
    render::Renderer,
    scene::{Background, Camera, Material, Object, Scene, Shape, Sun},
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/models");
    let wood = Material::default()
        .with_color_map(formats::load_picture(folder.join("crate-color.png"))?)
        .with_normal_map(formats::load_picture(folder.join("crate-normal.png"))?);
    let chrome = Material::new(Vec3::splat(0.9)).with_metallic(1.0).with_roughness(0.1);
    let at = |x: f32| Affine3A::from_translation(Vec3::X * x);
    let mut scene = Scene::default()
        .with_scenery([
            Object::new(Arc::new(Shape::Cube.mesh()), wood, at(-0.7)),
            Object::new(Arc::new(Shape::Sphere.mesh()), chrome, at(0.7)),
        ])
        .with_camera(Camera::new(Vec3::new(1.0, 0.8, 3.0), Vec3::ZERO).with_fov(35.0));

    // The panorama is both the background and the light.
    match std::env::args().nth(1) {
        Some(path) => scene.environment.background = Background::Skybox(formats::load_skybox(path)?),
        None => scene.sun = Some(Sun::default()),
    }

    let mut renderer = Renderer::new(&Device::open(&Default::default())?, Default::default())?;
    formats::save_png(&renderer.render(&scene, UVec2::new(960, 540))?, "pictures.png")?;
    println!("pictures.png");
    Ok(())
}
