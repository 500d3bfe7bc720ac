//! Adds a pass that inks outlines: `cargo run --example custom_pass`.

use skerry::{
    formats,
    glam::{UVec2, Vec3},
    gpu::{Blend, Device, Shader},
    render::Renderer,
    shader_struct,
};

const OUTLINE: &str = "#version 450
layout(binding = 0) uniform sampler2D depth;
layout(push_constant) uniform Ink { vec3 color; float threshold; } ink;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    // Across any flat surface depth is linear, so it bends only at edges.
    float middle = texture(depth, uv).r;
    float around = textureOffset(depth, uv, ivec2(1, 0)).r + textureOffset(depth, uv, ivec2(-1, 0)).r
                 + textureOffset(depth, uv, ivec2(0, 1)).r + textureOffset(depth, uv, ivec2(0, -1)).r;
    out_color = vec4(ink.color, 1.0) * float(abs(around - 4.0 * middle) > ink.threshold * middle);
}";

shader_struct! {
    struct Ink { color: Vec3, threshold: f32 }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Any compiler will do, at build time or now, as long as it keeps the shader's names.
    let spirv = shaderc::Compiler::new()?.compile_into_spirv(
        OUTLINE,
        shaderc::ShaderKind::Fragment,
        "outline",
        "main",
        None,
    )?;
    let outline = Shader::from_spirv("outline", spirv.as_binary_u8())?;

    let mut renderer = Renderer::new(&Device::open(&Default::default())?, Default::default())?;
    renderer.add_pass(move |graph, images| {
        graph
            .fullscreen("outline", &outline)
            .read("depth", &images.depth)
            .constants(&Ink { color: Vec3::new(0.02, 0.01, 0.03), threshold: 0.02 })
            .color(&mut images.color)
            .blend(Blend::Over)
            .fill();
    });

    let scene = formats::load_scene(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenes/still-life.toml"))?;
    formats::save_png(&renderer.render(&scene, UVec2::new(1280, 720))?, "outlined.png")?;
    println!("outlined.png");
    Ok(())
}
