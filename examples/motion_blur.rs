//! A post-processing effect that reads motion vectors: `cargo run --features glsl --example motion_blur`.

use skerry::{
    formats,
    glam::{Quat, UVec2},
    gpu::{Device, Sampler, Shader},
    render::{Renderer, Stage},
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let blur = Shader::from_glsl_file(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/shaders/motion_blur.frag"))?;
    let mut renderer = Renderer::new(&Device::open(&Default::default())?, Default::default())?;
    renderer.add_pass_at(Stage::AfterAntialiasing, move |graph, images| {
        let motion = images.motion_vectors(graph);
        let mut blurred = graph.image("motion_blur", images.color.desc());
        graph
            .fullscreen("motion_blur", &blur)
            .with(|pass| images.bind(pass))
            .sample("color", &images.color, Sampler::Linear)
            .read("motion", &motion)
            .constants(&0.5_f32)
            .color(&mut blurred)
            .fill();
        images.color = blurred;
    });

    // The camera swings round its target, so what is there stays sharp.
    let mut scene = formats::load_scene(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenes/still-life.toml"))?;
    let size = UVec2::new(960, 540);
    let mut picture = renderer.render_next(&scene, size)?;
    for _ in 0..3 {
        let camera = &mut scene.camera;
        camera.eye = camera.target + Quat::from_rotation_y(0.1) * (camera.eye - camera.target);
        picture = renderer.render_next(&scene, size)?;
    }
    formats::save_png(&picture, "motion-blur.png")?;
    println!("motion-blur.png");
    Ok(())
}
