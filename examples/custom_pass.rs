//! Adds passes at two points of the frame: `cargo run --features glsl --example custom_pass`.
//! One lays snow on the G-buffer before it is lit, and one inks outlines over the lit scene.

use skerry::{
    formats,
    glam::{UVec2, Vec3},
    gpu::{Blend, Device, Shader},
    render::{Renderer, Stage},
    shader_struct,
};

const SNOW: &str = "#version 450
#include <common/gbuffer_out.glsl>
#include <common/noise.glsl>
#include <common/view.glsl>
layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D albedo;
layout(binding = 10) uniform sampler2D normal;
layout(location = 0) in vec2 uv;

void main() {
    Surface surface = decode_surface(texture(albedo, uv), texture(normal, uv));
    vec3 position = world_position(uv, texture(depth, uv).r);
    float snow = smoothstep(0.75, 0.8, surface.normal.y + 0.15 * noise(position.xz * 9.0) + 0.3 * noise(position.xz * 0.9));
    surface.albedo = mix(surface.albedo, vec3(0.9), snow);
    surface.roughness = mix(surface.roughness, 0.8, snow);
    surface.metallic *= 1.0 - snow;
    write_gbuffer(surface);
}";

const OUTLINE: &str = "#version 450
layout(binding = 8) uniform sampler2D depth;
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
    let (snow, outline) = (Shader::from_glsl("snow.frag", SNOW)?, Shader::from_glsl("outline.frag", OUTLINE)?);
    let mut renderer = Renderer::new(&Device::open(&Default::default())?, Default::default())?;

    renderer.add_pass_at(Stage::AfterGBuffer, move |graph, images| {
        // A pass cannot read what it draws to, so it makes new images, which take the place of the old.
        let mut albedo = graph.image("snow.albedo", images.albedo.desc());
        let mut normal = graph.image("snow.normal", images.normal.desc());
        graph
            .fullscreen("snow", &snow)
            .with(|pass| images.bind(pass))
            .read("depth", &images.depth)
            .read("albedo", &images.albedo)
            .read("normal", &images.normal)
            .depth_test_hidden(&images.depth)
            .color(&mut albedo)
            .color(&mut normal)
            .fill();
        images.albedo = albedo;
        images.normal = normal;
    });
    renderer.add_pass_at(Stage::AfterTranslucency, move |graph, images| {
        graph
            .fullscreen("outline", &outline)
            .read("depth", &images.depth)
            .constants(&Ink { color: Vec3::new(0.02, 0.01, 0.03), threshold: 0.02 })
            .color(&mut images.color)
            .blend(Blend::Over)
            .fill();
    });

    let scene = formats::load_scene(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenes/still-life.toml"))?;
    formats::save_png(&renderer.render(&scene, UVec2::new(960, 540))?, "outlined.png")?;
    println!("outlined.png");
    Ok(())
}
