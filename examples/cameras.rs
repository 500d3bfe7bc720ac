//! One scene with roll, in orthographic projection, and cut open by the near plane: `cargo run --example cameras`.

use skerry::{formats, glam::UVec2, gpu::Device, render::Renderer};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scene = formats::load_scene(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenes/still-life.toml"))?;
    let (camera, distance) = (scene.camera, scene.camera.eye.distance(scene.camera.target));
    // From high enough that the lowest of the parallel rays starts above the floor.
    let raised = camera.with_eye(camera.eye.with_y(camera.eye.y + 0.5 * distance));
    let cameras = [
        ("rolled.png", camera.with_roll(20.0)),
        ("orthographic.png", raised.with_orthographic(0.7 * distance)),
        ("cut-open.png", camera.with_near(0.9 * distance)),
    ];

    let mut renderer = Renderer::new(&Device::open(&Default::default())?, Default::default())?;
    for (name, camera) in cameras {
        formats::save_png(&renderer.render(&scene.clone().with_camera(camera), UVec2::new(640, 360))?, name)?;
        println!("{name}");
    }
    Ok(())
}
